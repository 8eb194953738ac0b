/** Pairs of a start and an end (exclusive). */
type Ranges = readonly number[];

/**
 * Answers, for any ranges of a sequence of whole numbers, which is the k-th smallest and how many are below a bound,
 * in time logarithmic in the largest number. It is a wavelet matrix: the sequence is stably partitioned by each bit in
 * turn, from the highest, and a range is followed down through the partitions.
 */
export class OrderStatistics {
  /** For each bit, from the highest: how many of the first `i` numbers at that level have it clear. */
  readonly #zerosBefore: Int32Array[] = [];

  /** The numbers are from 0 up to, but not including, `limit`. */
  constructor(numbers: Int32Array, limit: number) {
    const count = numbers.length;
    let current = numbers.slice();
    let next = new Int32Array(count);
    for (let bit = 31 - Math.clz32(Math.max(1, limit)); bit >= 0; bit--) {
      const zeros = new Int32Array(count + 1);
      for (let i = 0; i < count; i++) zeros[i + 1] = zeros[i] + (~(current[i] >> bit) & 1);
      for (let i = 0; i < count; i++)
        next[(current[i] >> bit) & 1 ? zeros[count] + i - zeros[i] : zeros[i]] = current[i];
      this.#zerosBefore.push(zeros);
      [current, next] = [next, current];
    }
  }

  /** The number with `k` others before it in ascending order. The ranges hold more than `k` numbers. */
  smallest(ranges: Ranges, k: number): number {
    const ends = ranges.slice();
    let number = 0;
    for (const zeros of this.#zerosBefore) {
      const clear = countZeros(zeros, ends);
      const bit = k < clear ? 0 : 1;
      k -= bit * clear;
      number = 2 * number + bit;
      descend(zeros, ends, bit);
    }
    return number;
  }

  /** How many numbers are less than `bound`, which is at most the limit. */
  countBelow(ranges: Ranges, bound: number): number {
    const ends = ranges.slice();
    let count = 0;
    let shift = this.#zerosBefore.length;
    for (const zeros of this.#zerosBefore) {
      const bit = (bound >> --shift) & 1;
      if (bit) count += countZeros(zeros, ends);
      descend(zeros, ends, bit);
    }
    return count;
  }
}

function countZeros(zeros: Int32Array, ends: Ranges): number {
  let count = 0;
  for (let i = 0; i < ends.length; i += 2) count += zeros[ends[i + 1]] - zeros[ends[i]];
  return count;
}

function descend(zeros: Int32Array, ends: number[], bit: number): void {
  const total = zeros[zeros.length - 1];
  for (let i = 0; i < ends.length; i++) ends[i] = bit ? total + ends[i] - zeros[ends[i]] : zeros[ends[i]];
}

export function sizeOfRanges(ranges: Ranges): number {
  let size = 0;
  for (let i = 0; i < ranges.length; i += 2) size += ranges[i + 1] - ranges[i];
  return size;
}
