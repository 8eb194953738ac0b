import { SmewError } from '../errors/error.js';
import { sharedBuffer } from './allocator.js';

export interface Block {
  readonly buffer: ArrayBufferLike;
  /** Bytes from here on are known to be zero. */
  cleanFrom: number;
}

/**
 * This thread's free blocks. V8 does not collect a shared buffer until every thread that saw it has had a full
 * collection, so blocks are kept and reused rather than dropped.
 */
const free: Block[] = [];

/** A block is not spent on a request of less than this share of it. */
const LEAST_FILL = 1 / 2;

export function takeBlock(byteLength: number): Block {
  let best = -1;
  for (let i = 0; i < free.length; i++) {
    const size = free[i].buffer.byteLength;
    if (size < byteLength || size * LEAST_FILL > byteLength) continue;
    if (best < 0 || size <= free[best].buffer.byteLength) best = i;
  }
  if (best >= 0) return free.splice(best, 1)[0];
  try {
    return { buffer: sharedBuffer(sizeClass(byteLength)), cleanFrom: 0 };
  } catch (cause) {
    throw new SmewError('OutOfMemory', `Could not allocate a block of ${byteLength} bytes`, { cause });
  }
}

export function returnBlock(block: Block): void {
  free.push(block);
}

/** Lets go of every free block. */
export function emptyPool(): void {
  free.length = 0;
}

/** Rounds up to a power of two. Pages that are never touched cost nothing. */
function sizeClass(byteLength: number): number {
  return byteLength > 2 ** 30 ? byteLength : 2 ** Math.ceil(Math.log2(byteLength));
}
