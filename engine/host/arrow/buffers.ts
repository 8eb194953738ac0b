import { SmewError } from '../../errors/error.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import type { Vector } from '../../vector/vector.js';
import type { TypedArray, TypedArrayKind } from '../typed-array.js';
import type { ArrowData } from './layout.js';

/** Reads one field of Arrow data. */
export interface Decoder {
  readonly type: LogicalType;
  read(data: ArrowData, start: number, count: number): Vector;
}

export function damaged(what: string): SmewError {
  return new SmewError('InvalidInput', `The Arrow data is damaged: ${what}`);
}

/** One byte for each of `count` bits from `start`: `whenSet` for a set bit, and its opposite for the others. */
export function expandBits(bitmap: Uint8Array, start: number, count: number, whenSet: 0 | 1): Uint8Array {
  if (bitmap.length * 8 < start + count) throw damaged('a bitmap is too short');
  const bytes = new Uint8Array(count);
  for (let i = 0, bit = start; i < count; i++, bit++) bytes[i] = ((bitmap[bit >> 3] >> (bit & 7)) & 1) ^ whenSet ^ 1;
  return bytes;
}

export function nullsOf(data: ArrowData, start: number, count: number): Uint8Array | undefined {
  if (!data.nullBitmap?.length || data.nullCount === 0) return undefined;
  const nulls = expandBits(data.nullBitmap, data.offset + start, count, 0);
  return nulls.includes(1) ? nulls : undefined;
}

/** The elements from `start` of the values buffer, whichever array this version of the library wrapped it in. */
export function elementsOf<Elements extends TypedArray>(
  data: ArrowData,
  kind: TypedArrayKind & (new (length: number) => Elements),
  start: number,
  count: number,
): Elements {
  const size = kind.BYTES_PER_ELEMENT;
  if (count === 0) return new kind(0) as Elements;
  if ((start + count) * size > data.values.byteLength) throw damaged('a buffer of values is too short');
  const from = data.values.byteOffset + start * size;
  if (from % size === 0) return new kind(data.values.buffer, from, count) as Elements;
  return new kind(data.values.buffer.slice(from, from + count * size), 0, count) as Elements;
}

/** The `count + 1` offsets from `start`, checked to ascend within `limit`. */
export function offsetsOf(data: ArrowData, start: number, count: number, limit: number): Int32Array {
  if (count === 0) return new Int32Array(1);
  const stored = data.valueOffsets?.subarray(start, start + count + 1);
  if (stored?.length !== count + 1) throw damaged('a buffer of offsets is too short');
  if (stored[count] > Math.min(limit, 2 ** 31 - 1)) throw damaged('an offset lies beyond its values, or beyond 2 GiB');
  const offsets =
    stored.BYTES_PER_ELEMENT === 4
      ? new Int32Array(stored.buffer, stored.byteOffset, stored.length)
      : Int32Array.from(stored as BigInt64Array, Number);
  for (let i = 0, previous = 0; i <= count; previous = offsets[i++]) {
    if (offsets[i] < previous) throw damaged('its offsets do not ascend');
  }
  return offsets;
}

/** A decoder that makes each value by itself. `open` gives the maker of the value at a position from `start`. */
export function valueDecoder(
  type: LogicalType,
  open: (data: ArrowData, start: number, count: number) => (position: number) => Value,
): Decoder {
  return {
    type,
    read(data, start, count) {
      const nulls = nullsOf(data, start, count);
      const valueAt = open(data, start, count);
      const values = Array.from({ length: count }, (_, position) => (nulls?.[position] ? null : valueAt(position)));
      return vectorOf(type, values);
    },
  };
}
