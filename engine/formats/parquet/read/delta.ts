// DELTA_BINARY_PACKED. Sums wrap around, so they are kept as two 32-bit halves.
import { Damage } from '../../damage.js';
import type { Memory } from './buffers.js';
import type { Cursor } from './cursor.js';

/** The low and the high half of the last zigzag number read. */
const halves = new Int32Array(2);

function readZigzag(cursor: Cursor): void {
  let low = 0;
  let high = 0;
  for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
    if (shift > 63) throw new Damage('a number in the page is too long');
    byte = cursor.byte();
    if (shift < 32) low |= (byte & 127) << shift;
    if (shift >= 28) high |= shift === 28 ? (byte & 127) >> 4 : (byte & 127) << (shift - 32);
  }
  halves[0] = ((low >>> 1) | (high << 31)) ^ -(low & 1);
  halves[1] = (high >>> 1) ^ -(low & 1);
}

function bitsAt(view: DataView, start: number, bit: number, width: number): number {
  const at = start + (bit >>> 3);
  const shift = bit & 7;
  let word = view.getInt32(at, true) >>> shift;
  if (shift > 0 && width + shift > 32) word |= view.getUint8(at + 4) << (32 - shift);
  return width >= 32 ? word | 0 : word & ~(-1 << width);
}

/** `count` little-endian integers, each of `words` (1 or 2) 32-bit words. */
export function readDeltas(cursor: Cursor, count: number, words: number, memory: Memory): Int32Array {
  const blockSize = cursor.varint();
  const miniblockCount = cursor.varint();
  const miniblockSize = blockSize / miniblockCount;
  if (!(miniblockSize > 0 && miniblockSize % 8 === 0)) throw new Damage('its blocks of deltas have a wrong size');
  if (cursor.varint() !== count) throw new Damage('it has not as many deltas as values');
  const target = memory.allocate(Int32Array, Math.max(count, 1) * words);
  readZigzag(cursor);
  target.set(halves.subarray(0, words));
  for (let from = 1; from < count;) {
    readZigzag(cursor);
    const widths = cursor.advance(miniblockCount);
    for (let miniblock = 0; miniblock < miniblockCount && from < count; miniblock++) {
      const width = cursor.bytes[widths + miniblock];
      if (width > 64) throw new Damage(`its deltas are said to have ${width} bits`);
      const to = Math.min(count, from + miniblockSize);
      const start = cursor.advance(Math.ceil(((to - from) * width) / 8));
      cursor.at = Math.min(cursor.end, start + (miniblockSize * width) / 8);
      (words === 1 ? addNarrow : addWide)(cursor.view, start, width, target, from, to);
      from = to;
    }
  }
  return target;
}

function addNarrow(view: DataView, start: number, width: number, target: Int32Array, from: number, to: number): void {
  const least = halves[0];
  for (let i = from, bit = 0, sum = target[from - 1]; i < to; i++, bit += width)
    target[i] = sum = (sum + least + bitsAt(view, start, bit, width)) | 0;
}

function addWide(view: DataView, start: number, width: number, target: Int32Array, from: number, to: number): void {
  const leastLow = halves[0] >>> 0;
  const leastHigh = halves[1];
  let low = target[2 * from - 2];
  let high = target[2 * from - 1];
  for (let i = from, bit = 0; i < to; i++, bit += width) {
    const sum = (low >>> 0) + leastLow + (bitsAt(view, start, bit, width) >>> 0);
    const carry = (sum * 2 ** -32) | 0;
    target[2 * i] = low = sum | 0;
    target[2 * i + 1] = high =
      (high + leastHigh + carry + (width > 32 ? bitsAt(view, start, bit + 32, width - 32) : 0)) | 0;
  }
}
