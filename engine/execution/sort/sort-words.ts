import type { Allocator } from '../../memory/allocator.js';
import { comparator } from '../../types/compare.js';
import { INTEGER } from '../../types/logical-type.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import { byteVectorOf, vectorOf } from '../../vector/build.js';
import { flatten, gatherArray } from '../../vector/gather.js';
import { codesAt, valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { type ByteVector, numberVector, type NumberVector, type Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import { type NumberWords, numberWords } from './number-words.js';

/** A column to sort by. */
export interface SortColumn {
  readonly vector: Vector;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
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
export type Ranker = (vector: ByteVector) => Task<Int32Array>;

/** The words that order rows as the columns do. Narrow keys are packed into one word. */
export function* sortWordsOf(
  columns: readonly SortColumn[],
  count: number,
  allocator: Allocator,
  rankText: Ranker,
): Task<SortWords[]> {
  const all: SortWords[] = [];
  for (const column of columns) all.push(...(yield* wordsOf(column, count, allocator, rankText)));
  const packed: SortWords[] = [];
  for (const next of all) {
    yield;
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

function* wordsOf(column: SortColumn, count: number, allocator: Allocator, rankText: Ranker): Task<SortWords[]> {
  const vector = yield* sortableVector(column.vector, count, allocator, rankText);
  yield;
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
function* sortableVector(
  source: Vector,
  count: number,
  allocator: Allocator,
  rankText: Ranker,
): Task<NumberVector | ByteVector> {
  const { type } = source;
  const isText = representationOf(type) === 'string';
  if (source.encoding === 'dictionary' && source.entries.length <= count / 2) {
    const entries = yield* sortableVector(source.entries, source.entries.length, allocator, rankText);
    const ranks = entries.encoding === 'bytes' ? yield* rankText(entries) : entries.values;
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
