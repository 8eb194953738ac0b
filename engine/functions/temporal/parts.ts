import { SmewError } from '../../errors/error.js';
import {
  isFiniteDate,
  lastDayOfMonth,
  MONTH_NAMES,
  monthOf,
  WEEKDAY_NAMES,
  weekdayOf,
} from '../../temporal/calendar.js';
import { type DatePart, partNamed } from '../../temporal/part.js';
import { daysOf, isFiniteTimestamp } from '../../temporal/timestamp.js';
import { toLocal, zoneNamed } from '../../temporal/zone.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  INTERVAL,
  listType,
  type LogicalType,
  structType,
  TIME,
  TIME_NS,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  VARCHAR,
} from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import { ANY, type Binding, type CallSite, type FunctionRecord, type ScalarSignature } from '../record.js';
import { bindPart, byPart } from './by-part.js';
import { extractor, hasPart, isClockPart, missingPart } from './extract.js';
import { timezoneSignatures } from './zones.js';
import { zoned } from './zoned.js';

const DATED_TYPES = [DATE, TIMESTAMP, INTERVAL, TIMESTAMPTZ];
export const TEMPORAL_TYPES = [...DATED_TYPES, TIME, TIME_NS, TIMETZ];

function typeOfPart(part: DatePart | undefined): LogicalType {
  return part === 'epoch' || part === 'julian' ? DOUBLE : BIGINT;
}

function partSignatures(part: DatePart): ScalarSignature[] {
  const types = isClockPart(part) || part === 'epoch' ? TEMPORAL_TYPES : DATED_TYPES;
  return types
    .filter((type) => part !== 'julian' || type !== INTERVAL)
    .map((value) => ({
      parameters: { value },
      returns: typeOfPart(part),
      ...zoned((zone) => extractor(part, value.id, zone)),
    }));
}

function partFunction(name: string, part: DatePart, description: string, aliases?: string[]): FunctionRecord {
  const example = `${name}(TIMESTAMP '2024-03-09 14:30:15.25')`;
  return { kind: 'scalar', name, aliases, description, example, signatures: partSignatures(part) };
}

function onePart(value: LogicalType): ScalarSignature {
  return {
    parameters: { part: VARCHAR, value },
    returns: BIGINT,
    ...byPart((part, zone, constant) => {
      if (constant || typeOfPart(part) === BIGINT) return extractor(part, value.id, zone);
      throw new SmewError('InvalidInput', `The part "${part}" has a fraction, so its name must be a constant`);
    }),
    bind: (call) => {
      const { data } = bindPart(call);
      return { data, returns: typeOfPart(data.part) };
    },
  };
}

function bindParts({ arguments: [list], types, session }: CallSite): Binding {
  const names = list.constant();
  if (!Array.isArray(names) || names.length === 0 || names.some((name) => typeof name !== 'string')) {
    throw new SmewError('Binder', 'date_part takes a constant list of part names, with at least one and no NULL');
  }
  if (new Set(names.map((name: string) => name.toLowerCase())).size < names.length) {
    throw new SmewError('Binder', 'date_part takes each part name only once');
  }
  const parts = names.map(partNamed);
  const { id } = types[1];
  const zone = zoneNamed(session.timeZone);
  const missing = parts.find((part) => !hasPart(part, id, zone) || (id === 'DATE' && isClockPart(part)));
  if (missing) throw missingPart(missing, id);
  return {
    returns: structType(names.map((name: string, i) => ({ name, type: typeOfPart(parts[i]) }))),
    data: { parts, timeZone: session.timeZone },
  };
}

function severalParts(value: LogicalType): ScalarSignature {
  return {
    parameters: { parts: listType(VARCHAR), value },
    returns: ANY,
    bind: bindParts,
    prepare: ({ data }) => {
      const { parts, timeZone } = data as { parts: DatePart[]; timeZone: string };
      const readers = parts.map((part) => extractor(part, value.id, zoneNamed(timeZone)));
      return (_names: Value, temporal: never) => readers.map((read) => read(temporal));
    },
  };
}

/** A function of the day alone, which is NULL for an infinite value. */
function dayFunction(
  name: string,
  returns: LogicalType,
  description: string,
  read: (days: number) => Value,
): FunctionRecord {
  const fromTimestamp = (timestamp: Int): Value => (isFiniteTimestamp(timestamp) ? read(daysOf(timestamp)) : null);
  return {
    kind: 'scalar',
    name,
    description,
    example: `${name}(DATE '2024-02-09')`,
    signatures: [
      { parameters: { value: DATE }, returns, evaluate: (days: number) => (isFiniteDate(days) ? read(days) : null) },
      { parameters: { value: TIMESTAMP }, returns, evaluate: fromTimestamp },
      {
        parameters: { value: TIMESTAMPTZ },
        returns,
        ...zoned((zone) => (instant: Int) => fromTimestamp(toLocal(zone, instant))),
      },
    ],
  };
}

export const partFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'date_part',
    aliases: ['datepart'],
    description: 'The named part of a date, time or interval; or, for a list of names, a struct of those parts.',
    example: "date_part('minute', TIMESTAMP '2024-03-09 14:30:15')",
    signatures: [...TEMPORAL_TYPES.map(onePart), ...TEMPORAL_TYPES.map(severalParts)],
  },
  partFunction('millennium', 'millennium', 'The millennium; the third began with 2001.'),
  partFunction('century', 'century', 'The century; the 21st began with 2001.'),
  partFunction('decade', 'decade', 'The year divided by ten.'),
  partFunction('era', 'era', '1 for a year AD and 0 for a year BC.'),
  partFunction('year', 'year', 'The year.'),
  partFunction('isoyear', 'isoyear', 'The year to which the ISO week belongs.'),
  partFunction('quarter', 'quarter', 'The quarter of the year, from 1 to 4.'),
  partFunction('month', 'month', 'The month, from 1 to 12.'),
  partFunction('week', 'week', 'The ISO week, from 1 to 53.', ['weekofyear']),
  partFunction('yearweek', 'yearweek', 'The ISO year and week as one number, YYYYWW.'),
  partFunction('day', 'day', 'The day of the month.', ['dayofmonth']),
  partFunction('dayofweek', 'dow', 'The day of the week, from 0 for Sunday to 6 for Saturday.', ['weekday']),
  partFunction('isodow', 'isodow', 'The day of the week, from 1 for Monday to 7 for Sunday.'),
  partFunction('dayofyear', 'doy', 'The day of the year, from 1 to 366.'),
  partFunction('hour', 'hour', 'The hour.'),
  partFunction('minute', 'minute', 'The minute of the hour.'),
  partFunction('second', 'second', 'The whole seconds of the minute.'),
  partFunction('millisecond', 'millisecond', 'The milliseconds since the start of the minute.'),
  partFunction('microsecond', 'microsecond', 'The microseconds since the start of the minute.'),
  partFunction('epoch', 'epoch', 'The seconds since 1970, since midnight for a time, or in all for an interval.'),
  partFunction('julian', 'julian', 'The Julian day number, with the time since midnight as its fraction.'),
  partFunction('timezone_hour', 'timezone_hour', 'The hours of the offset from UTC.'),
  partFunction('timezone_minute', 'timezone_minute', 'The minutes of the offset from UTC, beyond its hours.'),
  {
    kind: 'scalar',
    name: 'timezone',
    description: 'With a zone, converts between its local time and instants; alone, the offset from UTC in seconds.',
    example: "timezone('Asia/Tokyo', TIMESTAMPTZ '2024-03-09 14:30:00+00')",
    signatures: [...partSignatures('timezone'), ...timezoneSignatures],
  },
  dayFunction('dayname', VARCHAR, 'The English name of the weekday.', (days) => WEEKDAY_NAMES[weekdayOf(days)]),
  dayFunction('monthname', VARCHAR, 'The English name of the month.', (days) => MONTH_NAMES[monthOf(days) - 1]),
  dayFunction('last_day', DATE, 'The last day of the month.', (days) => {
    if (isFiniteDate(lastDayOfMonth(days))) return lastDayOfMonth(days);
    throw new SmewError('Conversion', 'The last day of this month is beyond the range of DATE');
  }),
  {
    kind: 'macro',
    name: 'days_in_month',
    description: 'How many days the month has.',
    example: "days_in_month(DATE '2024-02-09')",
    definition: '(date) AS day(last_day(date))',
  },
];
