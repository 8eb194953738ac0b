// Decodes every encoding of values to one physical form, which knows nothing of their SQL type.
import { viewOf } from '../../../vector/utf8.js';
import { Damage } from '../../damage.js';
import { LARGEST_PAGE } from '../limits.js';
import type { LeafType } from '../metadata/leaf-type.js';
import type { Encoding, PhysicalType } from '../metadata/structures.js';
import { type Memory, SLACK } from './buffers.js';
import type { Cursor } from './cursor.js';
import { readDeltas } from './delta.js';
import { readHybrid } from './hybrid.js';

export interface RawValues {
  readonly count: number;
  /** The values end to end, as PLAIN has them; but a boolean is a byte, and a byte array has no length before it. */
  readonly bytes: Uint8Array;
  /** For BYTE_ARRAY alone. Both arrays then come from the memory that was given, and may be kept. */
  readonly offsets?: Int32Array;
  /** No byte is above 127. */
  readonly isAscii?: boolean;
}

type Decoder = (cursor: Cursor, count: number, leaf: LeafType, memory: Memory) => RawValues;

const DECODERS: Partial<Record<Encoding, readonly [decode: Decoder, on?: readonly PhysicalType[]]>> = {
  PLAIN: [readPlain],
  RLE: [readBooleanRuns, ['BOOLEAN']],
  DELTA_BINARY_PACKED: [readDeltaIntegers, ['INT32', 'INT64']],
  DELTA_LENGTH_BYTE_ARRAY: [readDeltaLengths, ['BYTE_ARRAY']],
  DELTA_BYTE_ARRAY: [readDeltaPrefixes, ['BYTE_ARRAY', 'FIXED_LEN_BYTE_ARRAY']],
  BYTE_STREAM_SPLIT: [readSplitStreams, ['INT32', 'INT64', 'FLOAT', 'DOUBLE', 'FIXED_LEN_BYTE_ARRAY']],
};

export function decodeValues(
  encoding: Encoding,
  cursor: Cursor,
  count: number,
  leaf: LeafType,
  memory: Memory,
): RawValues {
  const [decode, on] = DECODERS[count === 0 ? 'PLAIN' : encoding] ?? [];
  if (!decode || (on && !on.includes(leaf.physical)))
    throw new Damage(`${leaf.physical} values cannot have the encoding ${encoding}`);
  return decode(cursor, count, leaf, memory);
}

function readPlain(cursor: Cursor, count: number, { physical, width }: LeafType, memory: Memory): RawValues {
  if (physical === 'BYTE_ARRAY') return readPlainArrays(cursor, count, memory);
  if (physical !== 'BOOLEAN') return { count, bytes: cursor.take(count * width) };
  const bits = cursor.take(Math.ceil(count / 8));
  const bytes = memory.allocate(Uint8Array, count);
  for (let i = 0; i < count; i++) bytes[i] = (bits[i >>> 3] >>> (i & 7)) & 1;
  return { count, bytes };
}

function readPlainArrays(cursor: Cursor, count: number, memory: Memory): RawValues {
  const { view, end } = cursor;
  const room = end - cursor.at - 4 * count;
  if (room < 0) throw new Damage('the page ends early');
  const offsets = memory.allocate(Int32Array, count + 1);
  const bytes = memory.allocate(Uint8Array, room + SLACK);
  const target = viewOf(bytes);
  let at = cursor.at;
  let written = 0;
  let allBits = 0;
  offsets[0] = 0;
  for (let i = 1; i <= count; i++) {
    const length = view.getInt32(at, true);
    at += 4;
    if (length < 0 || length > room - written) throw new Damage('the page ends early');
    // The last word reaches into the next length, which can only make ASCII look like more.
    for (let done = 0; done < length; done += 4) {
      const word = view.getInt32(at + done, true);
      target.setInt32(written + done, word, true);
      allBits |= word;
    }
    at += length;
    offsets[i] = written += length;
  }
  return { count, bytes, offsets, isAscii: (allBits & 0x80808080) === 0 };
}

function readBooleanRuns(cursor: Cursor, count: number, _: LeafType, memory: Memory): RawValues {
  const bytes = memory.allocate(Uint8Array, count);
  readHybrid(cursor.split(cursor.uint32()), 1, bytes, count, 1);
  return { count, bytes };
}

function readDeltaIntegers(cursor: Cursor, count: number, { width }: LeafType, memory: Memory): RawValues {
  const words = readDeltas(cursor, count, width / 4, memory);
  return { count, bytes: new Uint8Array(words.buffer, words.byteOffset, count * width) };
}

function offsetsOf(count: number, lengthAt: (index: number) => number, memory: Memory): Int32Array {
  const offsets = memory.allocate(Int32Array, count + 1);
  offsets[0] = 0;
  for (let i = 0, end = 0; i < count; i++) {
    const length = lengthAt(i);
    if (length < 0 || (end += length) > LARGEST_PAGE) throw new Damage('the lengths of its values are out of range');
    offsets[i + 1] = end;
  }
  return offsets;
}

function readDeltaLengths(cursor: Cursor, count: number, _: LeafType, memory: Memory): RawValues {
  const lengths = readDeltas(cursor, count, 1, memory);
  const offsets = offsetsOf(count, (i) => lengths[i], memory);
  const stored = cursor.take(offsets[count]);
  const bytes = memory.allocate(Uint8Array, stored.length);
  bytes.set(stored);
  return { count, bytes, offsets };
}

function readDeltaPrefixes(cursor: Cursor, count: number, { width }: LeafType, memory: Memory): RawValues {
  const prefixes = readDeltas(cursor, count, 1, memory);
  const suffixes = readDeltas(cursor, count, 1, memory);
  const offsets = offsetsOf(count, (i) => prefixes[i] + suffixes[i], memory);
  const bytes = memory.allocate(Uint8Array, offsets[count]);
  const source = cursor.bytes;
  for (let i = 0, previous = 0, at = 0; i < count; previous = offsets[i++]) {
    if (prefixes[i] < 0 || prefixes[i] > at - previous) throw new Damage('a prefix is longer than the value before it');
    for (let from = previous, end = from + prefixes[i]; from < end;) bytes[at++] = bytes[from++];
    for (let from = cursor.advance(suffixes[i]), end = cursor.at; from < end;) bytes[at++] = source[from++];
    if (width > 0 && at !== (i + 1) * width) throw new Damage('a value of fixed length has another length');
  }
  return width > 0 ? { count, bytes } : { count, bytes, offsets };
}

function readSplitStreams(cursor: Cursor, count: number, { width }: LeafType, memory: Memory): RawValues {
  const stride = (cursor.end - cursor.at) / width;
  if (stride < count || !Number.isInteger(stride)) throw new Damage('its streams of bytes have a wrong length');
  const streams = cursor.take(stride * width);
  const bytes = memory.allocate(Uint8Array, count * width);
  for (let stream = 0; stream < width; stream++)
    for (let i = 0, from = stream * stride, to = stream; i < count; i++, to += width) bytes[to] = streams[from + i];
  return { count, bytes };
}
