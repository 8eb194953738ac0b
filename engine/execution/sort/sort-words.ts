import { perArrayKind } from '../../compile/specialize.js';
import type { Allocator } from '../../memory/allocator.js';
import { comparator } from '../../types/compare.js';
import { INTEGER } from '../../types/logical-type.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import { byteVectorOf, vectorOf } from '../../vector/build.js';
import { flatten, gatherArray } from '../../vector/gather.js';
import { rangeOfNumbers } from '../../vector/range.js';
import { codesAt, valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import {
  type ByteVector,
  type FlatVector,
  type NumberArray,
  numberVector,
  type NumberVector,
  type Vector,
} from '../../vector/vector.js';

/** A column to sort by. */
export interface SortColumn {
  readonly vector: Vector;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A number for each row, which orders the rows when read as unsigned, and uses only its low `bits` bits. */
export interface NumberWords {
  readonly kind: 'numbers';
  readonly words: Int32Array;
  readonly bits: number;
}

/** Byte strings, which are read a word at a time, as deep as ties require. NULLs count as empty. */
export interface TextWords {
  readonly kind: 'text';
  readonly vector: ByteVector;
  readonly descending: boolean;
}

/** A sort key, normalised so that the sort need not know its type, direction or NULLs. */
export type SortWords = NumberWords | TextWords;

/** Gives each value of a vector its rank in ascending order; equal values get equal ranks. */
export type Ranker = (vector: FlatVector) => Int32Array;

/** The words that order rows as the columns do. Narrow keys are packed into one word. */
export function sortWordsOf(
  columns: readonly SortColumn[],
  count: number,
  allocator: Allocator,
  rankText: Ranker,
): SortWords[] {
  const packed: SortWords[] = [];
  for (const next of columns.flatMap((column) => wordsOf(column, count, allocator, rankText))) {
    const last = packed.at(-1);
    if (next.kind === 'numbers' && next.bits === 0) continue;
    if (last?.kind !== 'numbers' || next.kind !== 'numbers' || last.bits + next.bits > 32) {
      packed.push(next);
      continue;
    }
    append(last.words, next.words, next.bits, count);
    allocator.free?.(next.words);
    packed[packed.length - 1] = { ...last, bits: last.bits + next.bits };
  }
  return packed;
}

function append(words: Int32Array, low: Int32Array, bits: number, count: number): void {
  for (let row = 0; row < count; row++) words[row] = (words[row] << bits) | low[row];
}

function wordsOf(column: SortColumn, count: number, allocator: Allocator, rankText: Ranker): SortWords[] {
  const vector = sortableVector(column.vector, count, allocator, rankText);
  const words =
    vector.encoding === 'numbers'
      ? numberWords(vector, count, column.descending, allocator)
      : [{ kind: 'text', vector, descending: column.descending } as const];
  if (!vector.nulls) return words;
  const flags = allocator.allocate(Int32Array, count);
  const flip = column.nullsFirst ? 1 : 0;
  for (let row = 0; row < count; row++) flags[row] = vector.nulls[row] ^ flip;
  return [{ kind: 'numbers', words: flags, bits: 1 }, ...words];
}

/** The vector as numbers or text; or, for a dictionary or any other type, the ranks of its values. */
function sortableVector(
  source: Vector,
  count: number,
  allocator: Allocator,
  rankText: Ranker,
): NumberVector | ByteVector {
  const { type } = source;
  const isText = representationOf(type) === 'string';
  if (source.encoding === 'dictionary' && source.entries.length <= count / 2) {
    const entries = sortableVector(source.entries, source.entries.length, allocator, rankText);
    const ranks = entries.encoding === 'bytes' ? rankText(entries) : entries.values;
    const codes = codesAt(source, consecutiveRows(0, count, allocator), count, allocator.allocate(Int32Array, count));
    return numberVector(
      entries.encoding === 'bytes' ? INTEGER : entries.type,
      count,
      gatherArray(ranks, codes, count, allocator),
      entries.nulls && gatherArray(entries.nulls, codes, count, allocator),
    );
  }
  const vector = flatten(source, allocator);
  if (vector.encoding === 'numbers' || (isText && vector.encoding === 'bytes')) return vector;
  const values = valuesOf(vector, undefined, count);
  if (isText) return byteVectorOf(type, values, count, allocator);
  const numbers = isNumberLike(type) ? vectorOf(type, values, allocator) : undefined;
  if (numbers?.encoding === 'numbers') return numbers;

  const compare = comparator(type);
  const order = values
    .flatMap((value, row) => (value === null ? [] : [row]))
    .sort((a, b) => compare(values[a], values[b]));
  const ranks = values.map((): number | null => null);
  order.forEach(
    (row, i) => (ranks[row] = i > 0 && compare(values[row], values[order[i - 1]]) === 0 ? ranks[order[i - 1]] : i),
  );
  return vectorOf(INTEGER, ranks, allocator) as NumberVector;
}

/** The range of the values if they are all whole, else NaN. */
const wholeRange = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, count: number): { min: number; max: number } => {
    let min = Infinity;
    let max = -Infinity;
    for (let row = 0; row < count; row++) {
      if (nulls !== undefined && nulls[row] !== 0) continue;
      const value = values[row];
      if (Math.floor(value) !== value) return { min: NaN, max: NaN };
      if (value < min) min = value;
      if (value > max) max = value;
    }
    return { min, max };
  },
);

/** Writes each value's distance from `origin`, divided by `unit`, a power of two, modulo 2^32. */
const writeDistances = perArrayKind(
  (values: NumberArray, count: number, origin: number, unit: number, words: Int32Array): void => {
    const scale = 1 / unit;
    for (let row = 0; row < count; row++) words[row] = Math.abs(values[row] - origin) * scale;
  },
);

function numberWords(vector: NumberVector, count: number, descending: boolean, allocator: Allocator): NumberWords[] {
  const { values, nulls } = vector;
  const isFloat = representationOf(vector.type) === 'float';
  const { min, max } = isFloat ? wholeRange(values)(values, nulls, count) : rangeOfNumbers(vector, count);
  if (min > max || min === max) return [];
  const span = max - min;
  const distances = (unit: number): NumberWords => {
    const words = allocator.allocate(Int32Array, count);
    writeDistances(values)(values, count, descending ? max : min, unit, words);
    return { kind: 'numbers', words, bits: span / unit >= 2 ** 32 ? 32 : 32 - Math.clz32(span / unit) };
  };
  const words =
    span < 2 ** 32
      ? [distances(1)]
      : span < 2 ** 53
        ? [distances(2 ** 32), distances(1)]
        : floatWords(
            values instanceof Float64Array ? values : Float64Array.from(values.subarray(0, count)),
            count,
            descending,
            allocator,
          );
  if (nulls) for (const each of words) for (let row = 0; row < count; row++) if (nulls[row] !== 0) each.words[row] = 0;
  return words;
}

const FLOAT = new Float64Array(1);
const FLOAT_HALVES = new Int32Array(FLOAT.buffer);

/** A double's bits order it once the sign bit is flipped, and all the others too if it is negative. */
function floatWords(values: Float64Array, count: number, descending: boolean, allocator: Allocator): NumberWords[] {
  const high = allocator.allocate(Int32Array, count);
  const low = allocator.allocate(Int32Array, count);
  const direction = descending ? -1 : 0;
  for (let row = 0; row < count; row++) {
    FLOAT[0] = values[row] + 0;
    const isNumber = !Number.isNaN(FLOAT[0]);
    const sign = FLOAT_HALVES[1] >> 31;
    high[row] = (isNumber ? FLOAT_HALVES[1] ^ (sign | 0x80000000) : -1) ^ direction;
    low[row] = (isNumber ? FLOAT_HALVES[0] ^ sign : -1) ^ direction;
  }
  return [
    { kind: 'numbers', words: high, bits: 32 },
    { kind: 'numbers', words: low, bits: 32 },
  ];
}
