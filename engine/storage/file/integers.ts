import type { ByteReader, ByteWriter } from './bytes.js';

// All of this works on Float64Arrays, which hold every safe integer, so that each loop sees one kind of array.

/** Each value is `base + step * n`, with the `n` packed into equally many bits. */
const PACKED = 0;
/** The first value, and then the packed differences between neighbours. */
const DIFFERENCES = 1;
/** Two runs: the values divided by 2^32, and the remainders. */
const HALVES = 2;

const WORD = 2 ** 32;

interface Frame {
  readonly base: number;
  readonly step: number;
  readonly width: number;
}

/** Writes safe integers in whichever form is smallest. The reader must know how many there are. */
export function writeIntegers(writer: ByteWriter, values: Float64Array): void {
  const plain = frameOf(values);
  const differences = plain.width > 2 && plain.width <= 52 ? differencesOf(values) : undefined;
  const relative = differences && frameOf(differences);
  if (differences && relative && relative.width < plain.width && relative.width <= 32) {
    writer.count(DIFFERENCES);
    writer.signed(values[0]);
    pack(writer, differences, relative);
  } else if (plain.width <= 32) {
    writer.count(PACKED);
    pack(writer, values, plain);
  } else {
    writer.count(HALVES);
    const high = values.map((value) => Math.floor(value / WORD));
    writeIntegers(writer, high);
    writeIntegers(writer, values.map((value, i) => value - high[i] * WORD));
  }
}

/** Fills `values` with what `writeIntegers` wrote. */
export function readIntegers(reader: ByteReader, values: Float64Array): Float64Array {
  const form = reader.count();
  if (form === PACKED) unpack(reader, values);
  else if (form === DIFFERENCES) {
    values[0] = reader.signed();
    unpack(reader, values.subarray(1));
    for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  } else {
    readIntegers(reader, values);
    const low = readIntegers(reader, new Float64Array(values.length));
    for (let i = 0; i < values.length; i++) values[i] = values[i] * WORD + low[i];
  }
  return values;
}

function differencesOf(values: Float64Array): Float64Array {
  const differences = new Float64Array(values.length - 1);
  for (let i = 0; i < differences.length; i++) differences[i] = values[i + 1] - values[i];
  return differences;
}

/** The narrowest frame. Values too far apart for their differences to be exact get an infinite width. */
function frameOf(values: Float64Array): Frame {
  let min = values.length > 0 ? values[0] : 0;
  let max = min;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  if (max - min >= 2 ** 52) return { base: min, step: 1, width: Infinity };
  let step = max - min;
  for (let i = 0; i < values.length && step > 1; i++) step = greatestCommonDivisor(values[i] - min, step);
  const span = step > 0 ? (max - min) / step : 0;
  return { base: min, step, width: span < WORD ? 32 - Math.clz32(span) : 64 - Math.clz32(span / WORD) };
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function pack(writer: ByteWriter, values: Float64Array, { base, step, width }: Frame): void {
  writer.signed(base);
  writer.count(step);
  writer.count(width);
  if (width === 0) return;
  const words = new Int32Array(Math.ceil((values.length * width) / 32));
  for (let i = 0, bit = 0; i < values.length; i++, bit += width) {
    const packed = (values[i] - base) / step;
    const shift = bit & 31;
    words[bit >>> 5] |= packed << shift;
    if (shift + width > 32) words[(bit >>> 5) + 1] = packed >>> (32 - shift);
  }
  writer.raw(words);
}

function unpack(reader: ByteReader, values: Float64Array): void {
  const base = reader.signed();
  const step = reader.count();
  const width = reader.count();
  if (width === 0) return void values.fill(base);
  const wordCount = Math.ceil((values.length * width) / 32);
  // One spare word lets every value read two, and shifting twice makes a shift by 32 give 0: so there is no branch.
  const words = new Int32Array(wordCount + 1);
  reader.into(words.subarray(0, wordCount));
  const mask = -1 >>> (32 - width);
  for (let i = 0, bit = 0; i < values.length; i++, bit += width) {
    const at = bit >>> 5;
    const shift = bit & 31;
    values[i] = base + step * ((((words[at] >>> shift) | ((words[at + 1] << 1) << (31 - shift))) & mask) >>> 0);
  }
}
