/** DuckDB's error classes, without spaces. */
export type ErrorKind =
  | 'Parser'
  | 'Syntax'
  | 'Binder'
  | 'Catalog'
  | 'Dependency'
  | 'Conversion'
  | 'Constraint'
  | 'InvalidInput'
  | 'InvalidType'
  | 'MismatchType'
  | 'OutOfRange'
  | 'OutOfMemory'
  | 'Sequence'
  | 'IO'
  | 'HTTP'
  | 'Permission'
  | 'Transaction'
  | 'Connection'
  | 'Interrupt'
  | 'NotImplemented'
  | 'Internal';

/** A place in SQL text. `offset` counts UTF-16 units from 0; `line` and `column` count from 1. */
export interface SqlPosition {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

export interface ErrorDetails {
  /** Where in the statement's text the fault lies, when that is known. */
  readonly offset?: number;
  readonly cause?: unknown;
}

/**
 * Every error that Smew raises. The connection goes on working after any of them.
 *
 * @example
 * try {
 *   db.run('SELECT nme FROM pets');
 * } catch (error) {
 *   if (error instanceof SmewError && error.kind === 'Binder') console.log(error.position?.line);
 * }
 */
export class SmewError extends Error {
  override readonly name = 'SmewError';
  readonly kind: ErrorKind;
  /** The message alone, without the kind and the quoted line of SQL. */
  readonly reason: string;
  /** The place in the SQL, where the error has one. */
  position: SqlPosition | undefined;
  /** @internal The offset that `locateError` turns into a position once the SQL text is at hand. */
  offset: number | undefined;

  /** @internal */
  constructor(kind: ErrorKind, reason: string, details: ErrorDetails = {}) {
    super(
      `${kind.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').replace(' Of ', ' of ')} Error: ${reason}`,
      'cause' in details ? { cause: details.cause } : undefined,
    );
    this.kind = kind;
    this.reason = reason;
    this.offset = details.offset;
  }
}

/** The error for a feature that Smew does not support; `feature` names it. */
export function notImplemented(feature: string, offset?: number): SmewError {
  return new SmewError('NotImplemented', `${feature} is not supported`, { offset });
}

/** Returns a value that the engine's own invariants say is present. */
export function required<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new SmewError('Internal', `${what} is missing`);
  return value;
}

/** Ends a `switch` that the compiler has checked for completeness. */
export function unreachable(value: never): never {
  throw new SmewError('Internal', `Unexpected case ${String((value as { kind?: unknown })?.kind ?? value)}`);
}
