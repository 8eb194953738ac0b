import { fileURLToPath } from 'node:url';

/** Whose code a stack frame is. `runtime` is Node's own, and code that was generated. */
export type Origin = 'smew' | 'package' | 'user' | 'runtime';

/** The build puts all of Smew's code in one folder. */
const OWN_FOLDER = new URL('.', import.meta.url);

export function originOf(url: string): Origin {
  if (url === '' || url.startsWith('node:')) return 'runtime';
  if (url.startsWith(OWN_FOLDER.href) || url.startsWith(fileURLToPath(OWN_FOLDER))) return 'smew';
  return /[\\/]node_modules[\\/]/.test(url) ? 'package' : 'user';
}

/** What the handler of uncaught exceptions is given when a stack is about to be ended. */
export const STACK_ABANDONED = 'smew: stack abandoned';

/**
 * Run on the main thread just before its stack is ended. Node keeps a stack of async contexts beside the real one and
 * aborts if the two disagree; its route for an uncaught exception is what clears that.
 */
export const ABANDON_STACK = `process._fatalException(${JSON.stringify(STACK_ABANDONED)})`;
