// Writes the binary form of a VARIANT.
import { uuidToBytes } from '../../../casts/binary.js';
import { SmewError } from '../../../errors/error.js';
import { isFiniteTimestamp } from '../../../temporal/timestamp.js';
import { encodeText } from '../../../types/byte-stream.js';
import { comparator } from '../../../types/compare.js';
import { INTEGER_RANGES, multiply, powerOfTen } from '../../../types/integer.js';
import { type LogicalType, type TypeId, VARCHAR } from '../../../types/logical-type.js';
import { typeToString } from '../../../types/name.js';
import { isIntegerType } from '../../../types/representation.js';
import { MAX_DECIMAL_WIDTH } from '../../../types/traits.js';
import type { Int, Value } from '../../../types/value.js';
import { type Variant, variantShape } from '../../../types/variant.js';
import { joinBytes, littleEndian } from '../write/bytes.js';
import { bigEndianBytes, secondsToMicros } from '../write/stored-type.js';
import { BASIC, PRIMITIVE } from './binary.js';

const compareText = comparator(VARCHAR);

/** The kind and the size of each type that is stored as an integer. Unsigned types take the next wider kind. */
const INTEGERS: Partial<Record<TypeId, readonly [kind: number, size: number]>> = {
  TINYINT: [PRIMITIVE.int8, 1],
  UTINYINT: [PRIMITIVE.int16, 2],
  SMALLINT: [PRIMITIVE.int16, 2],
  USMALLINT: [PRIMITIVE.int32, 4],
  INTEGER: [PRIMITIVE.int32, 4],
  UINTEGER: [PRIMITIVE.int64, 8],
  BIGINT: [PRIMITIVE.int64, 8],
  DATE: [PRIMITIVE.date, 4],
  TIME: [PRIMITIVE.time, 8],
  TIMESTAMP: [PRIMITIVE.timestampMicros, 8],
  TIMESTAMP_NS: [PRIMITIVE.timestampNanos, 8],
  TIMESTAMPTZ: [PRIMITIVE.instantMicros, 8],
};

function sizeFor(largest: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(largest)) / 8));
}

function offsetsOf(parts: readonly Uint8Array[]): number[] {
  const offsets = [0];
  for (const part of parts) offsets.push(offsets[offsets.length - 1] + part.length);
  return offsets;
}

/** Encodes the parts of one VARIANT, which share their metadata. */
export class VariantEncoder {
  readonly #ids = new Map<string, number>();

  /** The number of an object's key. The metadata must have shredded keys too. */
  idOf(key: string): number {
    const id = this.#ids.get(key) ?? this.#ids.size;
    this.#ids.set(key, id);
    return id;
  }

  /** To be asked for last. */
  metadata(): Uint8Array {
    const keys = [...this.#ids.keys()].map(encodeText);
    const offsets = offsetsOf(keys);
    const size = sizeFor(Math.max(keys.length, offsets[keys.length]));
    const numbers = [keys.length, ...offsets].map((number) => littleEndian(number, size));
    return joinBytes([Uint8Array.of(1 | ((size - 1) << 6)), ...numbers, ...keys]);
  }

  encode(variant: Variant): Uint8Array {
    const shape = variantShape(variant);
    if (shape.kind === 'null') return primitive(PRIMITIVE.null);
    if (shape.kind === 'scalar') return scalar(shape.type, shape.value);
    if (shape.kind === 'array') return container(shape.elements.map((element) => this.encode(element)));
    const order = [...shape.keys.keys()].sort((a, b) => compareText(shape.keys[a], shape.keys[b]));
    const ids = order.map((i) => this.idOf(shape.keys[i]));
    return container(
      order.map((i) => this.encode(shape.values[i])),
      ids,
    );
  }
}

/** An object if it has keys, and otherwise an array. */
function container(values: readonly Uint8Array[], keys?: readonly number[]): Uint8Array {
  const offsets = offsetsOf(values);
  const offsetSize = sizeFor(offsets[values.length]);
  const keySize = sizeFor(keys?.reduce((a, b) => Math.max(a, b), 0) ?? 0);
  const isLarge = Number(values.length > 255);
  const header = (offsetSize - 1) | (keys ? ((keySize - 1) << 2) | (isLarge << 4) : isLarge << 2);
  return joinBytes([
    Uint8Array.of((header << 2) | (keys ? BASIC.object : BASIC.array)),
    littleEndian(values.length, isLarge ? 4 : 1),
    ...(keys ?? []).map((key) => littleEndian(key, keySize)),
    ...offsets.map((offset) => littleEndian(offset, offsetSize)),
    ...values,
  ]);
}

function primitive(kind: number, ...parts: Uint8Array[]): Uint8Array {
  return joinBytes([Uint8Array.of(kind << 2), ...parts]);
}

function integer(value: Int, size: number): Uint8Array {
  return bigEndianBytes(value, size).reverse();
}

function decimal(value: Int, width: number, scale: number): Uint8Array {
  const [kind, size] =
    width <= 9 ? [PRIMITIVE.decimal4, 4] : width <= 18 ? [PRIMITIVE.decimal8, 8] : [PRIMITIVE.decimal16, 16];
  return primitive(kind, Uint8Array.of(scale), integer(value, size));
}

function scalar(type: LogicalType, value: Value): Uint8Array {
  const whole = value as Int;
  const stored = INTEGERS[type.id];
  if (stored) return primitive(stored[0], integer(whole, stored[1]));
  if (isIntegerType(type) || type.id === 'BIGNUM') {
    const { min, max } = INTEGER_RANGES.BIGINT;
    if (whole >= min && whole <= max) return primitive(PRIMITIVE.int64, integer(whole, 8));
    if ((whole < 0 ? -whole : whole) < powerOfTen(MAX_DECIMAL_WIDTH)) return decimal(whole, MAX_DECIMAL_WIDTH, 0);
  }
  switch (type.id) {
    case 'BOOLEAN':
      return primitive(value ? PRIMITIVE.true : PRIMITIVE.false);
    case 'FLOAT':
      return primitive(PRIMITIVE.float, new Uint8Array(Float32Array.of(value as number).buffer));
    case 'DOUBLE':
      return primitive(PRIMITIVE.double, new Uint8Array(Float64Array.of(value as number).buffer));
    case 'DECIMAL':
      return decimal(whole, type.width, type.scale);
    case 'TIMESTAMP_S':
      return primitive(PRIMITIVE.timestampMicros, integer(secondsToMicros(whole), 8));
    case 'TIMESTAMP_MS':
      return primitive(PRIMITIVE.timestampMicros, integer(isFiniteTimestamp(whole) ? multiply(whole, 1000) : whole, 8));
    case 'UUID':
      return primitive(PRIMITIVE.uuid, uuidToBytes(value as string));
    case 'BLOB':
      return primitive(PRIMITIVE.binary, littleEndian((value as Uint8Array).length, 4), value as Uint8Array);
    case 'VARCHAR':
    case 'JSON': {
      const bytes = encodeText(value as string);
      if (bytes.length < 64) return joinBytes([Uint8Array.of((bytes.length << 2) | BASIC.shortString), bytes]);
      return primitive(PRIMITIVE.string, littleEndian(bytes.length, 4), bytes);
    }
    default:
      throw new SmewError(
        'InvalidInput',
        `A VARIANT in Parquet cannot hold this ${typeToString(type)}; cast it to VARCHAR`,
      );
  }
}
