import type { SortKey } from '../../plan/expression.js';
import type { Task } from '../runtime/thread.js';
import { markChanges, sortByWords, wordsFor } from '../sort/sort-rows.js';
import type { WindowInput } from './input.js';

/** The order given among a function's arguments, over all of a window's rows. Ties keep the window's order. */
export interface InnerOrder {
  /** The rows, in this order. */
  readonly rows: Int32Array;
  /** Each row's place in this order. */
  readonly places: Int32Array;
  /** The place of each row's first tie, and the place after its last. */
  readonly tieStarts: Int32Array;
  readonly tieEnds: Int32Array;
}

export function* innerOrderOf(keys: readonly SortKey[], input: WindowInput): Task<InnerOrder> {
  const { count, scope } = input;
  const words = yield* wordsFor(
    keys.map((key) => ({ ...key, vector: input.vector(key.expression) })),
    count,
    scope.thread.allocator,
  );
  const rows = yield* sortByWords(words, count, scope);
  const changes = new Uint8Array(count);
  markChanges(words, rows, changes);
  const [places, tieStarts, tieEnds] = [0, 1, 2].map(() => scope.thread.allocator.allocate(Int32Array, count));
  for (let place = 0, start = 0; place < count; place++) {
    places[rows[place]] = place;
    tieStarts[rows[place]] = start = changes[place] ? place : start;
  }
  for (let place = count - 1, end = count; place >= 0; place--) {
    tieEnds[rows[place]] = end;
    if (changes[place]) end = place;
  }
  return { rows, places, tieStarts, tieEnds };
}
