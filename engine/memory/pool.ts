import { SmewError } from '../errors/error.js';
import { sharedBuffer } from './allocator.js';

export interface Block {
  readonly buffer: ArrayBufferLike;
  /** Bytes from here on are known to be zero. */
  cleanFrom: number;
}

/**
 * This thread's free blocks, by size. V8 does not collect a shared buffer until every thread that saw it has had a
 * full collection, so blocks are kept and reused rather than dropped.
 */
const free = new Map<number, Block[]>();

export function takeBlock(byteLength: number): Block {
  const size = sizeClass(byteLength);
  try {
    return free.get(size)?.pop() ?? { buffer: sharedBuffer(size), cleanFrom: 0 };
  } catch (cause) {
    throw new SmewError('OutOfMemory', `Could not allocate a block of ${byteLength} bytes`, { cause });
  }
}

export function returnBlock(block: Block): void {
  const blocks = free.get(block.buffer.byteLength);
  if (blocks) blocks.push(block);
  else free.set(block.buffer.byteLength, [block]);
}

/** Lets go of every free block. */
export function emptyPool(): void {
  free.clear();
}

/** Rounds up to a power of two. Pages that are never touched cost nothing. */
function sizeClass(byteLength: number): number {
  return byteLength > 2 ** 30 ? Math.ceil(byteLength / 2 ** 28) * 2 ** 28 : 2 ** (32 - Math.clz32(byteLength - 1));
}
