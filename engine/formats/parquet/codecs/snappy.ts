// Snappy's raw format.
import { viewOf } from '../../../vector/utf8.js';
import { Damage } from '../../damage.js';
import type { Cursor } from '../read/cursor.js';

/** From this many bytes up, a native copy beats a loop. */
const LONG_LITERAL = 128;

/** Fills the first `size` bytes of `target`. Both sides have slack, so short copies move whole words. */
export function decompressSnappy(source: Cursor, target: Uint8Array, size: number): void {
  if (
    source.varint() !== size ||
    !expand(source.bytes, source.view, source.at, source.end, target, viewOf(target), size)
  )
    throw new Damage('its Snappy compression is corrupt');
}

function expand(
  bytes: Uint8Array,
  input: DataView,
  start: number,
  end: number,
  target: Uint8Array,
  output: DataView,
  size: number,
): boolean {
  let at = start | 0;
  let to = 0;
  while (at < end && to < size) {
    const word = input.getInt32(at, true);
    const kind = word & 3;
    let length = ((word >> 2) & 63) + 1;
    if (kind === 0) {
      at = (at + 1) | 0;
      if (length <= 8) {
        output.setInt32(to, input.getInt32(at, true), true);
        output.setInt32((to + 4) | 0, input.getInt32((at + 4) | 0, true), true);
      } else {
        if (length > 60) {
          const extra = length - 60;
          length = ((input.getInt32(at, true) & (-1 >>> (32 - 8 * extra))) + 1) | 0;
          at = (at + extra) | 0;
        }
        if (length <= 0 || length > end - at || length > size - to) return false;
        if (length >= LONG_LITERAL) target.set(bytes.subarray(at, at + length), to);
        else for (let i = 0; i < length; i += 4) output.setInt32(to + i, input.getInt32(at + i, true), true);
      }
      at = (at + length) | 0;
      to = (to + length) | 0;
      continue;
    }
    let distance: number;
    if (kind === 1) {
      length = ((word >> 2) & 7) + 4;
      distance = ((word & 0xe0) << 3) | ((word >> 8) & 255);
      at = (at + 2) | 0;
    } else if (kind === 2) {
      distance = (word >> 8) & 0xffff;
      at = (at + 3) | 0;
    } else {
      distance = input.getInt32(at + 1, true);
      at = (at + 5) | 0;
    }
    const from = (to - distance) | 0;
    if (distance <= 0 || from < 0 || length > size - to) return false;
    if (distance >= 4) {
      output.setInt32(to, output.getInt32(from, true), true);
      output.setInt32((to + 4) | 0, output.getInt32((from + 4) | 0, true), true);
      for (let i = 8; i < length; i += 8) {
        output.setInt32((to + i) | 0, output.getInt32((from + i) | 0, true), true);
        output.setInt32((to + i + 4) | 0, output.getInt32((from + i + 4) | 0, true), true);
      }
    } else {
      for (let i = 0; i < length; i++) target[to + i] = target[from + i];
    }
    to = (to + length) | 0;
  }
  return at === end && to === size;
}
