import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const folder = new URL('../peers/', import.meta.url);

/** Loads packages from `bench/peers`, which has its own dependencies and is installed on first use. */
export function peerLoader(): NodeJS.Require {
  if (!existsSync(new URL('node_modules', folder)))
    execSync('npm ci --ignore-scripts --omit=peer', { cwd: fileURLToPath(folder), stdio: 'inherit' });
  return createRequire(folder);
}
