import type { BoundFunction } from '../../functions/record.js';
import type { Allocator } from '../../memory/allocator.js';
import { MAX_SAFE } from '../../types/integer.js';
import { representationOf } from '../../types/representation.js';
import { gatherArray } from '../../vector/gather.js';
import { numberVector, type Vector } from '../../vector/vector.js';
import type { Frames } from './frames.js';
import type { Subset, WindowInput } from './input.js';

/** Combines the numbers of any run of rows. */
interface Totals {
  over(from: number, to: number): number;
  combine(a: number, b: number): number;
}

type Combine = Totals['combine'];

const add: Combine = (a, b) => a + b;

/** NaN is the greatest number, which `Math.max` agrees with and `Math.min` does not. */
const COMBINERS: Readonly<Record<string, { readonly identity: number; readonly combine: Combine }>> = {
  sum: { identity: 0, combine: add },
  average: { identity: 0, combine: add },
  minimum: { identity: NaN, combine: (a, b) => (a <= b || Number.isNaN(b) ? a : b) },
  maximum: { identity: -Infinity, combine: Math.max },
};

/** A primitive aggregate over each row's frame, in typed arrays; `undefined` where doubles cannot do it. */
export function numberFrames(
  bound: BoundFunction,
  argument: Vector | undefined,
  subset: Subset,
  frames: Frames,
  input: WindowInput,
): Vector | undefined {
  const { allocator } = input.scope.thread;
  const totals = totalsOf(bound, argument, subset, allocator);
  if (!totals) return undefined;
  const { count } = input;
  const results = allocator.allocate(Float64Array, count);
  const sizes = allocator.allocate(Int32Array, count);
  if (frames.excludes) totalRanges(totals, frames, subset, results, sizes);
  else totalRuns(totals, frames, subset, results, sizes);
  if (bound.primitive === 'count') return numberVector(bound.returns, count, sizes);

  const [type] = bound.types;
  const unit = type.id === 'DECIMAL' ? 10 ** type.scale : 1;
  if (bound.primitive === 'average') for (let row = 0; row < count; row++) results[row] /= sizes[row] * unit;
  const nulls = sizes.includes(0) ? allocator.allocate(Uint8Array, count) : undefined;
  for (let row = 0; nulls && row < count; row++) {
    nulls[row] = +(sizes[row] === 0);
    if (sizes[row] === 0) results[row] = 0;
  }
  return numberVector(bound.returns, count, results, nulls);
}

/** A frame that extends the one before it needs only its new rows. */
function totalRuns(
  totals: Totals,
  { starts, ends }: Frames,
  { before }: Subset,
  results: Float64Array,
  sizes: Int32Array,
): void {
  let total = 0;
  for (let row = 0, lastFrom = -1, lastTo = -1; row < results.length; row++) {
    const from = before[starts[row]];
    const to = before[ends[row]];
    if (from >= to) continue;
    if (from !== lastFrom || to < lastTo) total = totals.over(from, to);
    else if (to > lastTo) total = totals.combine(total, totals.over(lastTo, to));
    lastFrom = from;
    lastTo = to;
    results[row] = total;
    sizes[row] = to - from;
  }
}

function totalRanges(totals: Totals, frames: Frames, subset: Subset, results: Float64Array, sizes: Int32Array): void {
  for (let row = 0; row < results.length; row++) {
    const ranges = frames.rangesAt(row, subset);
    for (let i = 0; i < ranges.length; i += 2) {
      const part = totals.over(ranges[i], ranges[i + 1]);
      results[row] = i === 0 ? part : totals.combine(results[row], part);
      sizes[row] += ranges[i + 1] - ranges[i];
    }
  }
}

const NO_TOTALS: Totals = { over: () => 0, combine: add };

function totalsOf(
  { primitive, types: [type] }: BoundFunction,
  argument: Vector | undefined,
  subset: Subset,
  allocator: Allocator,
): Totals | undefined {
  if (primitive === 'count') return NO_TOTALS;
  const combiner = COMBINERS[primitive ?? ''];
  if (!combiner || argument?.encoding !== 'numbers' || type.id === 'BOOLEAN') return undefined;
  const { count } = subset;
  const values =
    count === argument.length
      ? argument.values.subarray(0, count)
      : gatherArray(argument.values, subset.rows, count, allocator);
  const isExactSum = combiner.combine === add && representationOf(type) === 'integer';
  const cells = allocator.allocate(Float64Array, isExactSum ? count + 1 : 2 * count);
  cells.set(values, isExactSum ? 1 : count);
  return isExactSum ? PrefixSums.of(cells) : new SegmentTree(cells, combiner.identity, combiner.combine);
}

class PrefixSums implements Totals {
  readonly #sums: Float64Array;

  private constructor(sums: Float64Array) {
    this.#sums = sums;
  }

  /** Takes over a zero and then the numbers. Gives nothing if a sum might not be exact. */
  static of(cells: Float64Array): PrefixSums | undefined {
    let magnitude = 0;
    for (let i = 1; i < cells.length; i++) {
      magnitude += Math.abs(cells[i]);
      cells[i] += cells[i - 1];
    }
    return magnitude > MAX_SAFE ? undefined : new PrefixSums(cells);
  }

  over(from: number, to: number): number {
    return this.#sums[to] - this.#sums[from];
  }

  combine(a: number, b: number): number {
    return a + b;
  }
}

class SegmentTree implements Totals {
  readonly combine: Combine;
  readonly #nodes: Float64Array;
  readonly #identity: number;

  /** Takes over an array whose second half is the numbers. */
  constructor(nodes: Float64Array, identity: number, combine: Combine) {
    this.#nodes = nodes;
    this.#identity = identity;
    this.combine = combine;
    for (let node = nodes.length / 2 - 1; node > 0; node--) nodes[node] = combine(nodes[2 * node], nodes[2 * node + 1]);
  }

  over(from: number, to: number): number {
    const nodes = this.#nodes;
    const leaves = nodes.length >> 1;
    let total = this.#identity;
    for (let low = from + leaves, high = to + leaves; low < high; low >>= 1, high >>= 1) {
      if (low & 1) total = this.combine(total, nodes[low++]);
      if (high & 1) total = this.combine(total, nodes[--high]);
    }
    return total;
  }
}
