// Bundles the package into dist/. With --no-types it builds only the code for Node.
import { rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build, type BuildOptions } from 'rolldown';
import { browserPlatform } from './browser-build.js';
import { writeDeclarations } from './declarations.js';

const library = { index: 'relational-api/index.ts', worker: 'engine/worker.ts' };
const nodeEntries = {
  ...library,
  'fetch-thread': 'engine/platform/fetch-thread.ts',
  smew: 'shell/main.ts',
  kernel: 'kernel/main.ts',
  'kernel-sockets': 'kernel/socket-thread.ts',
  'kernel-hooks': 'kernel/module-hooks.ts',
};

function bundle(dir: string, options: BuildOptions): Promise<unknown> {
  return build({
    ...options,
    external: (id) => !id.startsWith('.') && !id.startsWith('node:') && !isAbsolute(id),
    transform: { target: 'es2023' },
    // V8 folds a top-level `const` into the loops that read it, but not a `var`. That is up to a third of their time.
    output: { dir, format: 'esm', sourcemap: true, topLevelVar: false, comments: false },
  });
}

rmSync('dist', { recursive: true, force: true });
await bundle('dist', { input: nodeEntries, platform: 'node' });

if (!process.argv.includes('--no-types')) {
  await bundle('dist/browser', { input: library, platform: 'browser', plugins: [browserPlatform] });
  writeDeclarations();
}
