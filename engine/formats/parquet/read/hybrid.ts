// The hybrid of runs and bit-packing, in which levels, dictionary codes and booleans are stored.
import { perArrayKind } from '../../../compile/specialize.js';
import type { DictionaryVector } from '../../../vector/vector.js';
import { Damage } from '../../damage.js';
import type { Cursor } from './cursor.js';

export type Codes = DictionaryVector['codes'];

export function bitWidth(largest: number): number {
  return 32 - Math.clz32(largest);
}

/**
 * Unpacks whole groups of eight values from `start` into the bytes `from` to `to`, and says whether none is above
 * `largest`. An array access costs more than the arithmetic, so several values go in a word, where adding a bias sets
 * the top bit of any that is too large.
 */
type GroupUnpacker = (
  input: DataView,
  start: number,
  width: number,
  output: DataView,
  from: number,
  to: number,
  largest: number,
) => boolean;

/** For widths up to 7. */
const unpackToBytes: GroupUnpacker = (input, start, width, output, from, to, largest) => {
  const pairMask = Math.imul((1 << width) - 1, 0x00010001);
  const halfMask = (1 << (2 * width)) - 1;
  const bias = Math.imul(0x7f - Math.min(largest, 0x7f), 0x01010101);
  let excess = 0;
  for (let at = from, bit = 0; at < to; at = (at + 4) | 0, bit = (bit + 4 * width) | 0) {
    const word = input.getInt32((start + (bit >>> 3)) | 0, true) >> (bit & 7);
    const pairs = (word & halfMask) | (((word >> (2 * width)) & halfMask) << 16);
    const values = (pairs & pairMask) | (((pairs >> width) & pairMask) << 8);
    output.setInt32(at, values, true);
    excess |= values + bias;
  }
  return (excess & 0x80808080) === 0;
};

/** For widths up to 14, into 16 bits each. */
const unpackToShorts: GroupUnpacker = (input, start, width, output, from, to, largest) => {
  const mask = (1 << width) - 1;
  const bias = Math.imul(0x7fff - Math.min(largest, 0x7fff), 0x00010001);
  let excess = 0;
  for (let at = from, bit = 0; at < to; at = (at + 4) | 0, bit = (bit + 2 * width) | 0) {
    const word = input.getInt32((start + (bit >>> 3)) | 0, true) >> (bit & 7);
    const values = (word & mask) | (((word >> width) & mask) << 16);
    output.setInt32(at, values, true);
    excess |= values + bias;
  }
  return (excess & 0x80008000) === 0;
};

const unpackSingly = perArrayKind(
  (view: DataView, start: number, width: number, target: Codes, from: number, to: number, largest: number): boolean => {
    const mask = width === 32 ? -1 : ~(-1 << width);
    let excess = 0;
    for (let i = from, bit = 0; i < to; i++, bit += width) {
      const at = start + (bit >>> 3);
      let word = view.getInt32(at, true) >>> (bit & 7);
      if (width + (bit & 7) > 32) word |= view.getUint8(at + 4) << (32 - (bit & 7));
      const value = word & mask;
      target[i] = value;
      excess |= (largest - value) | value;
    }
    return excess >= 0;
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
  const size = target.BYTES_PER_ELEMENT;
  const output = new DataView(target.buffer, target.byteOffset, target.byteLength);
  const unpackGroups = width > 7 * size ? undefined : [unpackToBytes, unpackToShorts][size - 1];
  const unpackRest = unpackSingly(target);
  let isValid = largest >= 0;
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
      const groups = unpackGroups ? (to - from) >> 3 : 0;
      const rest = from + 8 * groups;
      if (unpackGroups) isValid &&= unpackGroups(cursor.view, start, width, output, from * size, rest * size, largest);
      if (rest < to) isValid &&= unpackRest(cursor.view, start + groups * width, width, target, rest, to, largest);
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
