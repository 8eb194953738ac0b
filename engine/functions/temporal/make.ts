// Dates, times and intervals from numbers.
import { SmewError } from '../../errors/error.js';
import { INFINITE_DATE, startOfMonth, tryDate } from '../../temporal/calendar.js';
import { checkedInterval, DAYS_PER_MONTH, type Unit, UNITS } from '../../temporal/interval.js';
import {
  checkedTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  roundToEven,
  tryTimestamp,
} from '../../temporal/timestamp.js';
import { type TimeZone, toInstant, zoneNamed } from '../../temporal/zone.js';
import { add, divide, multiply, remainder, wholeToInt } from '../../types/integer.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  INTEGER,
  INTERVAL,
  structType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';
import { zoned } from './zoned.js';

const DATE_FIELDS = { year: BIGINT, month: BIGINT, day: BIGINT };
const TIME_FIELDS = { hour: BIGINT, minute: BIGINT, seconds: DOUBLE };
type TimestampFields = [year: Int, month: Int, day: Int, hour: Int, minute: Int, seconds: number];

function dateFromDays(days: number): number {
  if (days >= -INFINITE_DATE) return days;
  throw new SmewError('Conversion', `Date out of range: ${days} days from 1970`);
}

function makeDate(year: Int, month: Int, day: Int): number {
  const days = tryDate(Number(year), Number(month), Number(day));
  if (days === undefined) throw new SmewError('Conversion', `Date out of range: ${year}-${month}-${day}`);
  return days;
}

function makeTime(hour: Int, minute: Int, seconds: number): number {
  const micros =
    (Number(hour) * 3600 + Number(minute) * 60) * MICROS_PER_SECOND + Math.round(seconds * MICROS_PER_SECOND);
  const valid = hour >= 0 && minute >= 0 && minute < 60 && seconds >= 0 && seconds < 60.5;
  if (valid && (hour < 24 || micros === MICROS_PER_DAY)) return micros;
  throw new SmewError('Conversion', `Time out of range: ${hour}:${minute}:${seconds}`);
}

function makeTimestamp(...[year, month, day, hour, minute, seconds]: TimestampFields): Int {
  return checkedTimestamp(tryTimestamp(makeDate(year, month, day), makeTime(hour, minute, seconds)));
}

/** Fields beyond their range carry over, and the year -1 is 1 BC. */
function makeInstant(zone: TimeZone, fields: TimestampFields): Int {
  const [year, month, day, hour, minute, seconds] = fields.map(Number);
  const inRange = fields.every((field) => Math.abs(Number(field)) < 2 ** 31);
  if (!inRange) return checkedTimestamp(undefined);
  const days = startOfMonth((year + (year < 0 ? 1 : 0) - 1970) * 12 + month - 1) + day - 1;
  const micros = add(multiply(hour * 3600 + minute * 60, MICROS_PER_SECOND), Math.round(seconds * MICROS_PER_SECOND));
  return checkedTimestamp(toInstant(zone, checkedTimestamp(add(multiply(days, MICROS_PER_DAY), micros))));
}

function intervalOf(field: keyof Interval, amount: Int): Interval {
  return checkedInterval(
    field === 'months' ? amount : 0,
    field === 'days' ? amount : 0,
    field === 'micros' ? amount : 0,
  );
}

function wholeUnits(plural: string, { field, size }: Unit): FunctionRecord {
  return {
    kind: 'scalar',
    name: `to_${plural}`,
    description: `An interval of a number of ${plural}.`,
    example: `to_${plural}(3)`,
    signatures: (field === 'micros' ? [BIGINT] : [INTEGER, BIGINT]).map((count) => ({
      parameters: { count },
      returns: INTERVAL,
      evaluate: (amount: Int) => intervalOf(field, multiply(amount, size)),
    })),
  };
}

function fractionalUnits(plural: string, unit: Unit): FunctionRecord {
  const evaluate = (count: number): Interval => {
    const micros = count * unit.size;
    if (!Number.isFinite(micros))
      throw new SmewError('OutOfRange', `An interval of ${count} ${plural} is out of range`);
    return intervalOf('micros', wholeToInt(roundToEven(micros)));
  };
  return {
    kind: 'scalar',
    name: `to_${plural}`,
    description: `An interval of a number of ${plural}, which may have a fraction.`,
    example: `to_${plural}(1.5)`,
    signatures: [{ parameters: { count: DOUBLE }, returns: INTERVAL, evaluate }],
  };
}

function normalizeInterval(interval: Interval): Interval {
  const days = interval.days + Number(divide(interval.micros, MICROS_PER_DAY));
  const months = interval.months + Math.trunc(days / DAYS_PER_MONTH);
  return checkedInterval(months, days % DAYS_PER_MONTH, remainder(interval.micros, MICROS_PER_DAY));
}

export const makeFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'make_date',
    description: 'The date with a year, month and day, or the one that lies a number of days after 1970.',
    example: 'make_date(2024, 3, 9)',
    signatures: [
      { parameters: { days: INTEGER }, returns: DATE, evaluate: dateFromDays },
      { parameters: DATE_FIELDS, returns: DATE, evaluate: makeDate },
      {
        parameters: { parts: structType(Object.entries(DATE_FIELDS).map(([name, type]) => ({ name, type }))) },
        returns: DATE,
        evaluate: ([year, month, day]: (Int | null)[]) =>
          year === null || month === null || day === null ? null : makeDate(year, month, day),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'make_time',
    description: 'The time with an hour, minute and seconds.',
    example: 'make_time(14, 30, 15.25)',
    signatures: [{ parameters: TIME_FIELDS, returns: TIME, evaluate: makeTime }],
  },
  {
    kind: 'scalar',
    name: 'make_timestamp',
    description: 'The timestamp with the given parts, or the one that lies a number of microseconds after 1970.',
    example: 'make_timestamp(2024, 3, 9, 14, 30, 15.25)',
    signatures: [
      { parameters: { ...DATE_FIELDS, ...TIME_FIELDS }, returns: TIMESTAMP, evaluate: makeTimestamp },
      { parameters: { microseconds: BIGINT }, returns: TIMESTAMP, evaluate: checkedTimestamp },
    ],
  },
  {
    kind: 'scalar',
    name: 'make_timestamptz',
    description:
      "The instant with the given parts in a zone (by default the session's), or from microseconds since 1970.",
    example: "make_timestamptz(2024, 3, 9, 14, 30, 15.25, 'Europe/Paris')",
    signatures: [
      {
        parameters: { ...DATE_FIELDS, ...TIME_FIELDS },
        returns: TIMESTAMPTZ,
        ...zoned(
          (zone) =>
            (...fields: TimestampFields) =>
              makeInstant(zone, fields),
        ),
      },
      {
        parameters: { ...DATE_FIELDS, ...TIME_FIELDS, zone: VARCHAR },
        returns: TIMESTAMPTZ,
        evaluate: (...values: [...TimestampFields, string]) =>
          makeInstant(zoneNamed(values[6]), values.slice(0, 6) as TimestampFields),
      },
      { parameters: { microseconds: BIGINT }, returns: TIMESTAMPTZ, evaluate: checkedTimestamp },
    ],
  },
  wholeUnits('millennia', UNITS.millennium),
  wholeUnits('centuries', UNITS.century),
  wholeUnits('decades', UNITS.decade),
  wholeUnits('years', UNITS.year),
  wholeUnits('quarters', UNITS.quarter),
  wholeUnits('months', UNITS.month),
  wholeUnits('weeks', UNITS.week),
  wholeUnits('days', UNITS.day),
  wholeUnits('hours', UNITS.hour),
  wholeUnits('minutes', UNITS.minute),
  fractionalUnits('seconds', UNITS.second),
  fractionalUnits('milliseconds', UNITS.millisecond),
  wholeUnits('microseconds', UNITS.microsecond),
  {
    kind: 'scalar',
    name: 'normalized_interval',
    description: 'The interval with every 24 hours carried into a day, and every 30 days into a month.',
    example: "normalized_interval(INTERVAL '45 days 50 hours')",
    signatures: [{ parameters: { interval: INTERVAL }, returns: INTERVAL, evaluate: normalizeInterval }],
  },
];
