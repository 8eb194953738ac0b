import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The project's own Python environment, for JupyterLab and for the clients and peers that tests and benchmarks use. */
export const environment = fileURLToPath(new URL('../.venv', import.meta.url));

export const python =
  process.platform === 'win32' ? join(environment, 'Scripts', 'python.exe') : join(environment, 'bin', 'python');

function systemPython(): string {
  const check = ['-c', 'import sys, venv; sys.exit(sys.version_info < (3, 10))'];
  const found = ['python3', 'python', 'py'].find((command) => spawnSync(command, check).status === 0);
  if (!found) throw new Error('Python 3.10 or newer, with its venv module, is needed. Install it and run this again.');
  return found;
}

/** Makes the environment and installs a list from `requirements/`, unless that has been done. Returns its Python. */
export function preparePython(purpose: 'notebook' | 'test' | 'bench'): string {
  const list = fileURLToPath(new URL(`requirements/${purpose}.txt`, import.meta.url));
  const wanted = readFileSync(list, 'utf8');
  const record = join(environment, `installed-${purpose}.txt`);
  if (existsSync(python) && existsSync(record) && readFileSync(record, 'utf8') === wanted) return python;
  console.error(`Installing the Python packages for the ${purpose} into .venv`);
  if (!existsSync(python)) execFileSync(systemPython(), ['-m', 'venv', environment], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', list], {
    stdio: 'inherit',
  });
  // JupyterLab runs scripts of its own with Node, which would take them for ES modules, as this package's are.
  writeFileSync(join(environment, 'package.json'), '{ "type": "commonjs" }\n');
  writeFileSync(record, wanted);
  return python;
}
