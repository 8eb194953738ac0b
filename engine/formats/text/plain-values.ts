// Parsers of the commonest spellings, straight from bytes. Each gives NaN for any other, which is then read as a string.
import { daysFromCivil, daysInMonth } from '../../temporal/calendar.js';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;

/** A double holds any number of this many digits exactly. */
export const SAFE_DIGITS = 15;
const LONGEST_DIGITS = 18;
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** A number with no more than `scale` digits after its point and no leading zero, times 10^scale. */
export function plainScaled(bytes: Uint8Array, start: number, end: number, point: number, scale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let value = 0;
  let at = first;
  for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
  const whole = at - first;
  if (whole === 0 || whole + scale > SAFE_DIGITS || (whole > 1 && bytes[first] === ZERO)) return NaN;
  let padding = scale;
  if (at < end) {
    padding -= end - at - 1;
    if (bytes[at++] !== point || padding < 0 || at === end) return NaN;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
    if (at < end) return NaN;
  }
  return first === start ? value * POWERS[padding] : 0 - value * POWERS[padding];
}

/** The double for a number without exponent or leading zero, if it gives the same digits back. */
export function plainDouble(bytes: Uint8Array, start: number, end: number, point: number, mostScale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let value = 0;
  let at = first;
  for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
  if (at === first || (at - first > 1 && bytes[first] === ZERO)) return NaN;
  let scale = 0;
  if (at < end) {
    scale = end - at - 1;
    if (bytes[at++] !== point || scale === 0 || scale > mostScale || scale >= POWERS.length) return NaN;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit;
    if (at < end) return NaN;
  }
  if (value < 1e15) value /= POWERS[scale];
  else value = value < POWERS[LONGEST_DIGITS] && scale > 0 ? longDouble(bytes, first, end, POWERS[scale]) : NaN;
  return first === start ? value : -value;
}

/** What rounding took from `a * b`, exactly (Dekker's product). */
function productError(a: number, b: number): number {
  const splitA = a * 134217729;
  const splitB = b * 134217729;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** Divides 16 to 18 digits, held exactly as the sum of two doubles, and corrects the quotient by its remainder. */
function longDouble(bytes: Uint8Array, start: number, end: number, divisor: number): number {
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    if (head < 1e14) head = head * 10 + digit;
    else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits]) + tail;
  const estimate = high / divisor;
  const correction = (high - estimate * divisor - productError(estimate, divisor) + low) / divisor;
  const value = estimate + correction * (1 + 1e-9);
  const isNearTie = value !== estimate + correction * (1 - 1e-9);
  const remainder = high - value * divisor - productError(value, divisor) + low;
  return isNearTie || Math.abs(remainder) >= 0.499 ? NaN : value;
}

/** -1 unless both bytes are digits. */
function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const units = bytes[at + 1] - ZERO;
  return tens >>> 0 <= 9 && units >>> 0 <= 9 ? tens * 10 + units : -1;
}

/** The ten bytes YYYY-MM-DD, as days. */
export function plainDate(bytes: Uint8Array, start: number): number {
  const century = twoDigits(bytes, start);
  const year = twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  if ((century | year) < 0 || month < 1 || month > 12 || day < 1) return NaN;
  if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  if (day > 28 && day > daysInMonth(century * 100 + year, month)) return NaN;
  return daysFromCivil(century * 100 + year, month, day);
}

/** YYYY-MM-DD HH:MM:SS[.ffffff], with a space or a T, as microseconds where those are a safe integer. */
export function plainTimestamp(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length < 19 || length > 26 || (bytes[start + 10] !== 0x20 && bytes[start + 10] !== 0x54)) return NaN;
  const hour = twoDigits(bytes, start + 11);
  const minute = twoDigits(bytes, start + 14);
  const second = twoDigits(bytes, start + 17);
  if (hour >>> 0 > 23 || minute >>> 0 > 59 || second >>> 0 > 59) return NaN;
  if (bytes[start + 13] !== COLON || bytes[start + 16] !== COLON) return NaN;
  if (length > 19 && (bytes[start + 19] !== POINT || length === 20)) return NaN;
  let fraction = 0;
  for (let at = start + 20; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    fraction = fraction * 10 + digit;
  }
  const seconds = plainDate(bytes, start) * 86_400 + hour * 3600 + minute * 60 + second;
  return Math.abs(seconds) < 9e9 ? seconds * 1e6 + fraction * POWERS[26 - length] : NaN;
}
