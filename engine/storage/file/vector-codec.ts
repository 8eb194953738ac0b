import type { Allocator, ArrayKind } from '../../memory/allocator.js';
import type { LogicalType } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';
import { byteVectorOf } from '../../vector/build.js';
import { allocateCodes } from '../../vector/concat.js';
import {
  type ByteVector,
  byteVector,
  dictionaryVector,
  type FlatVector,
  type NumberArray,
  type NumberVector,
  numberVector,
  type Vector,
} from '../../vector/vector.js';
import { heap } from '../../memory/allocator.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import { readIntegers, writeIntegers } from './integers.js';

const INTEGERS = 0;
const FLOATS = 1;
/** Doubles that are all whole numbers once multiplied by a power of ten, as prices and measurements often are. */
const SCALED_FLOATS = 2;
const BYTES = 3;
const DICTIONARY = 4;

const MOST_DECIMAL_PLACES = 6;

/** The arrays that numbers are read back into. A file holds an index into this list. */
const ARRAY_KINDS: readonly ArrayKind<NumberArray>[] = [
  Uint8Array,
  Int16Array,
  Int32Array,
  Float64Array,
  Float32Array,
  Int8Array,
  Uint16Array,
  Uint32Array,
];

let scratchArray = new Float64Array(0);

/** Room for a run of integers, valid until the next call. */
function scratch(length: number): Float64Array {
  if (scratchArray.length < length) scratchArray = new Float64Array(length);
  return scratchArray.subarray(0, length);
}

function widen(array: NumberArray, length: number): Float64Array {
  const values = scratch(length);
  values.set(array.subarray(0, length));
  return values;
}

export function writeVector(writer: ByteWriter, vector: Vector): void {
  const { type, length } = vector;
  writer.count(length);
  if (vector.encoding === 'numbers') writeNumbers(writer, vector);
  else if (vector.encoding === 'bytes') writeBytes(writer, vector);
  else if (vector.encoding === 'boxed') writeBytes(writer, byteVectorOf(type, vector.values, length, heap));
  else {
    writer.count(DICTIONARY);
    writeVector(writer, vector.entries);
    writeIntegers(writer, widen(vector.codes, length));
  }
}

export function readVector(reader: ByteReader, type: LogicalType, allocator: Allocator): Vector {
  const length = reader.count();
  const form = reader.count();
  if (form === DICTIONARY) {
    const entries = readVector(reader, type, allocator) as FlatVector;
    const codes = allocateCodes(entries.length, length, allocator);
    codes.set(readIntegers(reader, scratch(length)));
    return dictionaryVector(length, codes, entries);
  }
  const nulls = reader.count() === 1 ? allocator.allocate(Uint8Array, length) : undefined;
  nulls?.set(readIntegers(reader, scratch(length)));
  if (form === BYTES) {
    const lengths = readIntegers(reader, scratch(length));
    const offsets = allocator.allocate(Int32Array, length + 1);
    for (let i = 0; i < length; i++) offsets[i + 1] = offsets[i] + lengths[i];
    return byteVector(type, length, offsets, reader.into(allocator.allocate(Uint8Array, offsets[length])), nulls);
  }
  const values = allocator.allocate(ARRAY_KINDS[reader.count()], length);
  if (form === FLOATS) reader.into(values);
  else if (form === INTEGERS) values.set(readIntegers(reader, scratch(length)));
  else values.set(readScaled(reader, scratch(length)));
  return numberVector(type, length, values, nulls);
}

function writeHead(writer: ByteWriter, form: number, { nulls, length }: NumberVector | ByteVector): void {
  writer.count(form);
  writer.count(nulls ? 1 : 0);
  if (nulls) writeIntegers(writer, widen(nulls, length));
}

function writeBytes(writer: ByteWriter, vector: ByteVector): void {
  const { offsets, bytes, length } = vector;
  writeHead(writer, BYTES, vector);
  const lengths = scratch(length);
  for (let i = 0; i < length; i++) lengths[i] = offsets[i + 1] - offsets[i];
  writeIntegers(writer, lengths);
  writer.raw(bytes.subarray(offsets[0], offsets[length]));
}

function writeNumbers(writer: ByteWriter, vector: NumberVector): void {
  const { type, length, values, nulls } = vector;
  const isFloat = representationOf(type) === 'float';
  const places = type.id === 'DOUBLE' ? decimalPlaces(widen(values, length)) : undefined;
  writeHead(writer, !isFloat ? INTEGERS : places === undefined ? FLOATS : SCALED_FLOATS, vector);
  writer.count(ARRAY_KINDS.findIndex((kind) => values instanceof kind));
  if (isFloat && places === undefined) return writer.raw(values.subarray(0, length));
  const integers = widen(values, length);
  if (places !== undefined) {
    writer.count(places);
    const scale = 10 ** places;
    for (let i = 0; i < length; i++) integers[i] = Math.round(integers[i] * scale);
  }
  if (nulls) fillNulls(integers, nulls);
  writeIntegers(writer, integers);
}

/** Gives each NULL the value before it, so that it widens neither the range nor the differences. */
function fillNulls(values: Float64Array, nulls: Uint8Array): void {
  let last = values[nulls.indexOf(0)] ?? 0;
  for (let i = 0; i < values.length; i++) {
    if (nulls[i]) values[i] = last;
    else last = values[i];
  }
}

/** The fewest decimal places with which every value comes back bit for bit. */
function decimalPlaces(values: Float64Array): number | undefined {
  for (let places = 0; places <= MOST_DECIMAL_PLACES; places++) {
    const scale = 10 ** places;
    const survives = (value: number): boolean =>
      Math.abs(value * scale) < 2 ** 51 && Object.is((Math.round(value * scale) + 0) / scale, value);
    if (values.every(survives)) return places;
  }
  return undefined;
}

function readScaled(reader: ByteReader, values: Float64Array): Float64Array {
  const scale = 10 ** reader.count();
  readIntegers(reader, values);
  for (let i = 0; i < values.length; i++) values[i] /= scale;
  return values;
}

/** The bytes of memory that a packed vector takes. */
export function vectorSize(vector: Vector): number {
  if (vector.encoding === 'dictionary') return vector.codes.byteLength + vectorSize(vector.entries);
  if (vector.encoding === 'boxed') return 8 * vector.length;
  const nullBytes = vector.nulls?.byteLength ?? 0;
  return nullBytes + (vector.encoding === 'numbers' ? vector.values.byteLength : vector.offsets.byteLength + vector.bytes.byteLength);
}
