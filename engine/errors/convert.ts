import { SmewError } from './error.js';

/** Whatever was thrown, as a `SmewError`. The runtime's own limits become OutOfMemory, and anything else is our fault. */
export function toSmewError(error: unknown): SmewError {
  if (error instanceof SmewError) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (
    /^(Invalid (string|array|typed array) length|Array buffer allocation failed|(Map|Set) maximum size exceeded)/.test(
      message,
    )
  ) {
    return new SmewError('OutOfMemory', `A value is larger than JavaScript allows (${message})`, { cause: error });
  }
  // The limits on nesting leave room on the stack, but not for a caller that has used up most of it.
  if (/^(Maximum call stack size exceeded|too much recursion)/.test(message)) {
    return new SmewError('OutOfMemory', 'The query or a value is nested too deeply for the stack that is left', {
      cause: error,
    });
  }
  return new SmewError('Internal', message, { cause: error });
}
