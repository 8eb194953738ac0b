// Bundles the package into dist/. With --no-types it skips the declaration files.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const entryPoints = [
  { in: 'relational-api/index.ts', out: 'index' },
  { in: 'engine/worker.ts', out: 'worker' },
  { in: 'engine/platform/fetch-thread.ts', out: 'fetch-thread' },
  { in: 'shell/main.ts', out: 'smew' },
  { in: 'kernel/main.ts', out: 'kernel' },
  { in: 'kernel/socket-thread.ts', out: 'kernel-sockets' },
].filter((entry) => existsSync(entry.in));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  sourcemap: true,
  logLevel: 'warning',
});

if (!process.argv.includes('--no-types')) {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  execFileSync(process.execPath, [join(typescript, 'bin', 'tsc'), '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
}
