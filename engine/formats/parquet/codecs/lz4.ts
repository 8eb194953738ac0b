import { loadLz4 } from '../../../platform/block-codecs.js';
import { viewOf } from '../../../vector/utf8.js';
import { Damage } from '../../damage.js';

function fills(block: Uint8Array, target: Uint8Array): boolean {
  return loadLz4().decompressBlock(block, target, 0, block.length, 0) === target.length;
}

export function decompressLz4(block: Uint8Array, target: Uint8Array): void {
  if (!fills(block, target)) throw new Damage('its LZ4 compression is corrupt');
}

/** Hadoop puts two lengths before each block. Other writers have used the same codec number for a bare block. */
export function decompressHadoopLz4(source: Uint8Array, target: Uint8Array): void {
  const view = viewOf(source);
  let at = 0;
  let filled = 0;
  while (at + 8 <= source.length) {
    const filledTo = filled + view.getUint32(at);
    const end = at + 8 + view.getUint32(at + 4);
    if (end > source.length || filledTo > target.length) break;
    if (!fills(source.subarray(at + 8, end), target.subarray(filled, filledTo))) break;
    at = end;
    filled = filledTo;
  }
  if (at < source.length || filled < target.length) decompressLz4(source, target);
}
