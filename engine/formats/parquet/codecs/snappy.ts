import { snappyCompressor, snappyUncompressor } from 'hysnappy';
import { asDamage, Damage } from '../../damage.js';
import { type Memory, SLACK } from '../read/buffers.js';
import type { Cursor } from '../read/cursor.js';

let compressor: ReturnType<typeof snappyCompressor> | undefined;
let uncompressor: ReturnType<typeof snappyUncompressor> | undefined;

export function compressSnappy(bytes: Uint8Array): Uint8Array {
  return (compressor ??= snappyCompressor())(bytes);
}

/** The result has `size` bytes, and then slack. */
export function decompressSnappy(source: Cursor, size: number, memory: Memory): Uint8Array {
  const fault = 'its Snappy compression is corrupt';
  const block = source.bytes.subarray(source.at, source.end);
  if (source.varint() !== size) throw new Damage(fault);
  const literals = block.length > size ? joinLiterals(source, size, memory) : undefined;
  return literals ?? asDamage(fault, () => (uncompressor ??= snappyUncompressor())(block, size + SLACK));
}

/** Bit-packed codes seldom compress, and a block of long literals alone is copied ten times faster here. */
function joinLiterals(source: Cursor, size: number, memory: Memory): Uint8Array | undefined {
  const target = memory.allocate(Uint8Array, size + SLACK);
  for (let filled = 0; filled < size;) {
    const tag = source.byte();
    if ((tag & 3) !== 0) return undefined;
    const lengthBytes = Math.max(0, (tag >> 2) - 59);
    let length = lengthBytes === 0 ? (tag >> 2) + 1 : 1;
    for (let i = 0; i < lengthBytes; i++) length += source.byte() * 256 ** i;
    if (length > size - filled) return undefined;
    target.set(source.take(length), filled);
    filled += length;
  }
  return target;
}
