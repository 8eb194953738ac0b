import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { python } from './python.js';

export interface Output {
  readonly output_type: string;
  readonly text?: string;
  readonly data?: Readonly<Record<string, unknown>>;
}

export interface Notebook {
  readonly cells: readonly {
    readonly cell_type: string;
    readonly source: string;
    readonly outputs?: readonly Output[];
  }[];
}

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** Installs the built kernels under a prefix, and gives the environment in which Jupyter finds them before any others. */
export function installKernels(prefix: string, ...options: string[]): NodeJS.ProcessEnv {
  execFileSync(process.execPath, [pathOf('../dist/smew.js'), 'kernel', 'install', '--prefix', prefix, ...options]);
  const folders = [join(prefix, 'share', 'jupyter'), process.env.JUPYTER_PATH].filter(Boolean);
  return { ...process.env, JUPYTER_PATH: folders.join(delimiter) };
}

/** Runs a notebook through nbclient, and gives it with its outputs. Throws if a cell fails. */
export function executeNotebook(path: string, env: NodeJS.ProcessEnv): Notebook {
  return JSON.parse(
    execFileSync(python, [pathOf('execute_notebook.py'), path], { env, encoding: 'utf8', maxBuffer: 2 ** 28 }),
  );
}

/** An output as plain text. */
export function textOf({ text, data }: Output): string {
  return (text ?? String(data?.['text/plain'] ?? '')).trimEnd();
}
