import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { ordering } from '../nested/ordering.js';

/** Gives the value that would stand at a position, counted from 0, if the values were sorted. */
export type Ranking = (rank: number) => Value;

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
