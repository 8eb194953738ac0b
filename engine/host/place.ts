import { SmewError } from '../errors/error.js';

/** The same error, with the place of the value that caused it (a row and a column) before its reason. */
export function errorAt(place: string, error: unknown): SmewError {
  if (!(error instanceof SmewError)) return callbackError(place, error);
  return new SmewError(error.kind, `${place}: ${error.reason}`, 'cause' in error ? { cause: error.cause } : {});
}

/** The error for whatever a user's own code threw, which stays at hand as the `cause`. */
export function callbackError(place: string, thrown: unknown): SmewError {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  const text = typeof message === 'string' ? message : typeof thrown === 'object' ? 'it threw' : String(thrown);
  return new SmewError('InvalidInput', `${place}: ${text}`, { cause: thrown });
}
