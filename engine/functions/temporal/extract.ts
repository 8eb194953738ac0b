// Reading one part from a value of each temporal type.
import { SmewError } from '../../errors/error.js';
import {
  dayOfMonth,
  dayOfYear,
  isFiniteDate,
  isoWeekdayOf,
  isoWeekOf,
  isoYearOf,
  monthOf,
  weekdayOf,
  yearOf,
} from '../../temporal/calendar.js';
import { DAYS_PER_MONTH } from '../../temporal/interval.js';
import type { DatePart } from '../../temporal/part.js';
import {
  daysOf,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  timeOf,
} from '../../temporal/timestamp.js';
import { offsetOf, type TimeZone, toLocal } from '../../temporal/zone.js';
import { divide, remainder } from '../../types/integer.js';
import type { TypeId } from '../../types/logical-type.js';
import type { Int, Interval, TimeWithZone } from '../../types/value.js';

/** Gives NULL for an infinite value. */
export type Extractor = (value: never) => number | null;
type PartTable<From> = Partial<Record<DatePart, (value: From) => number>>;

const JULIAN_EPOCH = 2_440_588;

function quotient(value: number, divisor: number): number {
  return Math.trunc(value / divisor) + 0;
}

/** Centuries and millennia count from 1 in both directions. */
function ordinalPeriod(year: number, length: number): number {
  return year > 0 ? quotient(year - 1, length) + 1 : quotient(year, length) - 1;
}

const CALENDAR_PARTS: PartTable<number> = {
  year: yearOf,
  month: monthOf,
  day: dayOfMonth,
  quarter: (days) => ((monthOf(days) + 2) / 3) | 0,
  decade: (days) => quotient(yearOf(days), 10),
  century: (days) => ordinalPeriod(yearOf(days), 100),
  millennium: (days) => ordinalPeriod(yearOf(days), 1000),
  era: (days) => (yearOf(days) > 0 ? 1 : 0),
  dow: weekdayOf,
  isodow: isoWeekdayOf,
  doy: dayOfYear,
  week: isoWeekOf,
  isoyear: isoYearOf,
  yearweek: (days) => isoYearOf(days) * 100 + (isoYearOf(days) > 0 ? isoWeekOf(days) : -isoWeekOf(days)),
};

function yearOfEra(days: number): number {
  const year = yearOf(days);
  return year > 0 ? year : 1 - year;
}

/** As in DuckDB, the year of a TIMESTAMPTZ counts within its era. */
const ZONED_CALENDAR_PARTS: PartTable<number> = {
  ...CALENDAR_PARTS,
  year: yearOfEra,
  decade: (days) => quotient(yearOfEra(days), 10),
};

const CLOCK_PARTS: PartTable<number> = {
  hour: (micros) => quotient(micros, MICROS_PER_HOUR),
  minute: (micros) => (quotient(micros, MICROS_PER_MINUTE) % 60) + 0,
  second: (micros) => (quotient(micros, MICROS_PER_SECOND) % 60) + 0,
  millisecond: (micros) => quotient(micros % MICROS_PER_MINUTE, 1000),
  microsecond: (micros) => (micros % MICROS_PER_MINUTE) + 0,
};

const OFFSET_PARTS: PartTable<number> = {
  timezone: (offset) => offset,
  timezone_hour: (offset) => quotient(offset, 3600),
  timezone_minute: (offset) => (quotient(offset, 60) % 60) + 0,
};

const INTERVAL_PARTS: PartTable<Interval> = {
  millennium: ({ months }) => quotient(months, 12_000),
  century: ({ months }) => quotient(months, 1200),
  decade: ({ months }) => quotient(months, 120),
  year: ({ months }) => quotient(months, 12),
  quarter: ({ months }) => quotient(months % 12, 3) + 1,
  month: ({ months }) => (months % 12) + 0,
  day: ({ days }) => days,
  hour: ({ micros }) => Number(divide(micros, MICROS_PER_HOUR)),
  epoch: ({ months, days, micros }) =>
    (quotient(months, 12) * 365.25 + (months % 12) * DAYS_PER_MONTH + days) * SECONDS_PER_DAY +
    Number(micros) / MICROS_PER_SECOND,
};

function dateExtractor(part: DatePart): Extractor | undefined {
  const others: PartTable<number> = { epoch: (days) => days * SECONDS_PER_DAY, julian: (days) => days + JULIAN_EPOCH };
  const read = CALENDAR_PARTS[part] ?? others[part] ?? (CLOCK_PARTS[part] && ((): number => 0));
  return read && ((days: number) => (isFiniteDate(days) ? read(days) : null));
}

function timeExtractor(part: DatePart): ((micros: number) => number) | undefined {
  if (part === 'epoch') return (micros) => micros / MICROS_PER_SECOND;
  return CLOCK_PARTS[part] ?? (OFFSET_PARTS[part] && ((): number => 0));
}

function timestampExtractor(part: DatePart, calendar: PartTable<number>): (timestamp: Int) => number | null {
  const fromDays = calendar[part];
  if (fromDays) return (timestamp) => (isFiniteTimestamp(timestamp) ? fromDays(daysOf(timestamp)) : null);
  const fromTime = CLOCK_PARTS[part];
  if (fromTime) return (timestamp) => (isFiniteTimestamp(timestamp) ? fromTime(timeOf(timestamp)) : null);
  return (timestamp) => {
    if (!isFiniteTimestamp(timestamp)) return null;
    if (part === 'epoch') return Number(timestamp) / MICROS_PER_SECOND;
    return part === 'julian' ? daysOf(timestamp) + JULIAN_EPOCH + timeOf(timestamp) / MICROS_PER_DAY : 0;
  };
}

function instantExtractor(part: DatePart, zone: TimeZone): Extractor {
  const fromOffset = OFFSET_PARTS[part];
  if (fromOffset) return (instant: Int) => (isFiniteTimestamp(instant) ? fromOffset(offsetOf(zone, instant)) : null);
  const read = timestampExtractor(part, ZONED_CALENDAR_PARTS);
  return part === 'epoch' ? read : (instant: Int) => read(toLocal(zone, instant));
}

function findExtractor(part: DatePart, type: TypeId, zone: TimeZone): Extractor | undefined {
  const fromTime = timeExtractor(part);
  const fromOffset = OFFSET_PARTS[part];
  const fromClock = CLOCK_PARTS[part];
  switch (type) {
    case 'DATE':
      return dateExtractor(part);
    case 'TIME':
      return fromTime;
    case 'TIME_NS':
      return fromTime && ((nanos: number) => fromTime(Math.floor(nanos / 1000)));
    case 'TIMETZ':
      if (fromOffset) return (time: TimeWithZone) => fromOffset(time.offset);
      return fromTime && ((time: TimeWithZone) => fromTime(time.micros));
    case 'INTERVAL':
      return (
        INTERVAL_PARTS[part] ??
        (fromClock && (({ micros }: Interval) => fromClock(Number(remainder(micros, MICROS_PER_HOUR)))))
      );
    case 'TIMESTAMPTZ':
      return instantExtractor(part, zone);
    default:
      return timestampExtractor(part, CALENDAR_PARTS);
  }
}

export function isClockPart(part: DatePart): boolean {
  return CLOCK_PARTS[part] !== undefined;
}

export function missingPart(part: DatePart, type: TypeId): SmewError {
  return new SmewError('InvalidInput', `The part "${part}" does not apply to a value of type ${type}`);
}

/** A part that the type lacks is an error only once a value arrives, so that NULL still gives NULL. */
export function extractor(part: DatePart, type: TypeId, zone: TimeZone): Extractor {
  return (
    findExtractor(part, type, zone) ??
    (() => {
      throw missingPart(part, type);
    })
  );
}

export function hasPart(part: DatePart, type: TypeId, zone: TimeZone): boolean {
  return findExtractor(part, type, zone) !== undefined;
}
