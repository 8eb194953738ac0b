// Casts among BOOLEAN and the numbers, and to them from text.
import {
  add,
  divide,
  INTEGER_RANGES,
  type IntegerRange,
  multiply,
  powerOfTen,
  remainder,
  wholeToInt,
} from '../types/integer.js';
import type { DecimalType, LogicalType } from '../types/logical-type.js';
import { isIntegerType, rangeOf } from '../types/representation.js';
import { bitWidthOf, isFloatType, isNumericType, isUnsignedType, scaleOf } from '../types/traits.js';
import type { Int } from '../types/value.js';
import { type Conversion, unchanged } from './conversion.js';
import { parseBignum, parseDouble, parseOtherBase, parseScaled } from './number-text.js';

const BOOLEAN_WORDS: ReadonlyMap<string, boolean> = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', '0'].map((word) => [word, false] as const),
]);

const FLOAT_EXACT_LIMIT = 2 ** 24;

export function numberConversion(from: LogicalType, to: LogicalType): Conversion | undefined {
  if (to.id === 'BIGNUM') return toBignum(from);
  if (from.id === 'BIGNUM') {
    if (to.id === 'DOUBLE') return (value: Int) => (Number.isFinite(Number(value)) ? Number(value) : undefined);
    return isIntegerType(to) ? within(INTEGER_RANGES[to.id]) : undefined;
  }
  if (!isNumericType(from) && from.id !== 'BOOLEAN' && from.id !== 'VARCHAR') return undefined;
  if (to.id === 'BOOLEAN') {
    if (from.id === 'VARCHAR')
      return (text: string) => BOOLEAN_WORDS.get(text) ?? BOOLEAN_WORDS.get(text.toLowerCase());
    return (value: Int) => value !== 0;
  }
  if (to.id === 'DOUBLE') return toDouble(from);
  if (to.id === 'FLOAT') return toFloat(from);
  const range = rangeOf(to);
  return range && toExact(from, to, range);
}

/** Divides by a power of ten above 1, rounding half away from zero. */
export function divideRounded(value: Int, divisor: Int): Int {
  const half = divide(divisor, value < 0 ? -2 : 2);
  return divide(add(value, half), divisor);
}

export function roundHalfAway(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** The double nearest to 10^exponent, which `10 ** exponent` is not always. */
export function doublePowerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}

/** Keeps the integers in a range. Plain numbers are compared with plain numbers, which is much the faster. */
export function within({ min, max }: IntegerRange): (value: Int) => Int | undefined {
  const low = Number(min);
  const high = Number(max);
  return (value) => {
    if (typeof value === 'number') return value >= low && value <= high ? value : undefined;
    return value >= min && value <= max ? value : undefined;
  };
}

function toExact(from: LogicalType, to: LogicalType, range: IntegerRange): Conversion {
  const fit = within(range);
  const scale = scaleOf(to);
  if (from.id === 'VARCHAR') return textToExact(to, fit);
  if (from.id === 'BOOLEAN') return (value: boolean) => fit(value ? powerOfTen(scale) : 0);
  if (isFloatType(from)) return floatToExact(from, to, fit);
  const shift = scale - scaleOf(from);
  const factor = powerOfTen(Math.abs(shift));
  if (shift > 0) return (value: Int) => fit(multiply(value, factor));
  if (shift < 0) return (value: Int) => fit(divideRounded(value, factor));
  const source = rangeOf(from);
  return source && source.min >= range.min && source.max <= range.max ? unchanged : fit;
}

function textToExact(to: LogicalType, fit: (value: Int) => Int | undefined): Conversion {
  const scale = scaleOf(to);
  const narrowInteger = isIntegerType(to) && bitWidthOf(to) <= 64;
  const refusesMinus = narrowInteger && isUnsignedType(to);
  return (text: string) => {
    const value = parseScaled(text, scale) ?? (narrowInteger ? parseOtherBase(text) : undefined);
    if (value === 0 && refusesMinus && /^\s*-(?!0+$)/.test(text)) return undefined;
    return value === undefined ? undefined : fit(value);
  };
}

function floatToExact(from: LogicalType, to: LogicalType, fit: (value: Int) => Int | undefined): Conversion {
  if (to.id !== 'DECIMAL') {
    const lowest = Number(rangeOf(to)?.min);
    return (value: number) =>
      Number.isFinite(value) && value >= lowest ? fit(wholeToInt(roundHalfEven(value))) : undefined;
  }
  const factor = doublePowerOfTen(to.scale);
  const limit = doublePowerOfTen(to.width);
  const single = from.id === 'FLOAT';
  return (value: number) => {
    const scaled = roundHalfAway(value * factor);
    return Math.abs(scaled) < limit ? fit(wholeToInt(single ? Math.fround(scaled) : scaled)) : undefined;
  };
}

function toDouble(from: LogicalType): Conversion {
  if (from.id === 'VARCHAR') return parseDouble;
  if (from.id === 'FLOAT') return unchanged;
  return from.id === 'DECIMAL' ? decimalToDouble(from) : (value: Int) => Number(value);
}

/** Beyond 2^53, the whole part and the fraction are converted apart so that neither is rounded twice. */
function decimalToDouble({ scale }: DecimalType): (value: Int) => number {
  const divisor = doublePowerOfTen(scale);
  const unit = powerOfTen(scale);
  return (value) =>
    typeof value === 'number'
      ? value / divisor
      : Number(divide(value, unit)) + Number(remainder(value, unit)) / divisor;
}

function toFloat(from: LogicalType): Conversion {
  if (from.id === 'VARCHAR') {
    return (text: string) => {
      const value = parseDouble(text);
      return value === undefined ? undefined : Math.fround(value);
    };
  }
  if (from.id === 'DECIMAL') return decimalToFloat(from);
  return (value: Int) => {
    const wide = Number(value);
    const narrow = Math.fround(wide);
    return Number.isFinite(narrow) || !Number.isFinite(wide) ? narrow : undefined;
  };
}

function decimalToFloat({ scale }: DecimalType): Conversion {
  const { fround } = Math;
  const divisor = fround(doublePowerOfTen(scale));
  const unit = powerOfTen(scale);
  return (value: Int) => {
    if (Math.abs(Number(value)) <= FLOAT_EXACT_LIMIT) return fround(Number(value) / divisor);
    return fround(fround(Number(divide(value, unit))) + fround(fround(Number(remainder(value, unit))) / divisor));
  };
}

function toBignum(from: LogicalType): Conversion | undefined {
  if (from.id === 'VARCHAR') return parseBignum;
  if (isFloatType(from)) return (value: number) => (Number.isFinite(value) ? wholeToInt(Math.trunc(value)) : undefined);
  return isIntegerType(from) ? unchanged : undefined;
}
