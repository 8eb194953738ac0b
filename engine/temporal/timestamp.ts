// Timestamps as microseconds since 1970. Those from 1685 to 2255 are plain numbers, and take the fast branches.
import { SmewError } from '../errors/error.js';
import { add, divide, MAX_SAFE, multiply, remainder, subtract } from '../types/integer.js';
import type { Int } from '../types/value.js';
import { INFINITE_DATE, isFiniteDate } from './calendar.js';

export const MICROS_PER_MILLISECOND = 1000;
export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60_000_000;
export const MICROS_PER_HOUR = 3_600_000_000;
export const MICROS_PER_DAY = 86_400_000_000;
export const SECONDS_PER_DAY = 86_400;
export const INFINITE_TIMESTAMP = 0x7fffffffffffffffn;
const NEGATIVE_INFINITE_TIMESTAMP = -INFINITE_TIMESTAMP;
/** 290309-12-22 BC, the first day that 64 bits hold in full. */
const FIRST_MIDNIGHT = -9_223_372_022_400_000_000n;

export function isFiniteTimestamp(timestamp: Int): boolean {
  return typeof timestamp === 'number' || (timestamp < INFINITE_TIMESTAMP && timestamp > NEGATIVE_INFINITE_TIMESTAMP);
}

/** Whether a count of microseconds is a finite TIMESTAMP. */
export function isInRange(timestamp: Int): boolean {
  return typeof timestamp === 'number' || (timestamp >= FIRST_MIDNIGHT && timestamp < INFINITE_TIMESTAMP);
}

/** Rounds down. The divisor is positive. */
export function floorDivide(value: Int, divisor: Int): Int {
  if (typeof value === 'number' && typeof divisor === 'number') return Math.floor(value / divisor);
  return subtract(divide(value, divisor), remainder(value, divisor) < 0 ? 1 : 0);
}

/** Rounds to the nearest, and halves away from zero. The divisor is positive and even. */
export function roundDivide(value: Int, divisor: number): Int {
  return divide(add(value, value < 0 ? -divisor / 2 : divisor / 2), divisor);
}

export function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** The day of a finite timestamp. */
export function daysOf(timestamp: Int): number {
  if (typeof timestamp === 'number') return Math.floor(timestamp / MICROS_PER_DAY);
  return Number(floorDivide(timestamp, MICROS_PER_DAY));
}

/** The microseconds since midnight of a finite timestamp. */
export function timeOf(timestamp: Int): number {
  if (typeof timestamp === 'number') return timestamp - Math.floor(timestamp / MICROS_PER_DAY) * MICROS_PER_DAY;
  return (Number(remainder(timestamp, MICROS_PER_DAY)) + MICROS_PER_DAY) % MICROS_PER_DAY;
}

/** The microseconds since 1970, whether or not a TIMESTAMP can hold them. */
export function combine(days: number, micros: number): Int {
  const midnight = days * MICROS_PER_DAY;
  if (Math.abs(midnight) + Math.abs(micros) <= MAX_SAFE) return midnight + micros;
  return add(multiply(days, MICROS_PER_DAY), micros);
}

/** The timestamp, or `undefined` when it is out of range. */
export function tryTimestamp(days: number, micros: number): Int | undefined {
  const timestamp = combine(days, micros);
  return isInRange(timestamp) ? timestamp : undefined;
}

/** Passes the result of a calculation that must be a finite timestamp. */
export function checkedTimestamp(timestamp: Int | undefined): Int {
  if (timestamp !== undefined && isInRange(timestamp)) return timestamp;
  throw new SmewError('Conversion', 'Timestamp out of range: it must lie between 290309 BC and the year 294247');
}

/** Midnight of a date, infinities included, or `undefined` when it is out of range. */
export function tryMidnight(date: number): Int | undefined {
  if (isFiniteDate(date)) return tryTimestamp(date, 0);
  return date > 0 ? INFINITE_TIMESTAMP : NEGATIVE_INFINITE_TIMESTAMP;
}

export function midnightOf(date: number): Int {
  return tryMidnight(date) ?? checkedTimestamp(undefined);
}

/** The date of a timestamp, infinities included. */
export function dateOf(timestamp: Int): number {
  if (isFiniteTimestamp(timestamp)) return daysOf(timestamp);
  return timestamp > 0 ? INFINITE_DATE : -INFINITE_DATE;
}
