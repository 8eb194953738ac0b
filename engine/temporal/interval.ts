import { SmewError } from '../errors/error.js';
import { add, INTEGER_RANGES, multiply, negate, subtract } from '../types/integer.js';
import type { Int, Interval } from '../types/value.js';
import { addMonths, isFiniteDate } from './calendar.js';
import type { DatePart } from './part.js';
import {
  checkedTimestamp,
  daysOf,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MILLISECOND,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timeOf,
  tryTimestamp,
} from './timestamp.js';
import { type TimeZone, toInstant, toLocal } from './zone.js';

/** What a month counts for where an interval has no date to start from. */
export const DAYS_PER_MONTH = 30;

/** A unit of time, as a multiple of one of an interval's three fields. */
export interface Unit {
  readonly field: keyof Interval;
  readonly size: number;
}

export const UNITS = {
  millennium: { field: 'months', size: 12_000 },
  century: { field: 'months', size: 1200 },
  decade: { field: 'months', size: 120 },
  year: { field: 'months', size: 12 },
  quarter: { field: 'months', size: 3 },
  month: { field: 'months', size: 1 },
  week: { field: 'days', size: 7 },
  day: { field: 'days', size: 1 },
  hour: { field: 'micros', size: MICROS_PER_HOUR },
  minute: { field: 'micros', size: MICROS_PER_MINUTE },
  second: { field: 'micros', size: MICROS_PER_SECOND },
  millisecond: { field: 'micros', size: MICROS_PER_MILLISECOND },
  microsecond: { field: 'micros', size: 1 },
} as const satisfies Partial<Record<DatePart, Unit>>;

export function unitOf(part: DatePart): Unit | undefined {
  return (UNITS as Partial<Record<DatePart, Unit>>)[part];
}

/** The interval, or `undefined` when a field is out of range. */
export function tryInterval(months: Int, days: Int, micros: Int): Interval | undefined {
  if (typeof months !== 'number' || typeof days !== 'number') return undefined;
  if ((months | 0) !== months || (days | 0) !== days) return undefined;
  const { min, max } = INTEGER_RANGES.BIGINT;
  if (typeof micros === 'bigint' && (micros < min || micros > max)) return undefined;
  return { months: months | 0, days: days | 0, micros };
}

export function checkedInterval(months: Int, days: Int, micros: Int): Interval {
  const interval = tryInterval(months, days, micros);
  if (interval) return interval;
  throw new SmewError('OutOfRange', `An interval of ${months} months, ${days} days and ${micros} µs is out of range`);
}

export function addIntervals(a: Interval, b: Interval): Interval {
  return checkedInterval(a.months + b.months, a.days + b.days, add(a.micros, b.micros));
}

export function subtractIntervals(a: Interval, b: Interval): Interval {
  return checkedInterval(a.months - b.months, a.days - b.days, subtract(a.micros, b.micros));
}

export function negateInterval({ months, days, micros }: Interval): Interval {
  return checkedInterval(-months, -days, negate(micros));
}

/** The length of an interval, with 30 days to a month. */
export function totalMicros({ months, days, micros }: Interval): Int {
  return add(multiply(months * DAYS_PER_MONTH + days, MICROS_PER_DAY), micros);
}

/** Adds the months, then the days, then the time. Infinities stay as they are. */
export function addToTimestamp(timestamp: Int, { months, days, micros }: Interval): Int {
  if (!isFiniteTimestamp(timestamp)) return timestamp;
  if (months === 0 && days === 0) return checkedTimestamp(add(timestamp, micros));
  const date = (months === 0 ? daysOf(timestamp) : addMonths(daysOf(timestamp), months)) + days;
  if (!isFiniteDate(date)) throw new SmewError('OutOfRange', 'Adding the interval gives a date that is out of range');
  return checkedTimestamp(add(checkedTimestamp(tryTimestamp(date, timeOf(timestamp))), micros));
}

/**
 * Adds months and days on the zone's calendar, so that they keep the time of day, and the rest as elapsed time. As in
 * DuckDB, the time goes first when any field is negative.
 */
export function addToInstant(instant: Int, { months, days, micros }: Interval, zone: TimeZone): Int {
  if (!isFiniteTimestamp(instant)) return instant;
  if (months === 0 && days === 0) return checkedTimestamp(add(instant, micros));
  const timeFirst = months < 0 || days < 0 || micros < 0;
  const start = timeFirst ? checkedTimestamp(add(instant, micros)) : instant;
  const moved = toInstant(zone, addToTimestamp(toLocal(zone, start), { months, days, micros: 0 }));
  return checkedTimestamp(timeFirst ? moved : add(moved, micros));
}
