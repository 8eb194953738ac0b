import { perArrayKind } from '../../compile/specialize.js';
import { heap } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import { viewOf } from '../../vector/utf8.js';
import type { NumberArray } from '../../vector/vector.js';
import { type ByteReader, type ByteWriter, unknownTag } from './bytes.js';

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

const differenceScratch = new Scratch(Float64Array, heap);
const wordScratch = new Scratch(Int32Array, heap);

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
    writeIntegers(
      writer,
      values.map((value, i) => value - high[i] * WORD),
    );
  }
}

/** Fills an array that is wide enough with what `writeIntegers` wrote. */
export function readIntegers<Target extends NumberArray>(reader: ByteReader, values: Target): Target {
  const form = reader.count();
  if (form === PACKED) unpack(reader, values);
  else if (form === DIFFERENCES) {
    values[0] = reader.signed();
    // A difference may wrap around in a narrow array, and adding it then wraps back.
    unpack(reader, values.subarray(1));
    accumulate(values);
  } else if (form === HALVES) {
    readIntegers(reader, values);
    const low = readIntegers(reader, new Float64Array(values.length));
    for (let i = 0; i < values.length; i++) values[i] = values[i] * WORD + low[i];
  } else throw unknownTag('form of integers', form);
  return values;
}

const addUp = perArrayKind((values: NumberArray): void => {
  for (let i = 0, sum = 0; i < values.length; i++) values[i] = sum += values[i];
});

/** Replaces each value by the sum of the values up to it. */
export function accumulate(values: NumberArray): void {
  addUp(values)(values);
}

function differencesOf(values: Float64Array): Float64Array {
  const differences = differenceScratch.take(values.length).subarray(0, values.length - 1);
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
  for (let i = 0; i < values.length && step > 1; i++) {
    const steps = (values[i] - min) / step;
    if (steps !== Math.floor(steps)) step = greatestCommonDivisor(values[i] - min, step);
  }
  const span = step > 0 ? (max - min) / step : 0;
  return { base: min, step, width: span < WORD ? 32 - Math.clz32(span) : 64 - Math.clz32(span / WORD) };
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** A spare word at the end lets a reader load whole words at any value. */
function wordCountOf(count: number, width: number): number {
  return Math.ceil((count * width) / 32) + 1;
}

function pack(writer: ByteWriter, values: Float64Array, { base, step, width }: Frame): void {
  writer.signed(base);
  writer.count(step);
  writer.count(width);
  if (width === 0) return;
  const wordCount = wordCountOf(values.length, width);
  const words = wordScratch.take(wordCount);
  let at = 0;
  let word = 0;
  let filled = 0;
  for (let i = 0; i < values.length; i++) {
    const packed = ((values[i] - base) / step) | 0;
    word |= packed << filled;
    if ((filled += width) < 32) continue;
    words[at++] = word;
    filled -= 32;
    word = filled > 0 ? packed >>> (width - filled) : 0;
  }
  words[at++] = word;
  writer.raw(words.fill(0, at, wordCount).subarray(0, wordCount));
}

/** The widest value that lies within the 32 bits from its first byte, wherever in that byte it starts. */
const WIDEST_IN_ONE_LOAD = 25;

const unpackNarrow = perArrayKind(
  (view: DataView, values: NumberArray, base: number, step: number, width: number): void => {
    const mask = (1 << width) - 1;
    const count = values.length;
    let i = 0;
    let bit = 0;
    // V8 checks both arrays anew in each round, so a round does several values.
    for (; i + 4 <= count; i += 4) {
      values[i] = base + step * ((view.getInt32(bit >> 3, true) >> (bit & 7)) & mask);
      bit = (bit + width) | 0;
      values[i + 1] = base + step * ((view.getInt32(bit >> 3, true) >> (bit & 7)) & mask);
      bit = (bit + width) | 0;
      values[i + 2] = base + step * ((view.getInt32(bit >> 3, true) >> (bit & 7)) & mask);
      bit = (bit + width) | 0;
      values[i + 3] = base + step * ((view.getInt32(bit >> 3, true) >> (bit & 7)) & mask);
      bit = (bit + width) | 0;
    }
    for (; i < count; i++, bit += width)
      values[i] = base + step * ((view.getInt32(bit >> 3, true) >> (bit & 7)) & mask);
  },
);

const unpackWide = perArrayKind(
  (view: DataView, values: NumberArray, base: number, step: number, width: number): void => {
    const mask = -1 >>> (32 - width);
    for (let i = 0, bit = 0; i < values.length; i++, bit += width) {
      const shift = bit & 7;
      // Shifting twice makes a shift by 32 give 0.
      const rest = (view.getUint8((bit >> 3) + 4) << 1) << (31 - shift);
      values[i] = base + step * ((((view.getInt32(bit >> 3, true) >>> shift) | rest) & mask) >>> 0);
    }
  },
);

function unpack(reader: ByteReader, values: NumberArray): void {
  const base = reader.signed();
  const step = reader.count();
  const width = reader.count();
  if (width === 0) return void values.fill(base);
  const view = viewOf(reader.raw(4 * wordCountOf(values.length, width)));
  (width <= WIDEST_IN_ONE_LOAD ? unpackNarrow : unpackWide)(values)(view, values, base, step, width);
}
