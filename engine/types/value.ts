import type { LogicalType } from './logical-type.js';

/**
 * An exact integer of any size: a `number` whenever it is a safe integer (never -0), a `bigint` only beyond that.
 * Since each integer has one form, `===` and `<` are right as they stand. `integer.ts` has the arithmetic.
 */
export type Int = number | bigint;

export interface Interval {
  readonly months: number;
  readonly days: number;
  readonly micros: Int;
}

export interface TimeWithZone {
  readonly micros: number;
  /** Seconds east of UTC. */
  readonly offset: number;
}

export interface UnionValue {
  /** The index of the member. */
  readonly tag: number;
  readonly value: Value;
}

/** A value with its own type. The elements of a list and the fields of a struct in it may be VARIANT again. */
export interface VariantValue {
  readonly type: LogicalType;
  readonly value: Value;
}

export type MapEntry = readonly [key: Value, value: Value];

/**
 * One SQL value inside the engine: immutable plain data, whose meaning its type gives.
 *
 * | type | value |
 * |---|---|
 * | any, when NULL | `null` |
 * | BOOLEAN | `boolean` |
 * | the integers, BIGNUM | `Int` |
 * | DECIMAL | `Int`, unscaled |
 * | FLOAT, DOUBLE | `number`; a FLOAT has been through `Math.fround` |
 * | DATE | days since 1970; ±(2^31 - 1) is ±infinity |
 * | TIME, TIME_NS | micro- or nanoseconds since midnight |
 * | the timestamps | `Int` units since 1970 in UTC; ±(2^63 - 1) is ±infinity |
 * | ENUM | the label's index |
 * | VARCHAR, JSON | `string` |
 * | UUID, BIT | their text form, in lower case |
 * | BLOB, GEOMETRY | `Uint8Array` (well-known binary for GEOMETRY) |
 * | LIST, ARRAY, STRUCT | an array of the elements or fields |
 * | MAP | an array of `MapEntry` |
 * | INTERVAL, TIMETZ, UNION, VARIANT | `Interval`, `TimeWithZone`, `UnionValue`, `VariantValue` |
 */
export type Value =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | readonly Value[]
  | Interval
  | TimeWithZone
  | UnionValue
  | VariantValue;

/** A value with its type, such as a bound parameter or a constant argument. */
export interface TypedValue {
  readonly type: LogicalType;
  readonly value: Value;
}
