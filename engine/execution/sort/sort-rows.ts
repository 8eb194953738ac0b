import { type Allocator, heap } from '../../memory/allocator.js';
import { fillSequence } from '../../vector/rows.js';
import type { ByteVector } from '../../vector/vector.js';
import { definePart, instantiate, type Job } from '../runtime/parts.js';
import { isWorthSharing, runJob } from '../runtime/scheduler.js';
import type { Scope } from '../runtime/scope.js';
import { complete, type Task } from '../runtime/thread.js';
import { RangeSorter } from './range-sorter.js';
import { type SortColumn, type SortWords, sortWordsOf } from './sort-words.js';
import { distribute, surveyWords } from './word-sort.js';

/** Without a scope, text is ranked on this thread alone. */
export function wordsFor(
  columns: readonly SortColumn[],
  count: number,
  allocator: Allocator,
  scope?: Scope,
): Task<SortWords[]> {
  return sortWordsOf(columns, count, allocator, (vector) => rankText(vector, allocator, scope));
}

function* rankText(vector: ByteVector, allocator: Allocator, scope: Scope | undefined): Task<Int32Array> {
  const keys: SortWords[] = [{ kind: 'text', vector, descending: false }];
  const order = yield* scope ? sortByWords(keys, vector.length, scope) : sortAlone(keys, vector.length, allocator);
  const starts = new Uint8Array(vector.length);
  markChanges(keys, order, starts);
  const ranks = allocator.allocate(Int32Array, vector.length);
  for (let i = 0, rank = 0; i < vector.length; i++) ranks[order[i]] = rank += starts[i];
  return ranks;
}

/** Sets `flags[i]` where the row `order[i]` differs from the one before it in any of the keys. */
export function markChanges(keys: readonly SortWords[], order: Int32Array, flags: Uint8Array): void {
  for (const key of keys) {
    if (key.kind === 'text') {
      for (let i = 1; i < order.length; i++)
        if (flags[i] === 0 && !sameBytes(key.vector, order[i], order[i - 1])) flags[i] = 1;
      continue;
    }
    const { words } = key;
    for (let i = 1, previous = words[order[0]]; i < order.length; i++) {
      const word = words[order[i]];
      flags[i] |= +(word !== previous);
      previous = word;
    }
  }
}

function sameBytes({ offsets, bytes }: ByteVector, a: number, b: number): boolean {
  const length = offsets[a + 1] - offsets[a];
  if (length !== offsets[b + 1] - offsets[b]) return false;
  for (let i = 0; i < length; i++) if (bytes[offsets[a] + i] !== bytes[offsets[b] + i]) return false;
  return true;
}

/** The rows in order, stably, sorted on this thread. */
export function* sortAlone(keys: readonly SortWords[], count: number, allocator: Allocator): Task<Int32Array> {
  const order = fillSequence(allocator.allocate(Int32Array, count), 0, count);
  if (keys.length === 0 || count < 2) return order;
  const words = allocator.allocate(Int32Array, count);
  const sorter = new RangeSorter(keys, order, words, allocator);
  sorter.load(0, 0, 0, count);
  yield* sorter.sort(0, count, 0, 0);
  allocator.free?.(words);
  return order;
}

interface BucketData {
  readonly keys: readonly SortWords[];
  readonly order: Int32Array;
  readonly words: Int32Array;
  /** Where each morsel ends. A morsel is whole buckets. */
  readonly morselEnds: readonly number[];
  readonly bucketEnds: Int32Array;
  readonly depth: number;
}

const sortingBuckets = definePart(
  'sortBuckets',
  ({ keys, order, words, morselEnds, bucketEnds, depth }: BucketData, thread): Job<undefined> => {
    const sorter = new RangeSorter(keys, order, words, thread.allocator);
    return {
      *run(morsel) {
        for (let bucket = morselEnds[morsel - 1] ?? 0; bucket < morselEnds[morsel]; bucket++) {
          const from = bucket === 0 ? 0 : bucketEnds[bucket - 1];
          if (bucketEnds[bucket] - from > 1) yield* sorter.sort(from, bucketEnds[bucket], 0, depth);
        }
        yield;
      },
      export: () => undefined,
    };
  },
);

const BUCKET_BITS = 10;

/** The rows in order, stably. Many rows are first dealt into buckets by their leading bits, for threads to sort. */
export function* sortByWords(all: readonly SortWords[], count: number, scope: Scope): Task<Int32Array> {
  // The sort is stable, so last keys that the rows are already in order of, such as an id, settle nothing.
  const keys = all.slice(0, all.findLastIndex((key) => key.kind === 'text' || !isAscending(key.words, count)) + 1);
  const { allocator, tuning } = scope.thread;
  if (count < tuning.parallelRows || keys.length === 0) return yield* sortAlone(keys, count, allocator);
  const side = (): { order: Int32Array; words: Int32Array; start: number } => ({
    order: allocator.allocate(Int32Array, count),
    words: allocator.allocate(Int32Array, count),
    start: 0,
  });
  const unsorted = side();
  const loader = new RangeSorter(keys, fillSequence(unsorted.order, 0, count), unsorted.words, allocator);
  let depth = 0;
  let survey;
  // A prefix that all the strings share would put them all in one bucket.
  for (; ; depth++) {
    const continues = loader.load(0, depth, 0, count);
    survey = surveyWords(unsorted.words, 0, count);
    yield;
    if (survey.bits > 0 || !continues) break;
  }
  const dealt = side();
  const bucketEnds = allocator.allocate(Int32Array, (1 << BUCKET_BITS) + 1);
  distribute(unsorted, dealt, count, survey.min, Math.max(0, survey.bits - BUCKET_BITS), BUCKET_BITS, bucketEnds);
  allocator.free?.(unsorted.order);
  allocator.free?.(unsorted.words);
  yield;

  const morselEnds: number[] = [];
  for (let bucket = 1, start = 0; bucket <= 1 << BUCKET_BITS; bucket++) {
    if (bucketEnds[bucket - 1] - start < tuning.morselSize && bucket < 1 << BUCKET_BITS) continue;
    morselEnds.push(bucket);
    start = bucketEnds[bucket - 1];
  }
  const recipe = sortingBuckets({ keys, order: dealt.order, words: dealt.words, morselEnds, bucketEnds, depth });
  // Workers write in place, which only shared arrays show to the calling thread.
  const isShared = !(dealt.order.buffer instanceof ArrayBuffer) && isWorthSharing(recipe, count, scope);
  yield* runJob(instantiate(recipe, scope.thread), isShared ? recipe : undefined, morselEnds.length, scope);
  allocator.free?.(dealt.words);
  return dealt.order;
}

function isAscending(words: Int32Array, count: number): boolean {
  for (let row = 1; row < count; row++) if (words[row] >>> 0 < words[row - 1] >>> 0) return false;
  return true;
}

export function* sortRows(columns: readonly SortColumn[], count: number, scope: Scope): Task<Int32Array> {
  return yield* sortByWords(yield* wordsFor(columns, count, scope.thread.allocator, scope), count, scope);
}

/** For a few rows: their words and their order, in ordinary memory and without a pause. */
export function sortNow(columns: readonly SortColumn[], count: number): { words: SortWords[]; order: Int32Array } {
  const words = complete(wordsFor(columns, count, heap));
  return { words, order: complete(sortAlone(words, count, heap)) };
}
