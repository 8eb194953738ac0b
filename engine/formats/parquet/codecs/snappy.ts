// Snappy's raw format. On TPC-H's pages hysnappy's WebAssembly is no faster (2.8 ms a megabyte of numbers against 2.7),
// and once it has grown its memory V8 checks the thread's typed arrays for detachment, which cost these loops 30%.
import { compileKernel } from '../../../compile/kernel.js';
import { viewOf } from '../../../vector/utf8.js';
import { Damage } from '../../damage.js';
import { SLACK } from '../read/buffers.js';
import { Cursor } from '../read/cursor.js';

/** Expands `area[at .. end]` into `area[start .. limit]`, and says whether the one filled the other exactly. */
type Expander = (at: number, end: number, start: number, limit: number) => boolean;

/**
 * The loop is twice as fast when V8 can treat the arrays as constants, which it does for a closure that is the only one
 * of its code. So each area gets a copy of this function, which may use nothing but its parameters.
 */
function expanderOver(area: Uint8Array, view: DataView): Expander {
  return (first, end, start, limit) => {
    let at = first | 0;
    let to = start | 0;
    while (at < end && to < limit) {
      const word = view.getInt32(at, true);
      const kind = word & 3;
      let length = ((word >> 2) & 63) + 1;
      let from = (at + 1) | 0;
      if (kind === 0 && length <= 60) {
        at = (from + length) | 0;
      } else if (kind === 0) {
        at = (from + length - 60) | 0;
        length = ((view.getInt32(from, true) & (-1 >>> (32 - 8 * (length - 60)))) + 1) | 0;
        if (length <= 0 || length > end - at || length > limit - to) return false;
        area.copyWithin(to, at, at + length);
        at = (at + length) | 0;
        to = (to + length) | 0;
        continue;
      } else {
        let distance = (word >> 8) & 0xffff;
        if (kind === 1) {
          length = ((word >> 2) & 7) + 4;
          distance = ((word & 0xe0) << 3) | (distance & 255);
        } else if (kind === 3) {
          distance = view.getInt32(from, true);
          at = (at + 1) | 0;
        }
        at = (at + kind + 1) | 0;
        from = (to - distance) | 0;
        if (distance <= 0 || from < start) return false;
        if (distance < 4) {
          for (; length > 0; length--) area[to++] = area[from++];
          continue;
        }
      }
      // Up to 64 bytes, by whole words, which may reach into the slack.
      view.setInt32(to, view.getInt32(from, true), true);
      view.setInt32((to + 4) | 0, view.getInt32((from + 4) | 0, true), true);
      for (let i = 8; i < length; i += 8) {
        view.setInt32((to + i) | 0, view.getInt32((from + i) | 0, true), true);
        view.setInt32((to + i + 4) | 0, view.getInt32((from + i + 4) | 0, true), true);
      }
      to = (to + length) | 0;
    }
    return at === end && to === limit;
  };
}

interface WorkArea {
  readonly bytes: Uint8Array;
  readonly expand: Expander;
}

/** Pages of it that are never touched cost nothing. */
const KEPT_AREA_BYTES = 32 << 20;
/** An element of three bytes gives at most 64. */
const MOST_EXPANSION = 22;

let keptArea: WorkArea | undefined;

function workArea(size: number, name: string): WorkArea {
  const bytes = new Uint8Array(size);
  return { bytes, expand: compileKernel<typeof expanderOver>(String(expanderOver), name)(bytes, viewOf(bytes)) };
}

/** The result is valid until the next call. */
export function decompressSnappy(source: Cursor, size: number): Cursor {
  const fault = 'its Snappy compression is corrupt';
  if (source.varint() !== size || size > MOST_EXPANSION * (source.end - source.at)) throw new Damage(fault);
  const block = source.take(source.end - source.at);
  const start = size + 4 * SLACK;
  const needed = start + block.length + 4 * SLACK;
  const { bytes, expand } =
    needed <= KEPT_AREA_BYTES ? (keptArea ??= workArea(KEPT_AREA_BYTES, 'snappy')) : workArea(needed, 'large snappy');
  bytes.set(block, start);
  if (!expand(start, start + block.length, 0, size)) throw new Damage(fault);
  return new Cursor(bytes, 0, size);
}

const HASH_BITS = 14;
const FARTHEST_MATCH = 0xffff;

export function compressSnappy(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  const view = viewOf(bytes);
  const block = new Uint8Array(32 + length + Math.floor(length / 6));
  const lastSeen = new Int32Array(2 ** HASH_BITS);
  let to = 0;
  let rest = length;
  for (; rest >= 128; rest >>>= 7) block[to++] = rest | 128;
  block[to++] = rest;
  let literalStart = 0;
  // The longer nothing has matched, the longer the steps.
  for (let at = 1, misses = 32; at + 4 <= length;) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x1e35a7bd) >>> (32 - HASH_BITS);
    const distance = at - lastSeen[slot];
    lastSeen[slot] = at;
    if (distance > FARTHEST_MATCH || view.getInt32(at - distance, true) !== word) {
      at += misses++ >> 5;
      continue;
    }
    let end = at + 4;
    while (end < length && bytes[end] === bytes[end - distance]) end++;
    to = writeCopy(block, writeLiteral(block, to, bytes, literalStart, at), distance, end - at);
    literalStart = at = end;
    misses = 32;
  }
  return block.subarray(0, writeLiteral(block, to, bytes, literalStart, length));
}

function writeLiteral(block: Uint8Array, start: number, bytes: Uint8Array, from: number, end: number): number {
  const stored = end - from - 1;
  let to = start;
  if (stored < 0) return to;
  if (stored < 60) {
    block[to++] = stored << 2;
    for (let i = from; i < end; i++) block[to++] = bytes[i];
    return to;
  }
  const lengthBytes = (39 - Math.clz32(stored)) >> 3;
  block[to++] = (59 + lengthBytes) << 2;
  for (let i = 0; i < lengthBytes; i++) block[to++] = stored >>> (8 * i);
  block.set(bytes.subarray(from, end), to);
  return to + end - from;
}

function writeCopy(block: Uint8Array, start: number, distance: number, length: number): number {
  let to = start;
  for (let left = length; left > 0; left -= 64) {
    const isShort = left >= 4 && left < 12 && distance < 2048;
    block[to++] = isShort ? 1 | ((left - 4) << 2) | ((distance >> 8) << 5) : 2 | ((Math.min(left, 64) - 1) << 2);
    block[to++] = distance;
    if (!isShort) block[to++] = distance >> 8;
  }
  return to;
}
