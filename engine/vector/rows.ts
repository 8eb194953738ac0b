import { type Allocator, heap } from '../memory/allocator.js';

const SEQUENCE_LENGTH = 1 << 16;

/** 0, 1, 2... Never written to. */
export const SEQUENCE = new Int32Array(SEQUENCE_LENGTH);
fillSequence(SEQUENCE, 0, SEQUENCE_LENGTH);

/** Zeros, which make the one value of a vector stand for every row of a batch. Never written to. */
export const FIRST_ROW = new Int32Array(SEQUENCE_LENGTH);

export function fillSequence(rows: Int32Array, start: number, count: number): Int32Array {
  for (let i = 0; i < count; i++) rows[i] = start + i;
  return rows;
}

/** An array, not to be written to, that starts with the `count` positions from `start`. */
export function consecutiveRows(start: number, count: number, allocator: Allocator = heap): Int32Array {
  if (start + count > SEQUENCE_LENGTH) return fillSequence(allocator.allocate(Int32Array, count), start, count);
  return start === 0 ? SEQUENCE : SEQUENCE.subarray(start, start + count);
}

const SEQUENCE_BUFFER = SEQUENCE.buffer;

/** Whether the positions are known to rise by one, which is so for those that `consecutiveRows` gives cheaply. */
export function areConsecutive(rows: Int32Array): boolean {
  // Asking a tiny array for its buffer makes V8 allocate one.
  return rows.length > 16 && rows.buffer === SEQUENCE_BUFFER;
}

/** Whether the first `count` positions, at least one, rise by one. */
export function isRun(rows: Int32Array, count: number): boolean {
  if (!areConsecutive(rows)) for (let i = 1; i < count; i++) if (rows[i] !== rows[0] + i) return false;
  return count > 0;
}
