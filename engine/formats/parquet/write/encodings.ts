// The encodings of a page's levels, codes and values.
import { ByteWriter } from '../../../types/byte-stream.js';
import { toInt } from '../../../types/integer.js';
import { viewOf } from '../../../vector/utf8.js';
import type { LeafType } from '../metadata/leaf-type.js';
import type { Encoding } from '../metadata/structures.js';
import type { RawValues } from '../read/encodings.js';
import { joinBytes } from './bytes.js';

/** A shorter run is not worth breaking off the bit-packing for. */
const SHORTEST_RUN = 16;

/** Packs values of up to 32 bits, lowest bit first, into `length` bytes. */
function packBits(values: Int32Array, from: number, to: number, width: number, length: number): Uint8Array {
  const words = new Int32Array((length >> 2) + 2);
  for (let i = from, bit = 0; i < to; i++, bit += width) {
    const shift = bit & 31;
    words[bit >>> 5] |= values[i] << shift;
    if (shift + width > 32) words[(bit >>> 5) + 1] = values[i] >>> (32 - shift);
  }
  return new Uint8Array(words.buffer, 0, length);
}

export function encodeHybrid(values: Int32Array, width: number): Uint8Array {
  const writer = new ByteWriter();
  const pack = (from: number, to: number): void => {
    const groups = Math.ceil((to - from) / 8);
    if (groups === 0) return;
    writer.count(2 * groups + 1);
    writer.bytes(packBits(values, from, to, width, groups * width));
  };
  let packedFrom = 0;
  // Bit-packing comes in groups of eight, so a run can start only where a group would.
  for (let start = 0; start < values.length;) {
    let end = start + 1;
    while (end < values.length && values[end] === values[start]) end++;
    if (end - start < SHORTEST_RUN && !(start === packedFrom && end === values.length)) {
      start += 8;
      continue;
    }
    pack(packedFrom, start);
    writer.count(2 * (end - start));
    for (let shift = 0; shift < width; shift += 8) writer.byte(values[start] >>> shift);
    packedFrom = start = end;
  }
  pack(packedFrom, values.length);
  return writer.take();
}

/** The encoding of values that have no dictionary. */
export function valueEncoding({ physical }: LeafType, version: 1 | 2): Encoding {
  if (version === 1 || physical === 'BOOLEAN' || physical === 'FIXED_LEN_BYTE_ARRAY') return 'PLAIN';
  if (physical === 'BYTE_ARRAY') return 'DELTA_LENGTH_BYTE_ARRAY';
  return physical === 'FLOAT' || physical === 'DOUBLE' ? 'BYTE_STREAM_SPLIT' : 'DELTA_BINARY_PACKED';
}

export function encodeValues(
  encoding: Encoding,
  raw: RawValues,
  from: number,
  to: number,
  { physical, width }: LeafType,
): Uint8Array {
  const count = to - from;
  if (raw.offsets) {
    const offsets = raw.offsets.subarray(from, to + 1);
    if (encoding === 'PLAIN') return plainArrays(raw.bytes, offsets, count);
    const lengths = offsets.subarray(1).map((end, i) => end - offsets[i]);
    return joinBytes([encodeDeltas(lengths, 1), raw.bytes.subarray(offsets[0], offsets[count])]);
  }
  const bytes = raw.bytes.subarray(from * width, to * width);
  if (physical === 'BOOLEAN') return packBits(new Int32Array(bytes), 0, count, 1, Math.ceil(count / 8));
  if (encoding === 'PLAIN') return bytes;
  if (encoding === 'DELTA_BINARY_PACKED')
    return encodeDeltas(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4), width / 4);
  const streams = new Uint8Array(bytes.length);
  for (let stream = 0; stream < width; stream++)
    for (let i = 0; i < count; i++) streams[stream * count + i] = bytes[i * width + stream];
  return streams;
}

function plainArrays(bytes: Uint8Array, offsets: Int32Array, count: number): Uint8Array {
  const target = new Uint8Array(offsets[count] - offsets[0] + 4 * count);
  const [input, output] = [viewOf(bytes), viewOf(target)];
  for (let i = 0, at = 0, from = offsets[0]; i < count; i++) {
    const end = offsets[i + 1];
    output.setInt32(at, end - from, true);
    for (at += 4; from + 4 <= end; from += 4, at += 4) output.setInt32(at, input.getInt32(from, true), true);
    while (from < end) target[at++] = bytes[from++];
  }
  return target;
}

/** Each block is one miniblock of this many deltas. */
const DELTA_BLOCK = 128;

/** Integers of `step` (1 or 2) 32-bit words each. */
function encodeDeltas(words: Int32Array, step: number): Uint8Array {
  const count = words.length / step;
  const integers =
    step === 1 ? BigInt64Array.from(words, BigInt) : new BigInt64Array(words.buffer, words.byteOffset, count);
  const writer = new ByteWriter();
  for (const number of [DELTA_BLOCK, 1, count]) writer.count(number);
  writer.integer(toInt(integers[0] ?? 0n));
  const deltas = new BigInt64Array(DELTA_BLOCK);
  const halves = new Int32Array(deltas.buffer);
  for (let from = 1; from < count; from += DELTA_BLOCK) {
    const size = Math.min(DELTA_BLOCK, count - from);
    for (let i = 0; i < size; i++) deltas[i] = integers[from + i] - integers[from + i - 1];
    if (step === 1) for (let i = 0; i < size; i++) halves[2 * i + 1] = halves[2 * i] >> 31;
    let least = 0;
    for (let i = 1; i < size; i++) if (deltas[i] < deltas[least]) least = i;
    const base = deltas[least];
    for (let i = 0; i < DELTA_BLOCK; i++) deltas[i] = i < size ? deltas[i] - base : 0n;
    writer.integer(toInt(base));
    writeMiniblock(writer, halves);
  }
  return writer.take();
}

function writeMiniblock(writer: ByteWriter, halves: Int32Array): void {
  const bits = [0, 0];
  for (let i = 0; i < halves.length; i++) bits[i & 1] |= halves[i];
  const width = bits[1] === 0 ? 32 - Math.clz32(bits[0]) : 64 - Math.clz32(bits[1]);
  const words = new Int32Array((DELTA_BLOCK * width) / 32 + 2);
  for (let i = 0; i < halves.length; i++) {
    const bit = (i >> 1) * width + 32 * (i & 1);
    words[bit >>> 5] |= halves[i] << (bit & 31);
    if (bit & 31) words[(bit >>> 5) + 1] |= halves[i] >>> (32 - (bit & 31));
  }
  writer.byte(width);
  writer.bytes(new Uint8Array(words.buffer, 0, (DELTA_BLOCK * width) / 8));
}
