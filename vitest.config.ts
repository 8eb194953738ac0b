import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests that import 'smew' run the built bundle as Node would, worker threads included.
  resolve: { alias: { smew: fileURLToPath(new URL('dist/index.js', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/set-up.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
  },
});
