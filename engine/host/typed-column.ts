import { SmewError } from '../errors/error.js';
import * as types from '../types/logical-type.js';
import type { Field, LogicalType, TypeId } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import type { Int } from '../types/value.js';
import { valuesOf } from '../vector/read.js';
import type { Vector } from '../vector/vector.js';
import { TYPED_ARRAYS, type TypedArray, type TypedArrayKind, type WideArray } from './typed-array.js';

/** A column in its machine form. */
export interface TypedColumn {
  /** 0 where the value is NULL. */
  readonly values: TypedArray;
  /** 1 where the value is NULL, 0 elsewhere. */
  readonly nulls: Uint8Array;
}

/** The widest DECIMAL whose unscaled values fit 64 bits. */
const WIDEST_DECIMAL = 18;

const STORED_AS: Partial<Record<TypeId, LogicalType>> = {
  NULL: types.INTEGER,
  BOOLEAN: types.UTINYINT,
  ENUM: types.UINTEGER,
  DATE: types.INTEGER,
  DECIMAL: types.BIGINT,
  TIME: types.BIGINT,
  TIME_NS: types.BIGINT,
  TIMESTAMP_S: types.BIGINT,
  TIMESTAMP_MS: types.BIGINT,
  TIMESTAMP: types.BIGINT,
  TIMESTAMP_NS: types.BIGINT,
  TIMESTAMPTZ: types.BIGINT,
};

export function typedArrayKindOf(type: LogicalType): TypedArrayKind | undefined {
  if (type.id === 'DECIMAL' && type.width > WIDEST_DECIMAL) return undefined;
  const { id } = STORED_AS[type.id] ?? type;
  return TYPED_ARRAYS.find(([, stored]) => stored.id === id)?.[0];
}

/** A copy of the vectors, end to end. */
export function typedColumn({ name, type }: Field, vectors: readonly Vector[]): TypedColumn {
  const kind = typedArrayKindOf(type);
  if (!kind) {
    const reason = `No typed array holds the ${typeToString(type)} column "${name}"; cast it, or read it with toColumns`;
    throw new SmewError('InvalidType', reason);
  }
  const length = vectors.reduce((sum, vector) => sum + vector.length, 0);
  const values = new kind(length);
  const nulls = new Uint8Array(length);
  let at = 0;
  for (const vector of vectors) {
    const isPlain = vector.encoding === 'numbers' && !vector.nulls;
    const source = isPlain ? vector.values.subarray(0, vector.length) : (valuesOf(vector) as (Int | null)[]);
    if (values instanceof BigInt64Array || values instanceof BigUint64Array) copyWide(source, values, nulls, at);
    else if (isPlain) values.set(source as ArrayLike<number>, at);
    else {
      for (let i = 0; i < source.length; i++) {
        if (source[i] === null) nulls[at + i] = 1;
        else values[at + i] = source[i] as number;
      }
    }
    at += vector.length;
  }
  return { values, nulls };
}

/** Writes each number as two halves, which is several times as fast as making a `bigint` of it. */
function copyWide(source: ArrayLike<Int | null>, target: WideArray, nulls: Uint8Array, at: number): void {
  const halves = new Int32Array(target.buffer, at * target.BYTES_PER_ELEMENT);
  for (let i = 0; i < source.length; i++) {
    const value = source[i];
    if (value === null) nulls[at + i] = 1;
    else if (typeof value === 'bigint') target[at + i] = value;
    else {
      halves[2 * i] = value;
      halves[2 * i + 1] = Math.floor(value / 2 ** 32);
    }
  }
}
