// Dates, times and timestamps from their ISO-like text. Each parser gives `undefined` for text that does not convert.
// A `strict` parser, as file readers use to detect types, takes nothing but the value and white space.
import { add, multiply, subtract } from '../types/integer.js';
import type { Int, TimeWithZone } from '../types/value.js';
import { INFINITE_DATE, tryDate } from './calendar.js';
import { isDigit, isSpace, Scanner } from './scanner.js';
import {
  isFiniteTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  timeOf,
  tryMidnight,
  tryTimestamp,
} from './timestamp.js';
import { findZone, type TimeZone, toInstant, UTC } from './zone.js';

export const MAX_OFFSET_SECONDS = 16 * 3600 - 1;
const DATE_SEPARATORS = new Set([...' -/\\'].map((character) => character.charCodeAt(0)));
const DASH = 45;

/** Reads the parts of a timestamp. What does not fit a method's result is left in the fields. */
export class TimestampScanner extends Scanner {
  /** The nanoseconds beyond the last microsecond read. */
  nanos = 0;
  /** The offset that followed the last timestamp, or else the zone's name. */
  utcOffset: number | undefined;
  zone = '';

  /** Reads 'infinity', '-infinity' or 'epoch' as a date, if that is all there is. */
  specialDate(): number | undefined {
    const sign = this.take('-') ? -1 : 1;
    if (this.takeWord('infinity') || this.takeWord('inf')) return this.finish() ? sign * INFINITE_DATE : undefined;
    return this.takeWord('epoch') && this.finish() ? 0 : undefined;
  }

  date(strict: boolean): number | undefined {
    this.skipSpaces();
    const start = this.position;
    const negative = this.take('-');
    let year = this.number(Infinity);
    if (year < 0) {
      this.position = start;
      return this.specialDate();
    }
    if (strict && this.position - start < 2) return undefined;
    const separator = this.peek();
    if (separator !== DASH && !DATE_SEPARATORS.has(separator)) return undefined;
    this.position++;
    const month = this.number(2);
    if (this.peek() !== separator) return undefined;
    this.position++;
    const day = this.number(2);
    if (isSpace(this.peek()) && this.text[this.position + 1] === '(') {
      this.position++;
      if (!this.takeWord('(bc)')) this.position--;
      else if (negative || year === 0) return undefined;
      else year = 1 - year;
    }
    return isDigit(this.peek()) ? undefined : tryDate(negative ? -year : year, month, day);
  }

  /** Reads H:M[:S[.fraction]] as microseconds. The hours may run to nine digits, as in an interval. */
  clock(strict: boolean): Int | undefined {
    this.nanos = 0;
    this.skipSpaces();
    const hours = this.number(9);
    if (hours < 0 || !this.take(':')) return undefined;
    const start = this.position;
    const minutes = this.atEnd() && !strict ? 0 : this.number(2);
    let seconds = 0;
    if (!this.atEnd() || (strict && this.position !== start + 2)) {
      if (!this.take(':')) return undefined;
      seconds = this.atEnd() && !strict ? 0 : this.number(2);
    }
    if (minutes < 0 || minutes > 59 || seconds < 0 || seconds > 59) return undefined;
    const nanos = this.take('.') ? this.fraction() : 0;
    this.nanos = nanos % 1000;
    return add(multiply(hours * 3600 + minutes * 60 + seconds, MICROS_PER_SECOND), (nanos / 1000) | 0);
  }

  /** Reads all of the text as a timestamp, and gives it as written: before any offset or zone is applied. */
  timestamp(): Int | undefined {
    this.nanos = 0;
    this.utcOffset = undefined;
    this.zone = '';
    const days = this.date(false);
    if (days === undefined) return undefined;
    if (this.atEnd()) return tryMidnight(days);
    if (!this.take(' ')) this.take('T');
    const micros = this.clock(false);
    if (typeof micros !== 'number' || micros > MICROS_PER_DAY) return undefined;
    if (!this.atEnd()) {
      this.utcOffset = this.take('Z') ? 0 : this.offset();
      if (this.utcOffset === undefined && this.take(' ')) this.zone = this.zoneName();
      if (!this.finish()) return undefined;
    }
    return tryTimestamp(days, micros);
  }
}

const scanner = new TimestampScanner();

function finite(timestamp: Int): Int | undefined {
  return isFiniteTimestamp(timestamp) ? timestamp : undefined;
}

export function parseDate(text: string, strict = false): number | undefined {
  const days = scanner.reset(text).date(strict);
  return strict && !scanner.finish() ? undefined : days;
}

/** Drops an offset, and refuses any zone but UTC. */
export function parseTimestamp(text: string): Int | undefined {
  const timestamp = scanner.reset(text).timestamp();
  return scanner.zone === '' || scanner.zone.toUpperCase() === 'UTC' ? timestamp : undefined;
}

/** Whether the text is a timestamp with an offset or a zone of its own. */
export function hasTimeZone(text: string): boolean {
  return scanner.reset(text).timestamp() !== undefined && (scanner.utcOffset !== undefined || scanner.zone !== '');
}

/** The instant that the text names. Without an offset or zone of its own, it is a time in `zone`. */
export function parseInstant(text: string, zone: TimeZone): Int | undefined {
  const local = scanner.reset(text).timestamp();
  if (local === undefined || !isFiniteTimestamp(local)) return local;
  if (scanner.utcOffset !== undefined) return finite(subtract(local, scanner.utcOffset * MICROS_PER_SECOND));
  const named = scanner.zone === '' ? zone : findZone(scanner.zone);
  return named && finite(toInstant(named, local));
}

export function parseTimestampNanos(text: string): Int | undefined {
  const micros = parseInstant(text, UTC);
  if (micros === undefined || !isFiniteTimestamp(micros)) return micros;
  return finite(add(multiply(micros, 1000), scanner.nanos));
}

export function parseTime(text: string, strict = false): number | undefined {
  const micros = scanner.reset(text).clock(strict);
  if (micros !== undefined) {
    return micros <= MICROS_PER_DAY && (!strict || scanner.finish()) ? Number(micros) : undefined;
  }
  const timestamp = strict ? undefined : parseTimestamp(text);
  return timestamp !== undefined && isFiniteTimestamp(timestamp) ? timeOf(timestamp) : undefined;
}

export function parseTimeNanos(text: string): number | undefined {
  const micros = parseTime(text);
  if (micros === undefined) return undefined;
  const nanos = micros * 1000 + scanner.nanos;
  return nanos <= MICROS_PER_DAY * 1000 ? nanos : undefined;
}

/** A time without an offset takes the one that `zone` has now. */
export function parseTimeWithZone(text: string, zone: TimeZone): TimeWithZone | undefined {
  const micros = scanner.reset(text).clock(false);
  if (micros === undefined) {
    const instant = parseInstant(text, UTC);
    return instant !== undefined && isFiniteTimestamp(instant) ? { micros: timeOf(instant), offset: 0 } : undefined;
  }
  const offset = scanner.finish() ? zone.offsetAt(Date.now() / 1000) : scanner.offset();
  if (offset === undefined || Math.abs(offset) > MAX_OFFSET_SECONDS || micros > MICROS_PER_DAY) return undefined;
  return { micros: Number(micros), offset };
}
