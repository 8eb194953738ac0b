// Arithmetic on dates, times and intervals. The operators' records are with the numeric functions.
import { SmewError } from '../../errors/error.js';
import { isFiniteDate, modulo } from '../../temporal/calendar.js';
import {
  addIntervals,
  addToInstant,
  addToTimestamp,
  checkedInterval,
  DAYS_PER_MONTH,
  negateInterval,
  subtractIntervals,
} from '../../temporal/interval.js';
import {
  checkedTimestamp,
  daysOf,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  midnightOf,
  roundToEven,
  SECONDS_PER_DAY,
  timeOf,
  tryTimestamp,
} from '../../temporal/timestamp.js';
import { type TimeZone, toLocal } from '../../temporal/zone.js';
import { divide, multiply, negate, remainder, subtract, wholeToInt } from '../../types/integer.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  INTEGER,
  INTERVAL,
  type LogicalType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
} from '../../types/logical-type.js';
import type { Int, Interval, TimeWithZone, Value } from '../../types/value.js';
import type { ScalarSignature } from '../record.js';
import { zoned } from './zoned.js';

function addDays(date: number, days: number): number {
  if (!isFiniteDate(date)) return date;
  if (isFiniteDate(date + days)) return date + days;
  throw new SmewError('OutOfRange', `Adding ${days} days gives a date that is out of range`);
}

/** Times wrap round midnight. */
function addToTime(time: number, micros: Int): number {
  return modulo(time + Number(remainder(micros, MICROS_PER_DAY)), MICROS_PER_DAY);
}

function addToZonedTime(time: TimeWithZone, micros: Int): TimeWithZone {
  return { micros: addToTime(time.micros, micros), offset: time.offset };
}

function atTime(date: number, micros: number): Int {
  return isFiniteDate(date) ? checkedTimestamp(tryTimestamp(date, micros)) : midnightOf(date);
}

function checkFinite(a: Int, b: Int): void {
  if (isFiniteTimestamp(a) && isFiniteTimestamp(b)) return;
  throw new SmewError('InvalidInput', 'Cannot subtract infinite timestamps');
}

function subtractTimestamps(end: Int, start: Int): Interval {
  checkFinite(end, start);
  const { micros } = checkedInterval(0, 0, subtract(end, start));
  return { months: 0, days: Number(divide(micros, MICROS_PER_DAY)), micros: remainder(micros, MICROS_PER_DAY) };
}

/** Whole days on the zone's calendar, then the elapsed time. */
function subtractInstants(end: Int, start: Int, zone: TimeZone): Interval {
  checkFinite(end, start);
  if (start > end) return negateInterval(subtractInstants(start, end, zone));
  const [localEnd, localStart] = [toLocal(zone, end), toLocal(zone, start)];
  const after = (days: number): Int => addToInstant(start, { months: 0, days, micros: 0 }, zone);
  let days = Math.max(daysOf(localEnd) - daysOf(localStart) - (timeOf(localEnd) < timeOf(localStart) ? 1 : 0), 0);
  if (after(days) > end) days--;
  return { months: 0, days, micros: subtract(end, after(days)) };
}

function multiplyInterval({ months, days, micros }: Interval, factor: Int): Interval {
  return checkedInterval(multiply(months, factor), multiply(days, factor), multiply(micros, factor));
}

/** Scales each field. Fractions of months spill into the days, and fractions of days into the time. */
function scaleInterval(interval: Interval, scale: (field: number) => number): Interval {
  const [months, days, micros] = [interval.months, interval.days, Number(interval.micros)].map(scale);
  if (!Number.isFinite(months + days + micros)) {
    throw new SmewError('OutOfRange', 'Scaling the interval gives a result that is out of range');
  }
  const toMicrosecond = (value: number): number => roundToEven(value * MICROS_PER_SECOND) / MICROS_PER_SECOND;
  const spilledDays = toMicrosecond((months % 1) * DAYS_PER_MONTH);
  const spilledSeconds = toMicrosecond(((days % 1) + (spilledDays % 1)) * SECONDS_PER_DAY);
  return checkedInterval(
    Math.trunc(months),
    Math.trunc(days) + Math.trunc(spilledDays) + Math.trunc(spilledSeconds / SECONDS_PER_DAY),
    wholeToInt(roundToEven(micros + (spilledSeconds % SECONDS_PER_DAY) * MICROS_PER_SECOND)),
  );
}

function binary<A, B>(
  left: LogicalType,
  right: LogicalType,
  returns: LogicalType,
  evaluate: (left: A, right: B) => Value,
): ScalarSignature {
  return { parameters: { left, right }, returns, evaluate };
}

function commutative<A, B>(
  left: LogicalType,
  right: LogicalType,
  returns: LogicalType,
  evaluate: (left: A, right: B) => Value,
): ScalarSignature[] {
  return [binary(left, right, returns, evaluate), binary(right, left, returns, (b: B, a: A) => evaluate(a, b))];
}

export const temporalOperators: Record<'+' | '-' | '*' | '/', ScalarSignature[]> = {
  '+': [
    ...commutative(DATE, INTEGER, DATE, addDays),
    binary(INTERVAL, INTERVAL, INTERVAL, addIntervals),
    ...commutative(DATE, INTERVAL, TIMESTAMP, (date: number, by: Interval) => addToTimestamp(midnightOf(date), by)),
    ...commutative(TIME, INTERVAL, TIME, (time: number, by: Interval) => addToTime(time, by.micros)),
    ...commutative(TIMESTAMP, INTERVAL, TIMESTAMP, addToTimestamp),
    ...commutative(TIMETZ, INTERVAL, TIMETZ, (time: TimeWithZone, by: Interval) => addToZonedTime(time, by.micros)),
    ...commutative(DATE, TIME, TIMESTAMP, atTime),
    ...commutative(DATE, TIMETZ, TIMESTAMPTZ, (date: number, { micros, offset }: TimeWithZone) =>
      atTime(date, micros - offset * MICROS_PER_SECOND),
    ),
    {
      parameters: { left: TIMESTAMPTZ, right: INTERVAL },
      returns: TIMESTAMPTZ,
      ...zoned((zone) => (instant: Int, by: Interval) => addToInstant(instant, by, zone)),
    },
    {
      parameters: { left: INTERVAL, right: TIMESTAMPTZ },
      returns: TIMESTAMPTZ,
      ...zoned((zone) => (by: Interval, instant: Int) => addToInstant(instant, by, zone)),
    },
  ],
  '-': [
    binary(DATE, DATE, BIGINT, (end: number, start: number) => end - start),
    binary(DATE, INTEGER, DATE, (date: number, days: number) => addDays(date, -days)),
    binary(TIMESTAMP, TIMESTAMP, INTERVAL, subtractTimestamps),
    binary(INTERVAL, INTERVAL, INTERVAL, subtractIntervals),
    binary(DATE, INTERVAL, TIMESTAMP, (date: number, by: Interval) =>
      addToTimestamp(midnightOf(date), negateInterval(by)),
    ),
    binary(TIME, INTERVAL, TIME, (time: number, by: Interval) => addToTime(time, negate(by.micros))),
    binary(TIMESTAMP, INTERVAL, TIMESTAMP, (timestamp: Int, by: Interval) =>
      addToTimestamp(timestamp, negateInterval(by)),
    ),
    binary(TIMETZ, INTERVAL, TIMETZ, (time: TimeWithZone, by: Interval) => addToZonedTime(time, negate(by.micros))),
    { parameters: { value: INTERVAL }, returns: INTERVAL, evaluate: negateInterval },
    {
      parameters: { left: TIMESTAMPTZ, right: INTERVAL },
      returns: TIMESTAMPTZ,
      ...zoned((zone) => (instant: Int, by: Interval) => addToInstant(instant, negateInterval(by), zone)),
    },
    {
      parameters: { left: TIMESTAMPTZ, right: TIMESTAMPTZ },
      returns: INTERVAL,
      ...zoned((zone) => (end: Int, start: Int) => subtractInstants(end, start, zone)),
    },
  ],
  '*': [
    ...commutative(INTERVAL, DOUBLE, INTERVAL, (interval: Interval, factor: number) =>
      scaleInterval(interval, (field) => field * factor),
    ),
    ...commutative(INTERVAL, BIGINT, INTERVAL, multiplyInterval),
  ],
  '/': [
    binary(INTERVAL, DOUBLE, INTERVAL, (interval: Interval, divisor: number) =>
      divisor === 0 ? null : scaleInterval(interval, (field) => field / divisor),
    ),
  ],
};

/** The temporal signatures of `isfinite` (for `true`) and `isinf` (for `false`). */
export function finitenessSignatures(finite: boolean): ScalarSignature[] {
  return [
    { parameters: { value: DATE }, returns: BOOLEAN, evaluate: (days: number) => isFiniteDate(days) === finite },
    ...[TIMESTAMP, TIMESTAMPTZ].map((value) => ({
      parameters: { value },
      returns: BOOLEAN,
      evaluate: (timestamp: Int) => isFiniteTimestamp(timestamp) === finite,
    })),
  ];
}
