// Mode, entropy and distinct counts over window frames. Each step costs a logarithm for every row that enters or leaves the frame.
import { keyOf } from '../../types/key.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { sizeOfRanges } from '../../vector/order-statistics.js';
import type { RowRanges } from '../record.js';
import { partitionPoint } from './select.js';

/** How often each distinct value occurs in a frame that moves. A value's id is the order of its first appearance. */
class FrameCounts {
  readonly counts: Int32Array;
  readonly #ids: Int32Array;
  /** For each id, its rows in ascending order. */
  readonly #rows: number[][] = [];
  readonly #inside: Uint8Array;
  #frame: RowRanges = [];

  constructor(type: LogicalType, values: readonly Value[], count: number) {
    const key = keyOf(type);
    const known = new Map<unknown, number>();
    this.#ids = Int32Array.from({ length: count }, (_, row) => {
      const value = key(values[row]);
      const id = known.get(value) ?? this.#rows.push([]) - 1;
      known.set(value, id);
      this.#rows[id].push(row);
      return id;
    });
    this.counts = new Int32Array(this.#rows.length);
    this.#inside = new Uint8Array(count);
  }

  /** Calls `changed` with the id of each row that enters or leaves, once its count is updated. */
  moveTo(frame: RowRanges, changed: (id: number) => void): void {
    // Taken in pairs, the sorted ends of two frames enclose the rows that are in just one of them.
    const ends = [...this.#frame, ...frame].sort((a, b) => a - b);
    this.#frame = frame.slice();
    for (let i = 0; i < ends.length; i += 2) {
      for (let row = ends[i]; row < ends[i + 1]; row++) {
        this.#inside[row] ^= 1;
        this.counts[this.#ids[row]] += this.#inside[row] ? 1 : -1;
        changed(this.#ids[row]);
      }
    }
  }

  /** The first row of the frame that has this id; infinity if none does. */
  firstRow(id: number): number {
    const rows = this.#rows[id];
    for (let i = 0; i < this.#frame.length; i += 2) {
      const row = rows[partitionPoint(rows.length, (at) => rows[at] < this.#frame[i])];
      if (row < this.#frame[i + 1]) return row;
    }
    return Infinity;
  }
}

/** Sets a leaf of a binary tree that is laid out as a heap, with its root at 1, and recombines the nodes above it. */
function setLeaf(tree: Float64Array, leaf: number, value: number, combine: (a: number, b: number) => number): void {
  let node = tree.length / 2 + leaf;
  tree[node] = value;
  for (node >>= 1; node > 0; node >>= 1) tree[node] = combine(tree[2 * node], tree[2 * node + 1]);
}

export function modeOverFrames(
  type: LogicalType,
  values: readonly Value[],
  count: number,
): (frame: RowRanges) => Value {
  const tally = new FrameCounts(type, values, count);
  const scores = new Float64Array(2 * tally.counts.length);
  // One number orders the values by how often they occur, and then by how early.
  const scoreOf = (id: number): number => Math.max(0, (tally.counts[id] + 1) * count - 1 - tally.firstRow(id));
  return (frame) => {
    tally.moveTo(frame, (id) => setLeaf(scores, id, scoreOf(id), Math.max));
    return frame.length === 0 ? null : values[count - 1 - (scores[1] % count)];
  };
}

export function distinctCountOverFrames(
  type: LogicalType,
  values: readonly Value[],
  count: number,
): (frame: RowRanges) => Value {
  const tally = new FrameCounts(type, values, count);
  const present = new Uint8Array(tally.counts.length);
  let distinct = 0;
  const recount = (id: number): void => {
    distinct -= present[id];
    distinct += present[id] = tally.counts[id] > 0 ? 1 : 0;
  };
  return (frame) => {
    tally.moveTo(frame, recount);
    return distinct;
  };
}

function weight(count: number): number {
  return count === 0 ? 0 : count * Math.log2(count);
}

export function entropyOverFrames(
  type: LogicalType,
  values: readonly Value[],
  count: number,
): (frame: RowRanges) => Value {
  const tally = new FrameCounts(type, values, count);
  const weights = new Float64Array(2 * tally.counts.length);
  return (frame) => {
    tally.moveTo(frame, (id) => setLeaf(weights, id, weight(tally.counts[id]), (a, b) => a + b));
    const size = sizeOfRanges(frame);
    return size === 0 ? 0 : (weight(size) - weights[1]) / size;
  };
}
