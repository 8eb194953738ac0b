import { comparator } from '../../types/compare.js';
import type { Value } from '../../types/value.js';
import { valuesOf } from '../../vector/read.js';
import type { Vector } from '../../vector/vector.js';
import type { Inequality } from './condition.js';

/** One inequality over a join table's rows, which it knows by their places in the table's order. */
export class RangeSearch {
  readonly #values: readonly Value[];
  readonly #compare: (a: Value, b: Value) => number;
  /** +1 when greater build values are the ones that match. */
  readonly #direction: number;
  readonly #isStrict: boolean;
  /** A binary tree over the places: each node holds the place below it that is likeliest to match, or -1. */
  #best: Int32Array | undefined;

  constructor(operator: Inequality['operator'], build: Vector, order: Int32Array, count: number) {
    this.#values = valuesOf(build, order, count);
    this.#compare = comparator(build.type);
    this.#direction = operator.startsWith('<') ? 1 : -1;
    this.#isStrict = operator.length === 1;
  }

  #matches(place: number, probe: Value): boolean {
    const order = this.#direction * this.#compare(this.#values[place], probe);
    return this.#isStrict ? order > 0 : order >= 0;
  }

  /** The first match in a range that is sorted so that the matches are its tail; `to` if there is none. */
  firstInSorted(from: number, to: number, probe: Value): number {
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.#matches(middle, probe)) to = middle;
      else from = middle + 1;
    }
    return from;
  }

  /** The first match in a range that is in no order, in logarithmic time; `to` if there is none. */
  firstInUnsorted(from: number, to: number, probe: Value): number {
    if (from >= to || this.#matches(from, probe)) return Math.min(from, to);
    const best = (this.#best ??= this.#buildTree());
    const leaves = best.length / 2;
    let node = from + leaves;
    // Climb to the first subtree on the right that has a match, then descend to its leftmost one.
    do {
      while (node & 1) node >>= 1;
      if (node === 0) return to;
      node++;
    } while (best[node] < 0 || !this.#matches(best[node], probe));
    while (node < leaves) node = best[2 * node] >= 0 && this.#matches(best[2 * node], probe) ? 2 * node : 2 * node + 1;
    return Math.min(node - leaves, to);
  }

  #buildTree(): Int32Array {
    const values = this.#values;
    const leaves = 2 ** Math.ceil(Math.log2(Math.max(2, values.length)));
    const best = new Int32Array(2 * leaves).fill(-1);
    for (let place = 0; place < values.length; place++) best[leaves + place] = place;
    for (let node = leaves - 1; node > 0; node--) {
      const [left, right] = [best[2 * node], best[2 * node + 1]];
      best[node] = right >= 0 && this.#direction * this.#compare(values[right], values[left]) > 0 ? right : left;
    }
    return best;
  }
}
