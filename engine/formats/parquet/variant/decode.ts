// Reads the binary form of a VARIANT.
import { bytesToUuid } from '../../../casts/binary.js';
import { decodeText } from '../../../types/byte-stream.js';
import { comparator } from '../../../types/compare.js';
import { divide, toInt } from '../../../types/integer.js';
import * as types from '../../../types/logical-type.js';
import { MAX_DECIMAL_WIDTH } from '../../../types/traits.js';
import type { Int, Value } from '../../../types/value.js';
import { type Variant, variantArray, variantObject } from '../../../types/variant.js';
import { viewOf } from '../../../vector/utf8.js';
import { Damage } from '../../damage.js';
import { isUtf8 } from '../../utf8-check.js';
import { DEEPEST_NESTING } from '../limits.js';
import { BASIC, PRIMITIVE } from './binary.js';

function unsigned(view: DataView, at: number, size: number): number {
  let value = 0;
  for (let i = size - 1; i >= 0; i--) value = value * 256 + view.getUint8(at + i);
  return value;
}

function span(bytes: Uint8Array, start: number, end: number): Uint8Array {
  if (end < start || end > bytes.length) throw new Damage('a VARIANT ends early');
  return bytes.subarray(start, end);
}

function text(bytes: Uint8Array): string {
  if (!isUtf8(bytes, Int32Array.of(0, bytes.length), 1)) throw new Damage('a string in a VARIANT is not valid UTF-8');
  return decodeText(bytes, 0, bytes.length);
}

/** The keys of objects, by their number. */
export function decodeKeys(metadata: Uint8Array): string[] {
  const view = viewOf(metadata);
  const header = view.getUint8(0);
  if ((header & 15) !== 1) throw new Damage(`a VARIANT has the unknown version ${header & 15}`);
  const size = (header >> 6) + 1;
  const count = unsigned(view, 1, size);
  const startOf = (key: number): number => 1 + (count + 2) * size + unsigned(view, 1 + (key + 1) * size, size);
  const keys: string[] = [];
  while (keys.length < count) keys.push(text(span(metadata, startOf(keys.length), startOf(keys.length + 1))));
  return keys;
}

const compareText = comparator(types.VARCHAR);

/** The format orders an object's fields by key, though not every writer does. */
export function sortedObject(keys: readonly string[], values: readonly Variant[]): Variant {
  const order = [...keys.keys()].sort((a, b) => compareText(keys[a], keys[b]));
  return variantObject(
    order.map((i) => keys[i]),
    order.map((i) => values[i]),
  );
}

export function decodeVariant(bytes: Uint8Array, keys: readonly string[]): Variant {
  return new Decoder(bytes, keys).value(0, 0);
}

class Decoder {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #keys: readonly string[];
  /** Every value has a byte of its own, so a VARIANT with more values than bytes has offsets that overlap. */
  #valuesLeft: number;

  constructor(bytes: Uint8Array, keys: readonly string[]) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
    this.#keys = keys;
    this.#valuesLeft = bytes.length;
  }

  value(at: number, depth: number): Variant {
    if (depth > DEEPEST_NESTING) throw new Damage(`a VARIANT is nested more than ${DEEPEST_NESTING} levels deep`);
    if (this.#valuesLeft-- === 0) throw new Damage('the parts of a VARIANT overlap');
    const first = this.#view.getUint8(at);
    const header = first >> 2;
    if ((first & 3) === BASIC.primitive) return this.#primitive(header, at + 1);
    if ((first & 3) === BASIC.shortString)
      return { type: types.VARCHAR, value: text(span(this.#bytes, at + 1, at + 1 + header)) };
    return this.#container((first & 3) === BASIC.object, header, at + 1, depth);
  }

  #container(isObject: boolean, header: number, at: number, depth: number): Variant {
    const offsetSize = (header & 3) + 1;
    const keySize = isObject ? ((header >> 2) & 3) + 1 : 0;
    const countSize = header & (isObject ? 16 : 4) ? 4 : 1;
    const count = unsigned(this.#view, at, countSize);
    const offsets = at + countSize + count * keySize;
    const start = offsets + (count + 1) * offsetSize;
    const values: Variant[] = [];
    for (let i = 0; i < count; i++)
      values.push(this.value(start + unsigned(this.#view, offsets + i * offsetSize, offsetSize), depth + 1));
    if (!isObject) return variantArray(values);
    const keys = values.map((_, i) => this.#keys[unsigned(this.#view, at + countSize + i * keySize, keySize)]);
    if (keys.some((key) => key === undefined)) throw new Damage('a key of a VARIANT is not in its metadata');
    return sortedObject(keys, values);
  }

  #primitive(kind: number, at: number): Variant {
    const view = this.#view;
    const typed = (type: types.LogicalType, value: Value): Variant => ({ type, value });
    const int64 = (): Int => toInt(view.getBigInt64(at, true));
    const sized = (): Uint8Array => span(this.#bytes, at + 4, at + 4 + view.getUint32(at, true));
    switch (kind) {
      case PRIMITIVE.null:
        return null;
      case PRIMITIVE.true:
      case PRIMITIVE.false:
        return typed(types.BOOLEAN, kind === PRIMITIVE.true);
      case PRIMITIVE.int8:
        return typed(types.TINYINT, view.getInt8(at));
      case PRIMITIVE.int16:
        return typed(types.SMALLINT, view.getInt16(at, true));
      case PRIMITIVE.int32:
        return typed(types.INTEGER, view.getInt32(at, true));
      case PRIMITIVE.int64:
        return typed(types.BIGINT, int64());
      case PRIMITIVE.float:
        return typed(types.FLOAT, view.getFloat32(at, true));
      case PRIMITIVE.double:
        return typed(types.DOUBLE, view.getFloat64(at, true));
      case PRIMITIVE.decimal4:
        return decimal(view.getUint8(at), view.getInt32(at + 1, true));
      case PRIMITIVE.decimal8:
        return decimal(view.getUint8(at), toInt(view.getBigInt64(at + 1, true)));
      case PRIMITIVE.decimal16:
        return decimal(
          view.getUint8(at),
          toInt((view.getBigInt64(at + 9, true) << 64n) | view.getBigUint64(at + 1, true)),
        );
      case PRIMITIVE.date:
        return typed(types.DATE, view.getInt32(at, true));
      case PRIMITIVE.time:
        return typed(types.TIME, int64());
      case PRIMITIVE.instantMicros:
        return typed(types.TIMESTAMPTZ, int64());
      case PRIMITIVE.instantNanos:
        return typed(types.TIMESTAMPTZ, divide(int64(), 1000));
      case PRIMITIVE.timestampMicros:
        return typed(types.TIMESTAMP, int64());
      case PRIMITIVE.timestampNanos:
        return typed(types.TIMESTAMP_NS, int64());
      case PRIMITIVE.binary:
        return typed(types.BLOB, sized().slice());
      case PRIMITIVE.string:
        return typed(types.VARCHAR, text(sized()));
      case PRIMITIVE.uuid:
        return typed(types.UUID, bytesToUuid(span(this.#bytes, at, at + 16)));
      default:
        throw new Damage(`a VARIANT has a value of the unknown kind ${kind}`);
    }
  }
}

/** The binary form has no precision, so it is that of the digits. */
function decimal(scale: number, value: Int): Variant {
  const width = Math.max(String(value).replace('-', '').length, scale);
  if (width > MAX_DECIMAL_WIDTH) throw new Damage('a DECIMAL in a VARIANT has too many digits');
  return { type: types.decimalType(width, scale), value };
}
