import { heap } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import { representationOf } from '../../types/representation.js';
import type { ByteVector, NumberArray, NumberVector, Vector } from '../../vector/vector.js';
import { type BlockReference, type BlockSource, type BlockTarget, readBlock, writeBlock } from './block.js';
import { type Layout, layoutOf } from './blueprint.js';
import { type ByteReader, ByteWriter, unknownTag } from './bytes.js';
import { accumulate, readIntegers, writeIntegers } from './integers.js';

const INTEGERS = 0;
const FLOATS = 1;
/** Doubles that are all whole numbers once multiplied by a power of ten, as prices and measurements often are. */
const SCALED_FLOATS = 2;

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];

/** Inflating takes several times as long as unpacking, so numbers must shrink far more than text for it to pay. */
const WORTHWHILE_SHARES = { text: 0.7, numbers: 0.3 };

const integerScratch = new Scratch(Float64Array, heap);
const blockScratch = new Scratch(Uint8Array, heap);

/** Where a segment is, and in what form. */
export interface WrittenSegment {
  readonly block: BlockReference;
  readonly layout: Layout;
}

/** Writes a packed vector as one block. Any thread may. */
export function writeSegment(target: BlockTarget, vector: Vector): WrittenSegment {
  const layout = layoutOf(vector);
  const writer = new ByteWriter(layout.byteLength + 2 * vector.length + 64);
  if (vector.encoding === 'numbers') writeNumbers(writer, vector);
  else if (vector.encoding === 'dictionary') {
    writeIntegers(writer, widen(vector.codes, vector.length));
    writeBytes(writer, vector.entries as ByteVector);
  } else writeBytes(writer, vector as ByteVector);
  const isMostlyText = 2 * layout.byteLength > writer.length;
  return { layout, block: writeBlock(target, writer.finish(), WORTHWHILE_SHARES[isMostlyText ? 'text' : 'numbers']) };
}

/** Sets every element of an `emptyVector` from its block. Any thread may. */
export function readSegment(source: BlockSource, block: BlockReference, vector: Vector): Vector {
  const reader = readBlock(source, block, blockScratch.take(block.length));
  if (vector.encoding === 'numbers') readNumbers(reader, vector);
  else if (vector.encoding === 'dictionary') {
    readIntegers(reader, vector.codes);
    readBytes(reader, vector.entries as ByteVector);
  } else readBytes(reader, vector as ByteVector);
  return vector;
}

/** The values as doubles, so that the loops that write them see one kind of array. Valid until the next call. */
function widen(array: NumberArray, length: number): Float64Array {
  const values = integerScratch.take(length).subarray(0, length);
  values.set(array.subarray(0, length));
  return values;
}

function writeBytes(writer: ByteWriter, { offsets, bytes, length, nulls }: ByteVector): void {
  if (nulls) writeIntegers(writer, widen(nulls, length));
  const lengths = integerScratch.take(length).subarray(0, length);
  for (let i = 0; i < length; i++) lengths[i] = offsets[i + 1] - offsets[i];
  writeIntegers(writer, lengths);
  writer.raw(bytes.subarray(offsets[0], offsets[length]));
}

function readBytes(reader: ByteReader, { offsets, bytes, nulls }: ByteVector): void {
  if (nulls) readIntegers(reader, nulls);
  offsets[0] = 0;
  accumulate(readIntegers(reader, offsets.subarray(1)));
  reader.into(bytes);
}

function writeNumbers(writer: ByteWriter, { type, length, values, nulls }: NumberVector): void {
  if (nulls) writeIntegers(writer, widen(nulls, length));
  const integers = widen(values, length);
  if (representationOf(type) === 'float') {
    const places = type.id === 'DOUBLE' ? POWERS_OF_TEN.findIndex((scale) => survivesScaling(integers, scale)) : -1;
    writer.count(places < 0 ? FLOATS : SCALED_FLOATS);
    if (places < 0) return writer.raw(values.subarray(0, length));
    writer.count(places);
    for (let i = 0; i < length; i++) integers[i] = Math.round(integers[i] * POWERS_OF_TEN[places]);
  } else writer.count(INTEGERS);
  if (nulls) fillNulls(integers, nulls);
  writeIntegers(writer, integers);
}

function readNumbers(reader: ByteReader, { values, nulls }: NumberVector): void {
  if (nulls) readIntegers(reader, nulls);
  const form = reader.count();
  if (form === INTEGERS) readIntegers(reader, values);
  else if (form === FLOATS) reader.into(values);
  else if (form === SCALED_FLOATS) {
    const scale = POWERS_OF_TEN[reader.count()];
    readIntegers(reader, values);
    for (let i = 0; i < values.length; i++) values[i] /= scale;
  } else throw unknownTag('form of numbers', form);
}

/** Gives each NULL the value before it, so that it widens neither the range nor the differences. */
function fillNulls(values: Float64Array, nulls: Uint8Array): void {
  let last = values[nulls.indexOf(0)] ?? 0;
  for (let i = 0; i < values.length; i++) {
    if (nulls[i]) values[i] = last;
    else last = values[i];
  }
}

/** Whether every value comes back bit for bit from the whole number nearest to its multiple. */
function survivesScaling(values: Float64Array, scale: number): boolean {
  for (let i = 0; i < values.length; i++) {
    const scaled = values[i] * scale;
    // Adding 0 turns -0 into 0, as storing it would.
    if (!(Math.abs(scaled) < 2 ** 51 && Object.is((Math.round(scaled) + 0) / scale, values[i]))) return false;
  }
  return true;
}
