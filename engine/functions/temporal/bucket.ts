import { SmewError } from '../../errors/error.js';
import { daysFromCivil, monthsSinceEpoch, startOfMonth } from '../../temporal/calendar.js';
import { addToInstant, addToTimestamp, negateInterval, totalMicros } from '../../temporal/interval.js';
import {
  checkedTimestamp,
  dateOf,
  daysOf,
  floorDivide,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  midnightOf,
  tryTimestamp,
} from '../../temporal/timestamp.js';
import { toInstant, toLocal, UTC, zoneNamed } from '../../temporal/zone.js';
import { add, multiply, remainder, subtract } from '../../types/integer.js';
import { DATE, INTERVAL, TIMESTAMP, TIMESTAMPTZ, VARCHAR } from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';

/** A Monday in January 2000, so that buckets of weeks, months and years all start where one expects. */
const ORIGIN = daysFromCivil(2000, 1, 3) * MICROS_PER_DAY;

function bucket(width: Interval, timestamp: Int, origin: Int = ORIGIN): Int {
  const length = totalMicros(width);
  if (width.months !== 0 && (width.days !== 0 || width.micros !== 0)) {
    throw new SmewError('NotImplemented', 'A bucket of months cannot also have days or a time');
  }
  if (length <= 0) throw new SmewError('NotImplemented', 'The width of a bucket must be greater than zero');
  if (!isFiniteTimestamp(timestamp)) return timestamp;
  if (width.months === 0) {
    return checkedTimestamp(add(origin, multiply(floorDivide(subtract(timestamp, origin), length), length)));
  }
  const first = monthsSinceEpoch(daysOf(origin));
  const buckets = Math.floor((monthsSinceEpoch(daysOf(timestamp)) - first) / width.months);
  return checkedTimestamp(tryTimestamp(startOfMonth(first + buckets * width.months), 0));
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

const dateSignatures: readonly ScalarSignature[] = [
  {
    parameters: { width: INTERVAL, value: DATE },
    returns: DATE,
    evaluate: (width: Interval, days: number) => dateOf(bucket(width, midnightOf(days))),
  },
  {
    parameters: { width: INTERVAL, value: DATE, offset: INTERVAL },
    returns: DATE,
    evaluate: (width: Interval, days: number, offset: Interval) => {
      const inWholeDays = { ...offset, micros: subtract(offset.micros, remainder(offset.micros, MICROS_PER_DAY)) };
      return dateOf(shiftedBucket(width, midnightOf(days), width.months === 0 ? offset : inWholeDays));
    },
  },
  {
    parameters: { width: INTERVAL, value: DATE, origin: DATE },
    returns: DATE,
    evaluate: (width: Interval, days: number, origin: number) => {
      const start = bucketFrom(width, midnightOf(days), midnightOf(origin));
      return start === null ? null : dateOf(start);
    },
  },
];

export const timeBucket: FunctionRecord = {
  kind: 'scalar',
  name: 'time_bucket',
  description:
    'The start of the bucket of a given width in which the value lies, with an optional offset, origin or zone.',
  example: "time_bucket(INTERVAL 15 MINUTES, TIMESTAMP '2024-03-09 14:38:15')",
  signatures: [
    ...dateSignatures,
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
