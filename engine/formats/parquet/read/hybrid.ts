// The hybrid of runs and bit-packing, in which levels, dictionary codes and booleans are stored.
import { perArrayKind } from '../../../compile/specialize.js';
import type { DictionaryVector } from '../../../vector/vector.js';
import { Damage } from '../../damage.js';
import type { Cursor } from './cursor.js';

export type Codes = DictionaryVector['codes'];

export function bitWidth(largest: number): number {
  return 32 - Math.clz32(largest);
}

/** Fills `target[from .. to]`. The result is negative if a value is above `largest`. */
const unpackBits = perArrayKind(
  (view: DataView, start: number, width: number, target: Codes, from: number, to: number, largest: number): number => {
    const mask = width === 32 ? -1 : ((1 << width) - 1) | 0;
    let excess = 0;
    let bit = 0;
    let i = from;
    if (width <= 8) {
      for (; i + 4 <= to; i += 4, bit += 4 * width) {
        const word = view.getInt32(start + (bit >>> 3), true) >>> (bit & 7);
        const a = word & mask;
        const b = (word >>> width) & mask;
        const c = (word >>> (2 * width)) & mask;
        const d = (word >>> (3 * width)) & mask;
        target[i] = a;
        target[i + 1] = b;
        target[i + 2] = c;
        target[i + 3] = d;
        excess |= (largest - a) | (largest - b) | (largest - c) | (largest - d);
      }
    } else if (width <= 14) {
      for (; i + 2 <= to; i += 2, bit += 2 * width) {
        const word = view.getInt32(start + (bit >>> 3), true) >>> (bit & 7);
        const a = word & mask;
        const b = (word >>> width) & mask;
        target[i] = a;
        target[i + 1] = b;
        excess |= (largest - a) | (largest - b);
      }
    }
    for (; i < to; i++, bit += width) {
      const at = start + (bit >>> 3);
      let word = view.getInt32(at, true) >>> (bit & 7);
      if (width + (bit & 7) > 32) word |= view.getUint8(at + 4) << (32 - (bit & 7));
      const value = word & mask;
      target[i] = value;
      excess |= (largest - value) | value;
    }
    return excess;
  },
);

function runValue(cursor: Cursor, width: number): number {
  let value = 0;
  for (let shift = 0; shift < width; shift += 8) value += cursor.byte() * 2 ** shift;
  return value;
}

/** Decodes `count` values of `width` bits, none of which may be above `largest`. */
export function readHybrid(cursor: Cursor, width: number, target: Codes, count: number, largest: number): void {
  if (width > 32) throw new Damage(`its values are said to have ${width} bits`);
  const unpack = unpackBits(target);
  let isValid = true;
  for (let from = 0, to = 0; from < count; from = to) {
    const header = cursor.varint();
    if (header % 2 === 0) {
      const value = runValue(cursor, width);
      to = Math.min(count, from + header / 2);
      if (to - from < 32) for (let i = from; i < to; i++) target[i] = value;
      else target.fill(value, from, to);
      isValid &&= value <= largest;
    } else {
      to = Math.min(count, from + (header - 1) * 4);
      const start = cursor.advance(Math.ceil(((to - from) * width) / 8));
      isValid = unpack(cursor.view, start, width, target, from, to, largest) >= 0 && isValid;
    }
  }
  if (!isValid) throw new Damage('a level or a dictionary code is out of range');
}

/** Whether the next `count` values are one run of `value`. It does not move the cursor. */
export function isOneRun(cursor: Cursor, width: number, count: number, value: number): boolean {
  const start = cursor.at;
  const header = cursor.varint();
  const isRun = header % 2 === 0 && header / 2 >= count && runValue(cursor, width) === value;
  cursor.at = start;
  return isRun;
}

/** The deprecated encoding of levels, which packs from the highest bit down. */
export function readBitPacked(cursor: Cursor, width: number, target: Uint8Array, count: number): void {
  const start = cursor.advance(Math.ceil((count * width) / 8));
  for (let i = 0, bit = 0; i < count; i++, bit += width)
    target[i] = (cursor.view.getUint16(start + (bit >>> 3)) >>> (16 - width - (bit & 7))) & ((1 << width) - 1);
}
