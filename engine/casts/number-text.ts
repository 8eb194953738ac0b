// Numbers to and from text.
import { toInt } from '../types/integer.js';
import type { Int } from '../types/value.js';

const DIGITS = String.raw`\d+(?:_\d+)*`;
const SPACE = String.raw`[ \t-\r]*`;
const NUMBER = new RegExp(
  String.raw`^${SPACE}([+-]?)(?=\.?\d)(${DIGITS})?(?:\.(${DIGITS})?)?(?:[eE]([+-]?${DIGITS}))?${SPACE}$`,
);
const NOT_FINITE = new RegExp(`^${SPACE}([+-]?)(?:(nan)|inf|infinity)${SPACE}$`, 'i');
const OTHER_BASE = new RegExp(`^${SPACE}(0x[0-9a-f]+(?:_[0-9a-f]+)*|0b[01]+(?:_[01]+)*)$`, 'i');

/** A double holds any number of this many digits exactly. */
const SAFE_DIGITS = 15;
/** No fixed-width type has more digits than this. */
const MAX_DIGITS = 39;
const MAX_EXPONENT = 2 ** 15;
/** This many digits tell any two FLOATs apart. */
const FLOAT_DIGITS = 9;
const SMALLEST_NORMAL_FLOAT = 2 ** -126;
const POWERS = Array.from({ length: SAFE_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** The number times 10^scale, rounded half away from zero; `undefined` if it is no number or too large for any type. */
export function parseScaled(text: string, scale: number): Int | undefined {
  return parsePlain(text, scale) ?? parseAnyForm(text, scale);
}

/** The usual case, without allocation: a sign, a few digits and perhaps a point. */
function parsePlain(text: string, scale: number): number | undefined {
  const start = text.length > 0 && text.charCodeAt(0) === MINUS ? 1 : 0;
  let value = 0;
  let digits = 0;
  /** The places after the point that are still to be filled; negative once digits are being dropped. */
  let padding = scale;
  let afterPoint = false;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === POINT && !afterPoint) afterPoint = true;
    else if (code < ZERO || code > ZERO + 9) return undefined;
    else if (!afterPoint || --padding >= 0) {
      value = value * 10 + (code - ZERO);
      digits++;
    } else if (padding === -1 && code >= ZERO + 5) value++;
  }
  padding = Math.max(padding, 0);
  if (digits === 0 || digits + padding > SAFE_DIGITS) return undefined;
  return start === 1 ? 0 - value * POWERS[padding] : value * POWERS[padding];
}

function parseAnyForm(text: string, scale: number): Int | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [whole, fraction, exponent] = match.slice(2).map((part) => part?.replaceAll('_', '') ?? '');
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const digits = (whole + fraction).replace(/^0+/, '');
  if (digits === '') return 0;
  const kept = digits.length + Number(exponent) + scale - fraction.length;
  if (kept > MAX_DIGITS) return undefined;
  if (kept < 0) return 0;
  const magnitude = BigInt(digits.slice(0, kept).padEnd(kept, '0')) + (digits.charAt(kept) >= '5' ? 1n : 0n);
  return toInt(match[1] === '-' ? -magnitude : magnitude);
}

/** Reads `0x1F` and `0b101`. */
export function parseOtherBase(text: string): Int | undefined {
  const match = OTHER_BASE.exec(text);
  return match ? toInt(BigInt(match[1].replaceAll('_', ''))) : undefined;
}

/** Reads an integer of any length, dropping a fraction. */
export function parseBignum(text: string): Int | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.\d*)?$/.exec(text);
  return match ? toInt(match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2])) : undefined;
}

export function parseDouble(text: string): number | undefined {
  // A few digits and a power of ten are both exact, so their quotient is rounded correctly.
  const point = text.length <= SAFE_DIGITS + 2 ? text.indexOf('.') : 0;
  const places = point < 0 ? 0 : text.length - point - 1;
  const digits = places <= SAFE_DIGITS ? parsePlain(text, places) : undefined;
  if (digits) return digits / POWERS[places];
  if (NUMBER.test(text)) {
    const value = Number(text);
    return Number.isNaN(value) ? Number(text.replaceAll('_', '')) : value;
  }
  const match = NOT_FINITE.exec(text);
  if (!match) return undefined;
  return match[2] ? NaN : match[1] === '-' ? -Infinity : Infinity;
}

export function formatDecimal(unscaled: Int, width: number, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(width > scale ? scale + 1 : scale, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The shortest text that reads back as the same DOUBLE. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e16) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (Number.isNaN(value)) return 'nan';
  if (size === Infinity) return value < 0 ? '-inf' : 'inf';
  return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
}

/** The shortest text that reads back as the same FLOAT. */
export function formatFloat(value: number): string {
  return formatDouble(shortestOfFloat(value));
}

/**
 * The double with the fewest decimal digits that rounds to a FLOAT: 0.1 for 0.10000000149011612. Where the choice
 * would rest on a tie, DuckDB shows the FLOAT's exact value, and so does this.
 */
export function shortestOfFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  // Fewer digits than a FLOAT always keeps show up as trailing zeros.
  let precision = Math.abs(value) < SMALLEST_NORMAL_FLOAT ? 1 : 6;
  while (precision < FLOAT_DIGITS && Math.fround(Number(value.toPrecision(precision))) !== value) precision++;
  const shortest = Number(value.toPrecision(precision));
  const mirrored = 2 * shortest - value;
  const betweenFloats = Math.fround(mirrored) === mirrored;
  const longer = value.toExponential(precision);
  const betweenDecimals = longer.includes('5e') && Number(longer) === value;
  return betweenFloats || betweenDecimals ? value : shortest;
}
