import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';

export interface CastOptions {
  /** As TRY_CAST: what does not convert becomes NULL. */
  readonly lenient?: boolean;
  /** The session's zone, for casts that involve TIMESTAMPTZ or TIMETZ. */
  readonly timeZone?: string;
  /** The column that the values come from, for errors to name. */
  readonly column?: string;
}

/** Converts a value that is not NULL. */
export type Cast = (value: Value) => Value;

/**
 * The heart of a cast. It takes a value in its source type's form, and gives `undefined` for one that does not convert,
 * so that a lenient cast costs no exception.
 */
export type Conversion = (value: never) => Value | undefined;

/** What the conversion of a nested value needs for its parts. */
export interface CastContext extends CastOptions {
  /** The cast under the same options, which also passes NULL through. */
  part(from: LogicalType, to: LogicalType): Cast;
  /** The cast that gives NULL, without an error, for what does not convert. */
  attempt(from: LogicalType, to: LogicalType): Cast;
  /** The cast that raises an error for what does not convert. */
  strict(from: LogicalType, to: LogicalType): Cast;
}

/** Finds the conversion between two types, among those that one module knows. */
export type ConversionFinder = (from: LogicalType, to: LogicalType, context: CastContext) => Conversion | undefined;

export function unchanged(value: Value): Value {
  return value;
}
