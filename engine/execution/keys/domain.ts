import type { LaneForm } from '../../compile/key-lookup.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import type { Vector } from '../../vector/vector.js';
import type { Range } from './window-layout.js';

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

/** What keys are made for. When finding, a value that the domain has not met may get a key that matches nothing. */
export type Purpose = 'add' | 'find' | 'findExceptNull';

/** Turns the values of one type into numbers that are equal exactly when the values are not distinct, and back. */
export interface Domain {
  /** Puts the rows' keys in a slot of the stage, and any NULL flags in the next. */
  stage(vector: Vector, rows: Int32Array, count: number, slot: number, purpose: Purpose): LaneForm;
  /** Readies an empty domain to add a vector's first rows. Gives where their keys will lie, if that is cheap to tell. */
  prepare(vector: Vector, count: number): Range | undefined;
  decode(lane: Lane, count: number): Vector;
  /** What another thread needs to encode values alike, without adding any. */
  export(): ByteSetState | undefined;
}
