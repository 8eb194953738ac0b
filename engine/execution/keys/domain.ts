import type { ByteSetState } from '../../vector/byte-set.js';
import type { Vector } from '../../vector/vector.js';

/** Keys of this size and over stand for something other than themselves. */
export const RESERVED = 2 ** 1000;
export const NULL_KEY = -RESERVED;
/** The key of a value that matches nothing. It is never added to a table. */
export const ABSENT_KEY = -2 * RESERVED;

/** One column's place in an array of keys: elements `first`, `first + stride`, and so on. */
export interface Lane {
  readonly keys: Float64Array;
  readonly first: number;
  readonly stride: number;
}

/** Turns the values of one type into doubles that are equal exactly when the values are not distinct, and back. */
export interface Domain {
  /** Unless `adding`, a value that the domain has not met may get `ABSENT_KEY`. */
  encode(vector: Vector, rows: Int32Array, count: number, lane: Lane, adding: boolean, nullKey: number): void;
  decode(lane: Lane, count: number): Vector;
  /** What another thread needs to encode values alike, without adding any. */
  export(): ByteSetState | undefined;
}
