import type { BoundFunction, RowRanges } from '../../functions/record.js';
import { MAX_SAFE } from '../../types/integer.js';
import { representationOf } from '../../types/representation.js';
import type { Value } from '../../types/value.js';
import { sizeOfRanges } from '../../vector/order-statistics.js';

type Combine = (a: number, b: number) => number;

/** NaN is the greatest number, which `Math.max` agrees with and `Math.min` does not. */
const COMBINERS: Readonly<Record<string, { readonly identity: number; readonly combine: Combine }>> = {
  sum: { identity: 0, combine: (a, b) => a + b },
  average: { identity: 0, combine: (a, b) => a + b },
  minimum: { identity: NaN, combine: (a, b) => (a <= b || Number.isNaN(b) ? a : b) },
  maximum: { identity: -Infinity, combine: Math.max },
};

/** A primitive aggregate over any frame of these numbers, in typed arrays; `undefined` where doubles cannot do it. */
export function numberFrames(
  { primitive, types: [type] }: BoundFunction,
  numbers: Float64Array,
): ((frame: RowRanges) => Value) | undefined {
  const combiner = COMBINERS[primitive ?? ''];
  if (!combiner || type.id === 'BOOLEAN') return undefined;
  const isExactSum = (primitive === 'sum' || primitive === 'average') && representationOf(type) === 'integer';
  const total = isExactSum ? prefixSums(numbers) : segmentTree(numbers, combiner.identity, combiner.combine);
  if (!total) return undefined;
  const unit = type.id === 'DECIMAL' ? 10 ** type.scale : 1;
  if (primitive === 'average')
    return (frame) => (frame.length === 0 ? null : total(frame) / (sizeOfRanges(frame) * unit));
  return (frame) => (frame.length === 0 ? null : total(frame));
}

function prefixSums(numbers: Float64Array): ((frame: RowRanges) => number) | undefined {
  const sums = new Float64Array(numbers.length + 1);
  let magnitude = 0;
  for (let i = 0; i < numbers.length; i++) {
    sums[i + 1] = sums[i] + numbers[i];
    magnitude += Math.abs(numbers[i]);
  }
  if (magnitude > MAX_SAFE) return undefined;
  return (frame) => {
    let total = 0;
    for (let i = 0; i < frame.length; i += 2) total += sums[frame[i + 1]] - sums[frame[i]];
    return total;
  };
}

function segmentTree(numbers: Float64Array, identity: number, combine: Combine): (frame: RowRanges) => number {
  const leaves = numbers.length;
  const tree = new Float64Array(2 * leaves);
  tree.set(numbers, leaves);
  for (let node = leaves - 1; node > 0; node--) tree[node] = combine(tree[2 * node], tree[2 * node + 1]);
  return (frame) => {
    let total = identity;
    for (let i = 0; i < frame.length; i += 2) {
      for (let low = frame[i] + leaves, high = frame[i + 1] + leaves; low < high; low >>= 1, high >>= 1) {
        if (low & 1) total = combine(total, tree[low++]);
        if (high & 1) total = combine(total, tree[--high]);
      }
    }
    return total;
  };
}
