import { SmewError } from '../../errors/error.js';
import { addMonths, daysFromCivil, isFiniteDate, monthsSinceEpoch, startOfMonth } from '../../temporal/calendar.js';
import { addToInstant, addToTimestamp, negateInterval, totalMicros } from '../../temporal/interval.js';
import {
  checkedTimestamp,
  dateOf,
  daysOf,
  floorDivide,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  midnightOf,
} from '../../temporal/timestamp.js';
import { toInstant, toLocal, UTC, zoneNamed } from '../../temporal/zone.js';
import { add, divide, multiply, subtract } from '../../types/integer.js';
import { DATE, INTERVAL, TIMESTAMP, TIMESTAMPTZ, VARCHAR } from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';

/** A Monday in January 2000, so that buckets of weeks, months and years all start where one expects. */
const ORIGIN = daysFromCivil(2000, 1, 3) * MICROS_PER_DAY;

/** The width in microseconds, with 30 days to a month. */
function checkedWidth(width: Interval): Int {
  if (width.months !== 0 && (width.days !== 0 || width.micros !== 0)) {
    throw new SmewError('InvalidInput', 'A bucket of months cannot also have days or a time');
  }
  const length = totalMicros(width);
  if (length <= 0) throw new SmewError('InvalidInput', 'The width of a bucket must be greater than zero');
  return length;
}

/** Only the origin's month counts. */
function monthBucket(months: number, days: number, origin: number): number {
  const first = monthsSinceEpoch(origin);
  const start = startOfMonth(first + Math.floor((monthsSinceEpoch(days) - first) / months) * months);
  if (isFiniteDate(start)) return start;
  throw new SmewError('Conversion', 'The bucket starts before the first date');
}

function bucket(width: Interval, timestamp: Int, origin: Int = ORIGIN): Int {
  const length = checkedWidth(width);
  if (!isFiniteTimestamp(timestamp)) return timestamp;
  if (width.months !== 0) return midnightOf(monthBucket(width.months, daysOf(timestamp), daysOf(origin)));
  return checkedTimestamp(add(origin, multiply(floorDivide(subtract(timestamp, origin), length), length)));
}

function dateBucket(width: Interval, days: number, origin = daysOf(ORIGIN)): number | null {
  checkedWidth(width);
  if (!isFiniteDate(origin)) return null;
  if (!isFiniteDate(days)) return days;
  if (width.months !== 0) return monthBucket(width.months, days, origin);
  return daysOf(bucket(width, midnightOf(days), midnightOf(origin)));
}

/** Buckets of months move by whole days only. */
function shiftedDateBucket(width: Interval, days: number, offset: Interval): number | null {
  if (width.months === 0 || !isFiniteDate(days)) return dateOf(shiftedBucket(width, midnightOf(days), offset));
  const shift = (date: number, by: Interval): number => {
    const shifted = addMonths(date, by.months) + by.days + Number(divide(by.micros, MICROS_PER_DAY));
    if (isFiniteDate(shifted)) return shifted;
    throw new SmewError('OutOfRange', 'The offset moves the bucket beyond the range of DATE');
  };
  checkedWidth(width);
  return shift(monthBucket(width.months, shift(days, negateInterval(offset)), daysOf(ORIGIN)), offset);
}

function shiftedBucket(width: Interval, timestamp: Int, offset: Interval, shift = addToTimestamp): Int {
  return shift(bucket(width, shift(timestamp, negateInterval(offset))), offset);
}

function shiftedInstantBucket(width: Interval, instant: Int, offset: Interval): Int {
  return shiftedBucket(width, instant, offset, (value, by) => addToInstant(value, by, UTC));
}

function bucketFrom(width: Interval, timestamp: Int, origin: Int): Int | null {
  return isFiniteTimestamp(origin) ? bucket(width, timestamp, origin) : null;
}

function bucketInZone(width: Interval, instant: Int, name: string): Int {
  const zone = zoneNamed(name);
  if (width.micros !== 0) return bucket(width, instant, toInstant(zone, ORIGIN));
  return toInstant(zone, bucket(width, toLocal(zone, instant)));
}

export const timeBucket: FunctionRecord = {
  kind: 'scalar',
  name: 'time_bucket',
  description:
    'The start of the bucket of a given width in which the value lies, with an optional offset, origin or zone.',
  example: "time_bucket(INTERVAL 15 MINUTES, TIMESTAMP '2024-03-09 14:38:15')",
  signatures: [
    { parameters: { width: INTERVAL, value: DATE }, returns: DATE, evaluate: dateBucket },
    { parameters: { width: INTERVAL, value: DATE, offset: INTERVAL }, returns: DATE, evaluate: shiftedDateBucket },
    { parameters: { width: INTERVAL, value: DATE, origin: DATE }, returns: DATE, evaluate: dateBucket },
    ...[TIMESTAMP, TIMESTAMPTZ].flatMap((value): ScalarSignature[] => [
      { parameters: { width: INTERVAL, value }, returns: value, evaluate: bucket },
      {
        parameters: { width: INTERVAL, value, offset: INTERVAL },
        returns: value,
        evaluate: value === TIMESTAMP ? shiftedBucket : shiftedInstantBucket,
      },
      { parameters: { width: INTERVAL, value, origin: value }, returns: value, evaluate: bucketFrom },
    ]),
    {
      parameters: { width: INTERVAL, value: TIMESTAMPTZ, zone: VARCHAR },
      returns: TIMESTAMPTZ,
      evaluate: bucketInZone,
    },
  ],
};
