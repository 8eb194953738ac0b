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

/** The format wants no match to start in the last 12 bytes, and the library leaves only 9, so it is not shown these. */
const WITHHELD = 4;

export function compressLz4(bytes: Uint8Array): Uint8Array {
  const lz4 = loadLz4();
  const block = new Uint8Array(lz4.compressBound(bytes.length) + 16);
  const shown = bytes.length - WITHHELD;
  const length = lz4.compressBlock(bytes, block, 0, shown, new Uint32Array(1 << 16));
  const [start, shownLiterals] = length === 0 ? [0, shown] : lastSequence(block, length);
  const literals = shownLiterals + WITHHELD;
  let at = start;
  block[at++] = Math.min(literals, 15) << 4;
  for (let rest = literals - 15; rest >= 0; rest -= 255) block[at++] = Math.min(rest, 255);
  block.set(bytes.subarray(bytes.length - literals), at);
  return block.subarray(0, at + literals);
}

/** A block ends in a sequence of literals alone. */
function lastSequence(block: Uint8Array, length: number): [start: number, literals: number] {
  let at = 0;
  const extended = (nibble: number): number => {
    let sum = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) sum += block[at];
    return sum;
  };
  for (;;) {
    const start = at++;
    const literals = extended(block[start] >> 4);
    at += literals + 2;
    if (at > length) return [start, literals];
    extended(block[start] & 15);
  }
}
