import { perArrayKind } from '../../compile/specialize.js';
import type { Allocator } from '../../memory/allocator.js';
import { representationOf } from '../../types/representation.js';
import { rangeOfNumbers } from '../../vector/range.js';
import { type NumberArray, numberVector, type NumberVector } from '../../vector/vector.js';

/** A number for each row, which orders the rows when read as unsigned, and uses only its low `bits` bits. */
export interface NumberWords {
  readonly kind: 'numbers';
  readonly words: Int32Array;
  readonly bits: number;
}

/** The words that order a vector's first values, with 0 for a NULL. */
export function numberWords(
  vector: NumberVector,
  count: number,
  descending: boolean,
  allocator: Allocator,
): NumberWords[] {
  const whole = representationOf(vector.type) === 'float' ? asWholeNumbers(vector, count, allocator) : vector;
  const words =
    (whole && wholeWords(whole, count, descending, allocator)) ??
    floatWords(vector.values, count, descending, allocator);
  if (whole && whole !== vector) allocator.free?.(whole.values);
  const { nulls } = vector;
  if (nulls) for (const each of words) for (let row = 0; row < count; row++) if (nulls[row] !== 0) each.words[row] = 0;
  return words;
}

/** Writes each value's distance from `origin`, times `scale`, modulo 2^32. */
const writeDistances = perArrayKind(
  (values: NumberArray, count: number, origin: number, scale: number, words: Int32Array): void => {
    for (let row = 0; row < count; row++) words[row] = Math.abs(values[row] - origin) * scale;
  },
);

function wholeWords(
  vector: NumberVector,
  count: number,
  descending: boolean,
  allocator: Allocator,
): NumberWords[] | undefined {
  const { min, max } = rangeOfNumbers(vector, count);
  if (min >= max) return [];
  const span = max - min;
  const distances = (scale: number): NumberWords => {
    const words = allocator.allocate(Int32Array, count);
    writeDistances(vector.values)(vector.values, count, descending ? max : min, scale, words);
    return { kind: 'numbers', words, bits: span * scale >= 2 ** 32 ? 32 : 32 - Math.clz32(span * scale) };
  };
  return span < 2 ** 32 ? [distances(1)] : span < 2 ** 53 ? [distances(2 ** -32), distances(1)] : undefined;
}

const SCALES = [1, 1e2, 1e4, 1e6];
const SAMPLED_ROWS = 256;

/** Floats times a power of ten, if all have so few decimal places, as prices and measurements often do. */
function asWholeNumbers(
  { type, values, nulls }: NumberVector,
  count: number,
  allocator: Allocator,
): NumberVector | undefined {
  const sample = new Float64Array(Math.min(count, SAMPLED_ROWS));
  const scale = SCALES.find((each) => scaleUp(values)(values, nulls, sample.length, each, sample));
  if (!scale) return undefined;
  const scaled = allocator.allocate(Float64Array, count);
  if (scaleUp(values)(values, nulls, count, scale, scaled)) return numberVector(type, count, scaled, nulls);
  allocator.free?.(scaled);
  return undefined;
}

/** Stops at a value that dividing would not give back, since two such might then be confused. */
const scaleUp = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, count: number, scale: number, scaled: Float64Array): boolean => {
    for (let row = 0; row < count; row++) {
      if (nulls !== undefined && nulls[row] !== 0) continue;
      const whole = Math.floor(values[row] * scale + 0.5);
      if (whole / scale !== values[row] || Math.abs(whole) > 1e15) return false;
      scaled[row] = whole;
    }
    return true;
  },
);

const FLOAT = new Float64Array(1);
const FLOAT_HALVES = new Int32Array(FLOAT.buffer);

/** A double's bits order it once the sign bit is flipped, and all the others too if it is negative. */
function floatWords(source: NumberArray, count: number, descending: boolean, allocator: Allocator): NumberWords[] {
  const values = source instanceof Float64Array ? source : Float64Array.from(source.subarray(0, count));
  const high = allocator.allocate(Int32Array, count);
  const low = allocator.allocate(Int32Array, count);
  const direction = descending ? -1 : 0;
  for (let row = 0; row < count; row++) {
    FLOAT[0] = values[row] + 0;
    const isNumber = !Number.isNaN(FLOAT[0]);
    const sign = FLOAT_HALVES[1] >> 31;
    high[row] = (isNumber ? FLOAT_HALVES[1] ^ (sign | 0x80000000) : -1) ^ direction;
    low[row] = (isNumber ? FLOAT_HALVES[0] ^ sign : -1) ^ direction;
  }
  return [
    { kind: 'numbers', words: high, bits: 32 },
    { kind: 'numbers', words: low, bits: 32 },
  ];
}
