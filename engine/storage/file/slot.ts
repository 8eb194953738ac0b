import type { Vector } from '../../vector/vector.js';
import type { BlockReference, BlockSource } from './block.js';
import { readSegment } from './segment-codec.js';

/** Room in the cache for one segment, which whichever thread needs it first fills. */
export interface Slot {
  /** One element, 0 at first. */
  readonly state: Int32Array;
  readonly vector: Vector;
}

const EMPTY = 0;
const FILLING = 1;
const FILLED = 2;

export function isFilled({ state }: Slot): boolean {
  return Atomics.load(state, 0) === FILLED;
}

/** The slot's vector with its values, or nothing while another thread is reading them. */
export function fillSlot({ state, vector }: Slot, source: BlockSource, block: BlockReference): Vector | undefined {
  const before = Atomics.compareExchange(state, 0, EMPTY, FILLING);
  if (before !== EMPTY) return before === FILLED ? vector : undefined;
  let after = EMPTY;
  try {
    readSegment(source, block, vector);
    after = FILLED;
    return vector;
  } finally {
    Atomics.store(state, 0, after);
  }
}
