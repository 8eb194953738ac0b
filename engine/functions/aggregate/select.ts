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
    const numbers = new Float64Array(values.length);
    let count = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value !== 'number') {
        const sorted = values.toSorted(compare);
        return (rank) => sorted[rank];
      }
      if (!Number.isNaN(value)) numbers[count++] = value;
    }
    // Each rank once found splits the numbers, so later ones search only between their neighbours.
    const settled = [-1, count];
    return (rank) => {
      if (rank >= count) return NaN;
      const next = settled.findIndex((other) => other >= rank);
      if (settled[next] !== rank) {
        select(numbers, settled[next - 1] + 1, settled[next] - 1, rank);
        settled.splice(next, 0, rank);
      }
      return numbers[rank];
    };
  };
}

/** Hoare's selection within `low..high`. Random pivots keep it linear whatever the input. */
function select(numbers: Float64Array, low: number, high: number, rank: number): void {
  while (low < high) {
    const pivot = numbers[low + Math.floor(Math.random() * (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (numbers[left] < pivot) left++;
      while (numbers[right] > pivot) right--;
      if (left > right) break;
      const held = numbers[left];
      numbers[left++] = numbers[right];
      numbers[right--] = held;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else return;
  }
}
