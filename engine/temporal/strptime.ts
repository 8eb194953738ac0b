import { add, multiply, subtract } from '../types/integer.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Int } from '../types/value.js';
import { daysFromCivil, MONTH_NAMES, mondayOf, startOfIsoYear, tryDate, WEEKDAY_NAMES } from './calendar.js';
import { TimestampScanner } from './parse.js';
import { parsePattern, type Specifier } from './pattern.js';
import { isDigit, isSpace } from './scanner.js';
import { isFiniteTimestamp, MICROS_PER_SECOND, tryMidnight, tryTimestamp } from './timestamp.js';
import { findZone, type TimeZone, toInstant, zoneNamed } from './zone.js';

/** What the specifiers have read. A field that the format lacks keeps its default. */
class Fields {
  year = 1900;
  month = 1;
  day = 1;
  dayOfYear = 1;
  week = 1;
  /** Sunday is 0. */
  weekday = -1;
  isoYear = 1900;
  isoWeek = 1;
  isoWeekday = 1;
  hour = 0;
  minute = 0;
  second = 0;
  nanos = 0;
  /** 0 for AM and 1 for PM. */
  half = -1;
  offset: number | undefined;
  zone: TimeZone | undefined;
}

type NumericField = Exclude<keyof Fields, 'offset' | 'zone'>;
/** Reads one specifier's text into the fields, and says whether it was there. */
type Reader = (fields: Fields) => boolean;

const scanner = new TimestampScanner();

function numberReader(field: NumericField, width: number, min: number, max: number): Reader {
  return (fields) => {
    const value = scanner.number(width);
    fields[field] = value;
    return value >= min && value <= max;
  };
}

function fractionReader(width: number): Reader {
  return (fields) => {
    const start = scanner.position;
    fields.nanos = scanner.number(width) * 10 ** (9 - (scanner.position - start));
    return fields.nanos >= 0;
  };
}

function nameReader(names: readonly string[], length: number | undefined, field?: NumericField, first = 0): Reader {
  const words = names.map((name) => name.slice(0, length).toLowerCase());
  return (fields) => {
    const index = words.findIndex((word) => scanner.takeWord(word));
    if (field) fields[field] = first + index;
    return index >= 0;
  };
}

function readShortYear(fields: Fields): boolean {
  const year = scanner.number(2);
  fields.year = year + (year >= 69 ? 1900 : 2000);
  return year >= 0;
}

function readOffset(fields: Fields): boolean {
  fields.offset = scanner.take('Z') ? 0 : scanner.offset();
  return fields.offset !== undefined;
}

function readZone(fields: Fields): boolean {
  scanner.skipSpaces();
  fields.zone = findZone(scanner.zoneName());
  return fields.zone !== undefined;
}

/** A parser takes padded and unpadded numbers alike, so a specifier's dash makes no difference. */
type Letter = Exclude<Specifier, `-${string}`>;

const READERS: Readonly<Record<Letter, Reader>> = {
  a: nameReader(WEEKDAY_NAMES, 3),
  A: nameReader(WEEKDAY_NAMES, undefined),
  b: nameReader(MONTH_NAMES, 3, 'month', 1),
  B: nameReader(MONTH_NAMES, undefined, 'month', 1),
  p: nameReader(['AM', 'PM'], undefined, 'half'),
  w: numberReader('weekday', 1, 0, 6),
  u: numberReader('isoWeekday', 1, 1, 7),
  d: numberReader('day', 2, 1, 31),
  m: numberReader('month', 2, 1, 12),
  y: readShortYear,
  Y: numberReader('year', 4, 0, 9999),
  G: numberReader('isoYear', 4, 0, 9999),
  j: numberReader('dayOfYear', 3, 1, 366),
  U: numberReader('week', 2, 0, 53),
  W: numberReader('week', 2, 0, 53),
  V: numberReader('isoWeek', 2, 1, 53),
  H: numberReader('hour', 2, 0, 23),
  I: numberReader('hour', 2, 1, 12),
  M: numberReader('minute', 2, 0, 59),
  S: numberReader('second', 2, 0, 59),
  g: fractionReader(3),
  f: fractionReader(6),
  n: fractionReader(9),
  z: readOffset,
  Z: readZone,
};

/** Any run of white space in a literal stands for any other. */
function readLiteral(literal: string): boolean {
  for (let i = 0; i < literal.length; i++) {
    const code = literal.charCodeAt(i);
    if (!isSpace(code)) {
      if (scanner.peek() !== code) return false;
      scanner.position++;
    } else if (i === 0 || !isSpace(literal.charCodeAt(i - 1))) {
      if (!isSpace(scanner.peek())) return false;
      scanner.skipSpaces();
    }
  }
  return true;
}

type DayRule = (fields: Fields) => number | undefined;

function dayInWeek({ year, week, weekday }: Fields, firstWeekday: number): number {
  const newYear = daysFromCivil(year, 1, 1);
  const weekStart = mondayOf(newYear) + firstWeekday - 1;
  const weekZero = weekStart >= newYear ? weekStart - 7 : weekStart;
  return weekZero + 7 * week + (weekday < 0 ? 0 : (weekday + 7 - firstWeekday) % 7);
}

/** How a format's specifiers settle the day. Those that contradict each other settle none. */
function dayRule(letters: readonly Letter[]): DayRule {
  const count = (wanted: string): number => letters.filter((letter) => wanted.includes(letter)).length;
  const civil: DayRule = ({ year, month, day }) => tryDate(year, month, day);
  if (count('u') > 1) return () => undefined;
  if (count('dm') > 0) return civil;
  if (count('UWjV') > 1 || count('G') > 1 || (count('G') > 0 && count('UWj') > 0)) return () => undefined;
  if (count('j') > 0) return ({ year, dayOfYear }) => daysFromCivil(year, 1, dayOfYear);
  if (count('UW') > 0) {
    const firstWeekday = count('W');
    return (fields) => dayInWeek(fields, firstWeekday);
  }
  if (count('Yy') > 0) return /[Yy].*V/.test(letters.join('')) ? () => undefined : civil;
  if (count('GV') === 0) return civil;
  return ({ isoYear, isoWeek, isoWeekday }) => startOfIsoYear(isoYear) + (isoWeek - 1) * 7 + isoWeekday - 1;
}

function toValue(days: number, fields: Fields, type: LogicalType, zone: TimeZone): Int | undefined {
  if (fields.half >= 0 && fields.hour > 12) return undefined;
  if (type.id === 'DATE') return days;
  const inNanos = type.id === 'TIMESTAMP_NS';
  const hour = fields.half < 0 ? fields.hour : (fields.hour % 12) + 12 * fields.half;
  const fraction = inNanos ? 0 : Math.round(fields.nanos / 1000);
  const local = tryTimestamp(days, (hour * 3600 + fields.minute * 60 + fields.second) * MICROS_PER_SECOND + fraction);
  if (local === undefined) return undefined;
  const micros =
    fields.offset === undefined
      ? toInstant(fields.zone ?? zone, local)
      : subtract(local, fields.offset * MICROS_PER_SECOND);
  const value = inNanos ? add(multiply(micros, 1000), fields.nanos) : micros;
  return isFiniteTimestamp(value) ? value : undefined;
}

function readSpecial(type: LogicalType): Int | undefined {
  const start = scanner.position;
  const date = isDigit(scanner.peek()) ? undefined : scanner.specialDate();
  if (date !== undefined) return type.id === 'DATE' ? date : tryMidnight(date);
  scanner.position = start;
  return undefined;
}

/** The type that strptime gives for a format: it has a zone, or nanoseconds, where the format reads them. */
export function strptimeType(formats: readonly string[]): 'TIMESTAMP' | 'TIMESTAMP_NS' | 'TIMESTAMPTZ' {
  const specifiers = formats.flatMap((format) => parsePattern(format).specifiers);
  if (specifiers.includes('z') || specifiers.includes('Z')) return 'TIMESTAMPTZ';
  return specifiers.includes('n') ? 'TIMESTAMP_NS' : 'TIMESTAMP';
}

/**
 * Reads text in a strptime format as a DATE, TIMESTAMP, TIMESTAMP_NS or TIMESTAMPTZ, giving `undefined` for text that
 * does not match. Raises InvalidInput for a bad format.
 */
export function strptimeParser(
  format: string,
  type: LogicalType,
  timeZone?: string,
): (text: string) => Int | undefined {
  const { literals, specifiers } = parsePattern(format);
  const letters = specifiers.map((specifier) => specifier.slice(-1) as Letter);
  const readers = letters.map((letter) => READERS[letter]);
  const dayOf = dayRule(letters);
  const zone = zoneNamed(type.id === 'TIMESTAMPTZ' ? timeZone : 'UTC');
  return (text) => {
    scanner.reset(text).skipSpaces();
    const special = readSpecial(type);
    if (special !== undefined) return special;
    const fields = new Fields();
    for (let i = 0; i < readers.length; i++) {
      if (!readLiteral(literals[i]) || !readers[i](fields)) return undefined;
    }
    const days = readLiteral(literals[readers.length]) && scanner.finish() ? dayOf(fields) : undefined;
    return days === undefined ? undefined : toValue(days, fields, type, zone);
  };
}
