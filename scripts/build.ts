// Bundles the package into dist/. With --no-types it builds only the code for Node.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { browserPlatform } from './browser-build.js';
import { writeDeclarations } from './declarations.js';

const entryPoints = [
  { in: 'relational-api/index.ts', out: 'index' },
  { in: 'engine/worker.ts', out: 'worker' },
  { in: 'engine/platform/fetch-thread.ts', out: 'fetch-thread' },
  { in: 'shell/main.ts', out: 'smew' },
  { in: 'kernel/main.ts', out: 'kernel' },
  { in: 'kernel/socket-thread.ts', out: 'kernel-sockets' },
  { in: 'kernel/module-hooks.ts', out: 'kernel-hooks' },
];

const shared = {
  bundle: true,
  splitting: true,
  format: 'esm',
  packages: 'external',
  sourcemap: true,
  logLevel: 'warning',
} as const;

rmSync('dist', { recursive: true, force: true });
await build({ ...shared, entryPoints, outdir: 'dist', platform: 'node', target: 'node20' });

if (!process.argv.includes('--no-types')) {
  await build({
    ...shared,
    entryPoints: entryPoints.filter((entry) => entry.out === 'index' || entry.out === 'worker'),
    outdir: 'dist/browser',
    platform: 'browser',
    target: 'es2023',
    plugins: [browserPlatform],
  });
  writeDeclarations();
}
