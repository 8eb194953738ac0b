// Checks the tarball with publint and attw, and that the built code uses exactly the declared dependencies.
import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pack } from './pack.js';

/** An `import` statement or expression, or a call of a `require` by one of the names that the platform gives it. */
const LOAD = /^(?:import|export)\b[^;"]*"([^"]+)";|\b(?:import|requirePackage(?:\$\d+)?(?:\.resolve)?)\("([^"]+)"/gm;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;

function loadedPackages(): Set<string> {
  const code = readdirSync('dist', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.js'))
    .map((file) => readFileSync(join('dist', file), 'utf8'));
  const loads = code.flatMap((text) => [...text.matchAll(LOAD)]);
  return new Set(loads.flatMap((load) => PACKAGE_NAME.exec(load[1] ?? load[2]) ?? []));
}

const declared = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);
const loaded = loadedPackages();
const faults = [
  ...declared.filter((name) => !loaded.has(name)).map((name) => `${name} is a dependency that nothing loads`),
  ...[...loaded].filter((name) => !declared.includes(name)).map((name) => `${name} is loaded but is no dependency`),
];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;

const folder = mkdtempSync(join(tmpdir(), 'smew-pack-'));
try {
  const tarball = JSON.stringify(pack(folder).path);
  execSync(`npx publint run ${tarball} --strict`, { stdio: 'inherit' });
  execSync(`npx attw ${tarball} --profile esm-only --format ascii --no-summary`, { stdio: 'inherit' });
} finally {
  rmSync(folder, { recursive: true });
}
