// How far apart two dates or times are.
import { required, SmewError } from '../../errors/error.js';
import {
  addMonths,
  civilFromDays,
  daysInMonth,
  isFiniteDate,
  isoYearOf,
  monthsSinceEpoch,
  yearOf,
} from '../../temporal/calendar.js';
import { negateInterval, type Unit, UNITS } from '../../temporal/interval.js';
import type { DatePart } from '../../temporal/part.js';
import {
  combine,
  daysOf,
  floorDivide,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  midnightOf,
  timeOf,
} from '../../temporal/timestamp.js';
import { type TimeZone, toLocal, UTC, zoneNamed } from '../../temporal/zone.js';
import { divide, subtract } from '../../types/integer.js';
import {
  BIGINT,
  DATE,
  INTERVAL,
  type LogicalType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { byPart } from './by-part.js';
import { missingPart } from './extract.js';
import { instantTruncator, stepOf } from './truncate.js';
import { zoned } from './zoned.js';

/** Counts from a start to an end, both finite. */
type Counter<From = Int> = (start: From, end: From) => Int;

function calendarBoundaries(part: DatePart, unit: Unit): Counter<number> {
  if (unit.field === 'days') return (start, end) => Math.trunc((end - start) / unit.size) + 0;
  if (part === 'isoyear') return (start, end) => isoYearOf(end) - isoYearOf(start);
  if (unit === UNITS.month) return (start, end) => monthsSinceEpoch(end) - monthsSinceEpoch(start);
  const period =
    unit === UNITS.quarter
      ? (days: number): number => Math.trunc((monthsSinceEpoch(days) + 1970 * 12) / 3)
      : (days: number): number => Math.trunc(yearOf(days) / (unit.size / 12));
  return (start, end) => period(end) - period(start) + 0;
}

function boundaries(part: DatePart, zone: TimeZone): Counter {
  const unit = stepOf(part, 'TIMESTAMP');
  if (unit.field !== 'micros') {
    const count = calendarBoundaries(part, unit);
    return (start, end) => count(daysOf(toLocal(zone, start)), daysOf(toLocal(zone, end)));
  }
  if (zone === UTC) return (start, end) => subtract(floorDivide(end, unit.size), floorDivide(start, unit.size));
  const truncate = instantTruncator(part, zone);
  return (start, end) => divide(subtract(truncate(end), truncate(start)), unit.size);
}

function wholeMonths(start: Int, end: Int): number {
  if (start > end) return 0 - wholeMonths(end, start);
  const months = monthsSinceEpoch(daysOf(end)) - monthsSinceEpoch(daysOf(start));
  return combine(addMonths(daysOf(start), months), timeOf(start)) > end ? months - 1 : months;
}

function wholeUnits(part: DatePart, zone: TimeZone): Counter {
  const { field, size } = stepOf(part, 'TIMESTAMP');
  if (field === 'micros') return (start, end) => divide(subtract(end, start), size);
  if (field === 'months') return (start, end) => divide(wholeMonths(toLocal(zone, start), toLocal(zone, end)), size);
  return (start, end) => divide(subtract(toLocal(zone, end), toLocal(zone, start)), size * MICROS_PER_DAY);
}

function checked(count: Int): Int {
  if (isFiniteTimestamp(count)) return count;
  throw new SmewError('OutOfRange', `The difference ${count} is too large for a BIGINT; use a coarser part`);
}

function differenceSignatures(
  counter: (part: DatePart, zone: TimeZone) => Counter,
  dayCounter?: (part: DatePart, unit: Unit) => Counter<number>,
): ScalarSignature[] {
  const betweenDates = (part: DatePart): Counter<number> => {
    const unit = stepOf(part, 'DATE');
    if (dayCounter && unit.field !== 'micros') return dayCounter(part, unit);
    const count = counter(part, UTC);
    return (start, end) => checked(count(combine(start, 0), combine(end, 0)));
  };
  const signature = (type: LogicalType, implement: Parameters<typeof byPart>[0]): ScalarSignature => ({
    parameters: { part: VARCHAR, start: type, end: type },
    returns: BIGINT,
    ...byPart(implement),
  });
  return [
    signature(DATE, (part) => {
      const count = betweenDates(part);
      return (start: number, end: number) => (isFiniteDate(start) && isFiniteDate(end) ? count(start, end) : null);
    }),
    ...[TIMESTAMP, TIMESTAMPTZ].map((type) =>
      signature(type, (part, zone) => {
        const count = counter(part, type === TIMESTAMP ? UTC : zone);
        return (start: Int, end: Int) =>
          isFiniteTimestamp(start) && isFiniteTimestamp(end) ? checked(count(start, end)) : null;
      }),
    ),
    signature(TIME, (part) => {
      if (stepOf(part, 'TIME').field !== 'micros') throw missingPart(part, 'TIME');
      return counter(part, UTC);
    }),
  ];
}

/** Subtracts field by field. A borrowed month has the length of the earlier one. */
function age(end: Int, start: Int): Interval | null {
  if (!isFiniteTimestamp(start) || !isFiniteTimestamp(end)) return null;
  if (start > end) return negateInterval(required(age(start, end), 'An age'));
  const [from, to] = [civilFromDays(daysOf(start)), civilFromDays(daysOf(end))];
  const micros = timeOf(end) - timeOf(start);
  const days = to.day - from.day - (micros < 0 ? 1 : 0);
  return {
    months: (to.year - from.year) * 12 + to.month - from.month - (days < 0 ? 1 : 0),
    days: days < 0 ? days + daysInMonth(from.year, from.month) : days,
    micros: micros < 0 ? micros + MICROS_PER_DAY : micros,
  };
}

function ageToday(type: LogicalType): ScalarSignature {
  return {
    parameters: { start: type },
    returns: INTERVAL,
    bind: ({ session }) => ({ data: { now: session.now, timeZone: type === TIMESTAMP ? 'UTC' : session.timeZone } }),
    prepare: ({ data }) => {
      const { now, timeZone } = data as { now: number; timeZone: string };
      const zone = zoneNamed(timeZone);
      const midnight = midnightOf(daysOf(toLocal(zone, now)));
      return (start: Int) => age(midnight, toLocal(zone, start));
    },
  };
}

export const differenceFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'date_diff',
    aliases: ['datediff'],
    description: 'How many boundaries of the part lie between the start and the end.',
    example: "date_diff('month', DATE '2024-01-31', DATE '2024-03-01')",
    signatures: differenceSignatures(boundaries, calendarBoundaries),
  },
  {
    kind: 'scalar',
    name: 'date_sub',
    aliases: ['datesub'],
    description: 'How many whole units of the part pass from the start to the end.',
    example: "date_sub('month', DATE '2024-01-31', DATE '2024-03-01')",
    signatures: differenceSignatures(wholeUnits),
  },
  {
    kind: 'scalar',
    name: 'age',
    description: "The years, months, days and time from the start to the end, which by default is today's midnight.",
    example: "age(TIMESTAMP '2024-03-09', TIMESTAMP '1990-07-21')",
    signatures: [
      ageToday(TIMESTAMP),
      ageToday(TIMESTAMPTZ),
      { parameters: { end: TIMESTAMP, start: TIMESTAMP }, returns: INTERVAL, evaluate: age },
      {
        parameters: { end: TIMESTAMPTZ, start: TIMESTAMPTZ },
        returns: INTERVAL,
        ...zoned((zone) => (end: Int, start: Int) => age(toLocal(zone, end), toLocal(zone, start))),
      },
    ],
  },
  {
    kind: 'macro',
    name: 'date_add',
    description: 'The date or time that lies an interval later.',
    example: "date_add(DATE '2024-01-31', INTERVAL 1 MONTH)",
    definition: '(date, "interval") AS date + "interval"',
  },
];
