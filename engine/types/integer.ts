import type { IntegerTypeId } from './logical-type.js';
import type { Int } from './value.js';

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const MAX_SAFE_BIGINT = BigInt(MAX_SAFE);

/** The one form of an integer: see `Int`. */
export function toInt(value: bigint): Int {
  return value <= MAX_SAFE_BIGINT && value >= -MAX_SAFE_BIGINT ? Number(value) : value;
}

/** The `Int` equal to a finite double that has no fraction. */
export function wholeToInt(value: number): Int {
  return Math.abs(value) <= MAX_SAFE ? value + 0 : BigInt(value);
}

export function add(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return toInt(BigInt(a) + BigInt(b));
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX_SAFE) return a - b;
  return toInt(BigInt(a) - BigInt(b));
}

export function multiply(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  return toInt(BigInt(a) * BigInt(b));
}

export function negate(a: Int): Int {
  return typeof a === 'number' ? 0 - a : -a;
}

/** Rounds towards zero. The divisor is not zero. */
export function divide(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return toInt(BigInt(a) / BigInt(b));
}

/** Has the sign of `a`. The divisor is not zero. */
export function remainder(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return toInt(BigInt(a) % BigInt(b));
}

const POWERS_OF_TEN = Array.from({ length: 77 }, (_, exponent) => toInt(10n ** BigInt(exponent)));

export function powerOfTen(exponent: number): Int {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

export interface IntegerRange {
  readonly min: Int;
  readonly max: Int;
}

function signed(bits: bigint): IntegerRange {
  return { min: toInt(-(1n << (bits - 1n))), max: toInt((1n << (bits - 1n)) - 1n) };
}

function unsigned(bits: bigint): IntegerRange {
  return { min: 0, max: toInt((1n << bits) - 1n) };
}

export const INTEGER_RANGES: Readonly<Record<IntegerTypeId, IntegerRange>> = {
  TINYINT: signed(8n),
  SMALLINT: signed(16n),
  INTEGER: signed(32n),
  BIGINT: signed(64n),
  HUGEINT: signed(128n),
  UTINYINT: unsigned(8n),
  USMALLINT: unsigned(16n),
  UINTEGER: unsigned(32n),
  UBIGINT: unsigned(64n),
  UHUGEINT: unsigned(128n),
};
