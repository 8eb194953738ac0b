import { SmewError } from './error.js';

/** Enough for the frames between the engine's edge and a program's call, and some of the program's own. */
const STACK_FRAMES = 24;

interface V8Errors {
  readonly stackTraceLimit?: number;
  captureStackTrace?(error: object, above: (...values: never[]) => unknown): void;
}

/**
 * Starts an error's stack afresh at the caller. The ten frames that V8 keeps from where it arose are all the engine's,
 * and never reach the user's line. An `Internal` error keeps them, since they are what its report needs.
 */
export function restartStack<T>(error: T): T {
  if (!(error instanceof SmewError) || error.kind === 'Internal') return error;
  const errors = Error as V8Errors;
  const limit = errors.stackTraceLimit;
  if (limit === undefined) return error;
  Reflect.set(errors, 'stackTraceLimit', Math.max(limit, STACK_FRAMES));
  errors.captureStackTrace?.(error, restartStack);
  Reflect.set(errors, 'stackTraceLimit', limit);
  return error;
}
