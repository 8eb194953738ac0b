import { perArrayKind } from '../compile/specialize.js';
import { decodeValue, type Unpack, valueReader } from '../types/codec.js';
import { representationOf } from '../types/representation.js';
import type { Value } from '../types/value.js';
import { consecutiveRows } from './rows.js';
import { decodeStrings } from './utf8.js';
import type { ByteVector, Chunk, DictionaryVector, FlatVector, NumberArray, NumberVector, Vector } from './vector.js';

/** One value. For many, `valuesOf` is far faster. */
export function valueAt(vector: Vector, row: number): Value {
  switch (vector.encoding) {
    case 'numbers':
      if (vector.nulls?.[row]) return null;
      return vector.type.id === 'BOOLEAN' ? vector.values[row] !== 0 : vector.values[row];
    case 'boxed':
      return vector.values[row];
    case 'dictionary':
      return valueAt(vector.entries, vector.codes[row]);
    case 'bytes':
      return vector.nulls?.[row]
        ? null
        : decodeValue(vector.type, vector.bytes, vector.offsets[row], vector.offsets[row + 1]);
  }
}

/** Sets `values` to what `unpack` makes of the bytes at each of the rows, and leaves them alone at a NULL. */
export function unpackRows(
  { offsets, bytes, nulls }: ByteVector,
  rows: Int32Array,
  count: number,
  unpack: Unpack,
  values: Value[],
): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    if (!nulls || nulls[row] === 0) values[i] = unpack(bytes, offsets[row], offsets[row + 1]);
  }
}

/** An array to fill with values. Starting from nulls gives all such arrays one kind, which keeps their loops fast. */
export function valueArray(length: number): Value[] {
  // oxlint-disable-next-line no-new-array
  return new Array<Value>(length).fill(null);
}

/** The values at the first `count` of `rows`; by default, all of them. */
export function valuesOf(vector: Vector, rows?: Int32Array, count = rows?.length ?? vector.length): Value[] {
  const positions = rows ?? consecutiveRows(0, count);
  if (vector.encoding === 'dictionary') return dictionaryValues(vector, positions, count);
  const values = valueArray(count);
  if (vector.encoding === 'numbers') readNumbers(vector, positions, count, values);
  else if (vector.encoding === 'boxed') for (let i = 0; i < count; i++) values[i] = vector.values[positions[i]];
  else if (representationOf(vector.type) === 'string') decodeStrings(vector, positions, count, values);
  else unpackRows(vector, positions, count, valueReader(vector.type), values);
  return values;
}

const boxNumbers = perArrayKind((source: NumberArray, rows: Int32Array, count: number, values: Value[]): void => {
  for (let i = 0; i < count; i++) values[i] = source[rows[i]];
});

function readNumbers(vector: NumberVector, rows: Int32Array, count: number, values: Value[]): void {
  const { nulls } = vector;
  boxNumbers(vector.values)(vector.values, rows, count, values);
  if (vector.type.id === 'BOOLEAN') for (let i = 0; i < count; i++) values[i] = values[i] !== 0;
  if (nulls) for (let i = 0; i < count; i++) if (nulls[rows[i]]) values[i] = null;
}

const decodedEntries = new WeakMap<FlatVector, readonly Value[]>();

/** Dictionaries up to this size stay decoded for as long as they live. */
const SMALL_DICTIONARY = 1024;

function dictionaryValues(vector: DictionaryVector, rows: Int32Array, count: number): Value[] {
  const { entries } = vector;
  const codes = codesAt(vector, rows, count);
  if (entries.encoding !== 'bytes' || entries.length > Math.max(count, SMALL_DICTIONARY))
    return valuesOf(entries, codes, count);
  const decoded = decodedEntries.get(entries) ?? valuesOf(entries);
  if (entries.length <= SMALL_DICTIONARY) decodedEntries.set(entries, decoded);
  const values = valueArray(count);
  for (let i = 0; i < count; i++) values[i] = decoded[codes[i]];
  return values;
}

const copyCodes = perArrayKind((codes: NumberArray, rows: Int32Array, count: number, target: Int32Array): void => {
  for (let i = 0; i < count; i++) target[i] = codes[rows[i]];
});

/** The entry of each of the rows. */
export function codesAt(
  { codes }: DictionaryVector,
  rows: Int32Array,
  count: number,
  target: Int32Array = new Int32Array(count),
): Int32Array {
  copyCodes(codes)(codes, rows, count, target);
  return target;
}

export function chunkValues(chunk: Chunk, column: number): Value[] {
  return valuesOf(chunk.vectors[column], chunk.rows, chunk.count);
}

export function chunkRows(chunk: Chunk): Value[][] {
  const columns = chunk.vectors.map((_, column) => chunkValues(chunk, column));
  const rows: Value[][] = [];
  for (let row = 0; row < chunk.count; row++) rows.push(columns.map((values) => values[row]));
  return rows;
}
