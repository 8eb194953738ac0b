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
  return new SmewError('Internal', message, { cause: error });
}
