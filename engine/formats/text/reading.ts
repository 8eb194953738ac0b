import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { hasTimeZone, parseDate, parseTime } from '../../temporal/parse.js';
import { strptimeParser } from '../../temporal/strptime.js';
import { type LogicalType, TIMESTAMP, TIMESTAMPTZ, VARCHAR } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import { isNumericType } from '../../types/traits.js';
import type { Value } from '../../types/value.js';

/** How the text of a column becomes values. It is plain data. */
export interface Reading {
  readonly type: LogicalType;
  /** Nobody asked for the type, so it takes only text of which it loses nothing. Otherwise text is cast. */
  readonly isDetected?: boolean;
  /** Formats of strptime, tried in turn. */
  readonly formats?: readonly string[];
  /** The decimal mark, when it is not a point. */
  readonly decimal?: string;
  readonly thousands?: string;
  /** The marks between thousands must be where they belong. */
  readonly checksGroups?: boolean;
  /** A TIMESTAMP may have an offset, and is then the time in UTC. */
  readonly isInUtc?: boolean;
}

/** Gives `undefined` for text that does not fit. */
export type TextParser = (text: string) => Value | undefined;

export function textParser(reading: Reading, timeZone: string): TextParser {
  const { type, isDetected, formats } = reading;
  if (formats) {
    const parse = formatsParser(reading, formats, timeZone);
    return type.id === 'DATE' ? remembering(parse) : parse;
  }
  if (reading.isInUtc) return textParser({ type: TIMESTAMPTZ, isDetected }, 'UTC');
  const cast = castParser(type, timeZone);
  if (isNumericType(type)) return numberParser(reading, cast);
  if (!isDetected) return cast;
  const fits = detectedForm(type);
  return (text) => (fits(text.trim()) ? cast(text.trim()) : undefined);
}

const MOST_REMEMBERED = 1 << 14;

/** A column's dates repeat. */
function remembering(parse: TextParser): TextParser {
  const known = new Map<string, Value>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    const value = parse(text);
    if (value !== undefined && known.size < MOST_REMEMBERED) known.set(text, value);
    return value;
  };
}

/** A lenient cast is quick to fail, but would put NULL in place of a bad part of a nested value. */
function castParser(type: LogicalType, timeZone: string): TextParser {
  const hasParts = ['LIST', 'ARRAY', 'STRUCT', 'MAP', 'UNION'].includes(type.id);
  const cast = castFunction(VARCHAR, type, { timeZone, lenient: !hasParts });
  if (!hasParts) return (text) => cast(text) ?? undefined;
  return (text) => {
    try {
      return cast(text);
    } catch (error) {
      if (error instanceof SmewError && error.kind !== 'Internal') return undefined;
      throw error;
    }
  };
}

const ISO_DAY = /^(\d{4,}[-/ ]\d\d?[-/ ]\d\d?(?!\d)|-?infinity$)/i;
const BEYOND_MICROSECONDS = /\.\d{6}\d*[1-9]/;
const BEYOND_NANOSECONDS = /\.\d{9}\d*[1-9]/;

function detectedForm({ id }: LogicalType): (text: string) => boolean {
  switch (id) {
    case 'BOOLEAN':
      return (text) => /^(t|f|true|false|yes|no)$/i.test(text);
    case 'UUID':
      return (text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
    case 'DATE':
      return (text) => ISO_DAY.test(text) && parseDate(text, true) !== undefined;
    case 'TIME':
      return (text) => parseTime(text, true) !== undefined && !BEYOND_MICROSECONDS.test(text);
    case 'TIMESTAMP':
      return (text) => ISO_DAY.test(text) && !BEYOND_MICROSECONDS.test(text) && !hasOffset(text);
    case 'TIMESTAMP_NS':
      return (text) => ISO_DAY.test(text) && !BEYOND_NANOSECONDS.test(text) && !hasOffset(text);
    case 'TIMESTAMPTZ':
      return (text) => ISO_DAY.test(text) && !BEYOND_MICROSECONDS.test(text);
    default:
      return () => true;
  }
}

function hasOffset(text: string): boolean {
  return text.length > 10 && hasTimeZone(text);
}

function formatsParser({ type, isDetected }: Reading, formats: readonly string[], timeZone: string): TextParser {
  const isDirect = ['DATE', 'TIMESTAMP', 'TIMESTAMP_NS', 'TIMESTAMPTZ'].includes(type.id);
  const parsers = formats.map((format) => strptimeParser(format, isDirect ? type : TIMESTAMP, timeZone));
  const finish = castFunction(isDirect ? type : TIMESTAMP, type);
  const guard = isDetected ? yearGuard(formats[0]) : undefined;
  return (text) => {
    if (guard && !guard.test(text)) return undefined;
    for (const parse of parsers) {
      const value = parse(text);
      if (value !== undefined) return finish(value);
    }
    return undefined;
  };
}

/** strptime takes a year of any length, which would make a date of the version number 1.2.3. */
function yearGuard(format: string): RegExp {
  if (format.includes('%Y')) return format.startsWith('%Y') ? /^\s*\d{4}/ : /\d{4}(?![\d.])/;
  if (/^%.\/%.\/%y/.test(format)) return /^\s*\d\d?\/\d\d?\/\d\d/;
  return /^\s*\d\d\D\d\d\D\d\d/;
}

const WHOLE_NUMBER = /^-?(0|[1-9]\d*)$/;
const PLAIN_NUMBER = /^-?(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?$/;
const REAL_NUMBER = /^-?(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;

function numberParser(
  { type, isDetected, decimal = '.', thousands, checksGroups }: Reading,
  cast: TextParser,
): TextParser {
  const toPlain = plainNumber(decimal, thousands, checksGroups);
  if (!isDetected) {
    return (text) => {
      const plain = toPlain(text);
      return plain === undefined ? undefined : cast(plain);
    };
  }
  const fits = exactForm(type);
  return (text) => {
    const plain = toPlain(text.trim());
    return plain !== undefined && fits(plain) ? cast(plain) : undefined;
  };
}

/** The same number with a point and without groups. */
function plainNumber(
  decimal: string,
  thousands: string | undefined,
  checksGroups?: boolean,
): (text: string) => string | undefined {
  const separator = thousands === ' ' ? '[ \u00a0\u202f]' : `[${thousands?.replace(/[\\\]^]/, '\\$&') ?? ''}]`;
  const separators = new RegExp(separator, 'g');
  const grouped = new RegExp(`^-?[1-9]\\d{0,2}(${separator}\\d{2,3})*${separator}\\d{3}(?!\\d|.*${separator})`);
  return (text) => {
    const bare = thousands ? text.replace(separators, '') : text;
    if (checksGroups && bare !== text && !grouped.test(text)) return undefined;
    if (decimal === '.') return bare;
    return bare.includes('.') ? undefined : bare.replace(decimal, '.');
  };
}

function exactForm(type: LogicalType): (text: string) => boolean {
  if (isIntegerType(type)) return (text) => WHOLE_NUMBER.test(text);
  if (type.id === 'DECIMAL') return (text) => PLAIN_NUMBER.test(text) && scaleOfText(text) <= type.scale;
  return (text) => isFaithful(text, type.id === 'FLOAT' ? Math.fround(Number(text)) : Number(text));
}

export function scaleOfText(text: string): number {
  return /[.,](\d*)\s*$/.exec(text)?.[1].length ?? 0;
}

const MOST_PRINTED_DIGITS = 100;

/** Whether a float, printed to as many digits as the text has, gives those digits back. */
export function isFaithful(text: string, value: number): boolean {
  const match = REAL_NUMBER.exec(text);
  if (!match) return NOT_FINITE.test(text);
  const digits = `${match[1] ?? ''}${match[2] ?? ''}`.replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  if (length === 0) return true;
  if (!Number.isFinite(value) || length > MOST_PRINTED_DIGITS) return false;
  const gives = (printed: string): boolean => printed.replace(/[-.]|e.*/g, '') === digits.slice(0, length);
  return gives(value.toExponential(length - 1)) || gives(value.toExponential());
}
