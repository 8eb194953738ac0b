import { toInt } from '../types/integer.js';
import * as types from '../types/logical-type.js';
import type { LogicalType } from '../types/logical-type.js';
import { boxedVector, type NumberArray, numberVector, type Vector } from '../vector/vector.js';
import type { BatchTable } from './batch-source.js';
import { tagOf } from './value-kind.js';

export type WideArray = BigInt64Array | BigUint64Array;
export type TypedArray = NumberArray | WideArray;

export interface TypedArrayKind {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
}

/** The SQL types that have a typed array of their own. */
export const TYPED_ARRAYS: readonly (readonly [TypedArrayKind & { readonly name: string }, LogicalType])[] = [
  [Int8Array, types.TINYINT],
  [Int16Array, types.SMALLINT],
  [Int32Array, types.INTEGER],
  [BigInt64Array, types.BIGINT],
  [Uint8Array, types.UTINYINT],
  [Uint16Array, types.USMALLINT],
  [Uint32Array, types.UINTEGER],
  [BigUint64Array, types.UBIGINT],
  [Float32Array, types.FLOAT],
  [Float64Array, types.DOUBLE],
];

/** A typed array as a table of one column, or `undefined` for any other value. */
export function typedArrayTable(name: string, value: unknown): BatchTable | undefined {
  const tag = tagOf(value).replace('Clamped', '');
  const [kind, type] = TYPED_ARRAYS.find(([each]) => each.name === tag) ?? [];
  if (!kind || !type) return undefined;
  const { buffer, byteOffset, length } = value as TypedArray;
  // A view made here is of this realm and of no subclass, which is what generated loops expect.
  const array = new kind(buffer, byteOffset, length);
  return {
    rowCount: length,
    columns: [{ name, type }],
    reader: () => (start, count) => [typedArrayVector(type, array.subarray(start, start + count))],
  };
}

/** Shares the array, unless it holds 64-bit integers, which the engine keeps as doubles while they are exact. */
export function typedArrayVector(type: LogicalType, array: TypedArray, nulls?: Uint8Array): Vector {
  if (!(array instanceof BigInt64Array || array instanceof BigUint64Array)) {
    return numberVector(type, array.length, array, nulls);
  }
  const halves = new Int32Array(array.buffer, array.byteOffset, array.length * 2);
  const values = new Float64Array(array.length);
  const lowest = array instanceof BigInt64Array ? -Number.MAX_SAFE_INTEGER : 0;
  for (let i = 0; i < values.length; i++) {
    const value = halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0);
    if (value >= lowest && value <= Number.MAX_SAFE_INTEGER) values[i] = value;
    else if (!nulls?.[i])
      return boxedVector(
        type,
        Array.from(array, (wide, row) => (nulls?.[row] ? null : toInt(wide))),
      );
  }
  return numberVector(type, values.length, values, nulls);
}
