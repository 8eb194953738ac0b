import { Console } from 'node:console';
import { StringDecoder } from 'node:string_decoder';
import { col, fn, lit, sql, when } from '../../relational-api/index.js';
import { checkOptions, FLAG } from '../../relational-api/options.js';
import { interruption } from '../cells/execution.js';
import type { Notebook } from '../cells/notebook.js';
import { displayFunction } from '../display/handle.js';
import { type MagicUse, runLineMagic } from '../magics/run.js';
import { cellUrl, importModule, importNames, requireModule } from './modules.js';
import { RUNTIME } from './runtime-name.js';

/** Deep enough that an error from within the engine still has the cell's frames. */
const STACK_FRAMES = 100;

/** Defines what a cell finds ready, and what its compiled form calls. */
export function defineGlobals(notebook: Notebook): void {
  const prompt = (message: unknown = '', options: { readonly password?: boolean } = {}): string | null => {
    checkOptions('prompt', options, { password: FLAG });
    return notebook.execution.ask(String(message), options.password ?? false);
  };
  const ready = { display: displayFunction(notebook), prompt, require: requireModule, col, fn, lit, sql, when };
  for (const [name, value] of Object.entries(ready)) notebook.variables.set(name, value);

  const runtime = {
    variables: notebook.variables,
    import: importModule,
    importNames,
    get meta() {
      return { url: cellUrl(), dirname: process.cwd() };
    },
    named: (value: object, name: string) => Object.defineProperty(value, 'name', { value: name }),
    magic: (line: string, use: MagicUse) => runLineMagic(notebook, line, use),
    resume(value: unknown): unknown {
      if (notebook.execution.isInterrupted || notebook.frontend.isInterrupting) throw interruption();
      return value;
    },
  };
  Object.defineProperty(globalThis, RUNTIME, { value: runtime });
  Error.stackTraceLimit = STACK_FRAMES;
}

/** Sends whatever is written to the standard streams, as `console` does, to the cell that is writing. */
export function captureOutput(notebook: Notebook): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      notebook.execution.write(name, typeof chunk === 'string' ? chunk : decoder.write(Buffer.from(chunk)));
      const callback = rest.at(-1);
      if (typeof callback === 'function') process.nextTick(callback);
      return true;
    };
    process[name].isTTY = false;
  }
  // A console that ignores errors passes a callback with every line, which a long loop would pile up.
  const quick = new Console({ stdout: process.stdout, stderr: process.stderr, ignoreErrors: false, colorMode: false });
  Object.assign(console, quick, { clear: () => notebook.execution.clear(false) });
}
