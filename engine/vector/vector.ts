import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface VectorBase {
  readonly type: LogicalType;
  /** The number of values. The arrays behind a vector may be longer. */
  readonly length: number;
}

/** Booleans (0 or 1), floats, or safe integers, in any array that holds them exactly. */
export interface NumberVector extends VectorBase {
  readonly encoding: 'numbers';
  readonly values: NumberArray;
  /** 1 where the value is NULL; absent when none is. A NULL's place in `values` holds any value of the type. */
  readonly nulls: Uint8Array | undefined;
}

/** Value `i` is `bytes[offsets[i] .. offsets[i + 1]]`: UTF-8 for strings, itself for a BLOB, else as `codec.ts` packs it. */
export interface ByteVector extends VectorBase {
  readonly encoding: 'bytes';
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
  readonly nulls: Uint8Array | undefined;
}

/** Values as JS holds them: strings from JS data, wide integers, nested values. The only vector that threads copy. */
export interface BoxedVector extends VectorBase {
  readonly encoding: 'boxed';
  readonly values: readonly Value[];
}

export type FlatVector = NumberVector | ByteVector | BoxedVector;

/**
 * Value `i` is `entries[codes[i]]`; NULL is an entry like any other. Entries may repeat or go unused.
 * Work on the entries is cached by their identity, so they never change, and many vectors should share them.
 */
export interface DictionaryVector extends VectorBase {
  readonly encoding: 'dictionary';
  readonly codes: Uint8Array | Uint16Array | Int32Array;
  readonly entries: FlatVector;
}

/** A column of values, as plain data. Any type may come in any encoding that can hold it. */
export type Vector = FlatVector | DictionaryVector;

/** Rows at rest: vectors of equal length. A chunk with no vectors still has a row count. */
export interface Chunk {
  readonly count: number;
  readonly vectors: readonly Vector[];
  /** When present, the chunk's `count` rows are these positions of its vectors. */
  readonly rows?: Int32Array;
}

// Vectors are made only here, so that all of an encoding share one hidden class.

export function numberVector(type: LogicalType, length: number, values: NumberArray, nulls?: Uint8Array): NumberVector {
  return { encoding: 'numbers', type, length, values, nulls };
}

export function byteVector(
  type: LogicalType,
  length: number,
  offsets: Int32Array,
  bytes: Uint8Array,
  nulls?: Uint8Array,
): ByteVector {
  return { encoding: 'bytes', type, length, offsets, bytes, nulls };
}

export function boxedVector(type: LogicalType, values: readonly Value[], length = values.length): BoxedVector {
  return { encoding: 'boxed', type, length, values };
}

export function dictionaryVector(
  length: number,
  codes: DictionaryVector['codes'],
  entries: FlatVector,
): DictionaryVector {
  return { encoding: 'dictionary', type: entries.type, length, codes, entries };
}
