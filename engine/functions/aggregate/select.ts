import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { OrderStatistics, sizeOfRanges } from '../../vector/order-statistics.js';
import { ordering } from '../nested/ordering.js';
import type { Aggregator } from '../record.js';
import { collecting } from './states.js';

/** Gives the value that would stand at a position, counted from 0, if the values were sorted. */
export type Ranking = (rank: number) => Value;

/** The least of the positions from 0 to `length` that is not `before` the point sought. Those that are come first. */
export function partitionPoint(length: number, before: (position: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An aggregate whose result depends only on the values at some ranks. With no rows it is NULL. */
export function ranking(type: LogicalType, finish: (at: Ranking, count: number) => Value): Aggregator {
  const rank = ranker(type);
  return {
    ...collecting((values) => finish(rank(values), values.length)),
    overNumbers: (numbers) => finish(rankNumbers(numbers), numbers.length),
    overFrames([values], count) {
      const compare = ordering(type);
      const sortedRows = Array.from({ length: count }, (_, row) => row).sort((a, b) => compare(values[a], values[b]));
      const ranks = new Int32Array(count);
      for (let i = 0; i < count; i++) ranks[sortedRows[i]] = i;
      const statistics = new OrderStatistics(ranks, count);
      return (frame) =>
        frame.length === 0
          ? null
          : finish((k) => values[sortedRows[statistics.smallest(frame, k)]], sizeOfRanges(frame));
    },
  };
}

/** Ranks values without changing them. Numbers are selected in linear time; other values are sorted. */
export function ranker(type: LogicalType): (values: readonly Value[]) => Ranking {
  const compare = ordering(type);
  return (values) => {
    if (values.every((value) => typeof value === 'number')) return rankNumbers(Float64Array.from(values));
    const sorted = values.toSorted(compare);
    return (rank) => sorted[rank];
  };
}

/** Ranks numbers by reordering them as ranks are asked for. */
function rankNumbers(numbers: Float64Array): Ranking {
  const count = numbers.includes(NaN) ? moveForward(numbers, 0, numbers.length, Infinity, true) : numbers.length;
  // Each rank once found splits the numbers, so later ones search only between their neighbours.
  const settled = [-1, count];
  return (rank) => {
    if (rank >= count) return NaN;
    const next = settled.findIndex((other) => other >= rank);
    if (settled[next] !== rank) {
      select(numbers, settled[next - 1] + 1, settled[next], rank);
      settled.splice(next, 0, rank);
    }
    return numbers[rank];
  };
}

/** Moves the numbers below a pivot, or also those equal to it, to the front of a range, and returns where they end. */
function moveForward(numbers: Float64Array, from: number, to: number, pivot: number, orEqual: boolean): number {
  let end = from;
  // Every number is swapped, since a branch on the comparison would be mispredicted half the time.
  for (let i = from; i < to; i++) {
    const value = numbers[i];
    numbers[i] = numbers[end];
    numbers[end] = value;
    end = (end + +(orEqual ? value <= pivot : value < pivot)) | 0;
  }
  return end;
}

const SAMPLE = new Float64Array(64);

/** A pivot from a random sample, near the rank and on the side of it that leaves less to search. */
function pivotFor(numbers: Float64Array, from: number, to: number, rank: number): number {
  const count = to - from;
  if (count < 32 * SAMPLE.length) return numbers[from + Math.floor(Math.random() * count)];
  for (let i = 0; i < SAMPLE.length; i++) SAMPLE[i] = numbers[from + Math.floor(Math.random() * count)];
  const place = Math.floor(((rank - from) / count) * SAMPLE.length);
  return SAMPLE.sort()[place + (2 * place < SAMPLE.length ? 3 : -3)];
}

/** Puts the number of a rank in its place within a range. Random pivots keep it linear whatever the input. */
function select(numbers: Float64Array, from: number, to: number, rank: number): void {
  while (to - from > 1) {
    const pivot = rank === from ? leastOf(numbers, from, to) : pivotFor(numbers, from, to, rank);
    const below = rank === from ? from : moveForward(numbers, from, to, pivot, false);
    if (rank < below) {
      to = below;
      continue;
    }
    // With nothing below the pivot, only setting aside its equals makes progress.
    const isLeast = below === from;
    from = isLeast ? moveForward(numbers, from, to, pivot, true) : below;
    if (rank < from) return;
  }
}

function leastOf(numbers: Float64Array, from: number, to: number): number {
  let least = numbers[from];
  for (let i = from + 1; i < to; i++) if (numbers[i] < least) least = numbers[i];
  return least;
}
