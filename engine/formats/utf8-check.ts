import { viewOf } from '../vector/utf8.js';

/** Whether each of the `count` strings that `offsets` marks out is well-formed UTF-8. */
export function isUtf8(bytes: Uint8Array, offsets: Int32Array, count: number): boolean {
  const view = viewOf(bytes);
  const end = offsets[count];
  let isAscii = true;
  for (let at = offsets[0]; at < end;) {
    if (at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
    else if (bytes[at] < 0x80) at++;
    else {
      const length = sequenceLength(bytes, at);
      if (length === 0 || (at += length) > end) return false;
      isAscii = false;
    }
  }
  if (!isAscii) for (let i = 1; i < count; i++) if (offsets[i] < end && continues(bytes[offsets[i]])) return false;
  return true;
}

function continues(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** 0 for what is malformed, overlong, a surrogate or beyond Unicode. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  const second = bytes[at + 1];
  if (first < 0xc2 || first > 0xf4 || !continues(second)) return 0;
  if (first < 0xe0) return 2;
  if (!continues(bytes[at + 2]) || (first === 0xe0 && second < 0xa0) || (first === 0xed && second > 0x9f)) return 0;
  if (first < 0xf0) return 3;
  return !continues(bytes[at + 3]) || (first === 0xf0 && second < 0x90) || (first === 0xf4 && second > 0x8f) ? 0 : 4;
}
