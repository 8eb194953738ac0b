import type { Allocator } from '../../memory/allocator.js';
import { isNumberLike } from '../../types/representation.js';
import { valuesOf } from '../../vector/read.js';
import { fillSequence } from '../../vector/rows.js';
import { dictionaryVector, type Vector } from '../../vector/vector.js';
import { KeySet, type KeySetState } from '../keys/key-set.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { sortRows } from '../sort/sort-rows.js';
import type { Inequality } from './condition.js';

/** A join's build side, as plain data in shared memory. */
export interface JoinTable {
  readonly count: number;
  /** The columns that the result or the residual needs. For an outer join each has a NULL at position `count`. */
  readonly payload: readonly Vector[];
  /** Absent when there is no equality, and then all rows have key 0. */
  readonly keys: KeySetState | undefined;
  /** The rows of key `k` are `order[starts[k] .. starts[k + 1]]`. Absent when a key's id is its only row. */
  readonly runs: { readonly starts: Int32Array; readonly order: Int32Array } | undefined;
  /** The build sides of the inequalities in use. Each run is sorted so that the first's matches are its tail. */
  readonly bounds: readonly Vector[];
}

export interface BuildInput {
  readonly count: number;
  readonly payload: readonly Vector[];
  readonly keys: readonly Vector[];
  readonly bounds: readonly Vector[];
  readonly inequalities: readonly Inequality[];
  /** The inequalities must be answered by order, however few the rows. */
  readonly isAsof: boolean;
}

/** With no more rows than this for each key, testing every pair costs less than searching. */
const SHORT_RUN = 24;

/** Up to this many build rows, a text column becomes a dictionary, so that work on it is done once for each. */
const DICTIONARY_ROWS = 1 << 16;

export function* buildTable(input: BuildInput, scope: Scope): Task<JoinTable> {
  const { count } = input;
  const { allocator } = scope.thread;
  const keySet =
    input.keys.length > 0
      ? new KeySet(
          input.keys.map((vector) => vector.type),
          scope.thread,
        )
      : undefined;
  const ids = keySet ? yield* keySet.index({ count, vectors: input.keys }) : allocator.allocate(Int32Array, count);
  const keyCount = keySet?.size ?? 1;

  const searches = input.inequalities.length > 0 && (input.isAsof || count > SHORT_RUN * keyCount);
  let runs: JoinTable['runs'];
  if (searches) {
    const searched = ids ?? fillSequence(allocator.allocate(Int32Array, count), 0, count);
    const descending = input.inequalities[0].operator.startsWith('>');
    for (const bound of input.bounds) dropNulls(bound, count, searched);
    runs = groupRows(
      searched,
      keyCount,
      yield* sortRows([{ vector: input.bounds[0], descending, nullsFirst: false }], count, scope),
      count,
      allocator,
    );
  } else if (ids && keyCount !== count) {
    runs = groupRows(ids, keyCount, undefined, count, allocator);
  }
  if (ids) allocator.free?.(ids);
  return {
    count,
    payload: input.payload.map((vector) => asDictionary(vector, allocator)),
    keys: keySet?.export(),
    runs,
    bounds: searches ? input.bounds : [],
  };
}

function dropNulls(vector: Vector, count: number, ids: Int32Array): void {
  if (vector.encoding === 'numbers' && !vector.nulls) return;
  valuesOf(vector, undefined, count).forEach((value, row) => {
    if (value === null) ids[row] = -1;
  });
}

/** A counting sort by key, which keeps the given order within a key and leaves out rows whose id is -1. */
function groupRows(
  ids: Int32Array,
  keyCount: number,
  sorted: Int32Array | undefined,
  count: number,
  allocator: Allocator,
): JoinTable['runs'] {
  const starts = allocator.allocate(Int32Array, keyCount + 2);
  for (let row = 0; row < count; row++) starts[ids[row] + 2]++;
  starts[1] = 0;
  for (let key = 2; key < keyCount + 2; key++) starts[key] += starts[key - 1];
  const order = allocator.allocate(Int32Array, count);
  for (let i = 0; i < count; i++) {
    const row = sorted === undefined ? i : sorted[i];
    if (ids[row] >= 0) order[starts[ids[row] + 1]++] = row;
  }
  return { starts, order };
}

function asDictionary(vector: Vector, allocator: Allocator): Vector {
  if (vector.encoding === 'dictionary' || isNumberLike(vector.type) || vector.length > DICTIONARY_ROWS) return vector;
  return dictionaryVector(
    vector.length,
    fillSequence(allocator.allocate(Int32Array, vector.length), 0, vector.length),
    vector,
  );
}
