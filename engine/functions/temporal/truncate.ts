import {
  dayOfMonth,
  daysFromCivil,
  isoYearOf,
  mondayOf,
  modulo,
  monthsSinceEpoch,
  startOfIsoYear,
  startOfMonth,
  yearOf,
} from '../../temporal/calendar.js';
import { type Unit, unitOf, UNITS } from '../../temporal/interval.js';
import type { DatePart } from '../../temporal/part.js';
import {
  checkedTimestamp,
  daysOf,
  isFiniteTimestamp,
  midnightOf,
  timeOf,
  tryTimestamp,
} from '../../temporal/timestamp.js';
import { type TimeZone, toInstant, toLocal } from '../../temporal/zone.js';
import { remainder, subtract } from '../../types/integer.js';
import { DATE, INTERVAL, TIMESTAMP, TIMESTAMPTZ, type TypeId, VARCHAR } from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';
import { byPart } from './by-part.js';
import { missingPart } from './extract.js';

/** The parts that are not units themselves, with the unit in which each changes. */
const STEPS: Partial<Record<DatePart, Unit>> = {
  dow: UNITS.day,
  isodow: UNITS.day,
  doy: UNITS.day,
  julian: UNITS.day,
  yearweek: UNITS.week,
  isoyear: UNITS.year,
  epoch: UNITS.second,
};

export function stepOf(part: DatePart, type: TypeId): Unit {
  const unit = unitOf(part) ?? STEPS[part];
  if (!unit) throw missingPart(part, type);
  return unit;
}

function dayTruncator(part: DatePart, unit: Unit): (days: number) => number {
  if (part === 'isoyear') return (days) => startOfIsoYear(isoYearOf(days));
  if (unit === UNITS.day) return (days) => days;
  if (unit === UNITS.week) return mondayOf;
  if (unit === UNITS.month) return (days) => days - dayOfMonth(days) + 1;
  if (unit === UNITS.quarter) return (days) => startOfMonth(Math.floor(monthsSinceEpoch(days) / 3) * 3);
  const years = unit.size / 12;
  return (days) => daysFromCivil(Math.trunc(yearOf(days) / years) * years, 1, 1);
}

function timestampTruncator(part: DatePart): (timestamp: Int) => Int {
  const unit = stepOf(part, 'TIMESTAMP');
  const { size } = unit;
  if (unit.field === 'micros') {
    return (timestamp) => {
      if (typeof timestamp === 'number') return subtract(timestamp, modulo(timestamp, size));
      return isFiniteTimestamp(timestamp) ? subtract(timestamp, timeOf(timestamp) % size) : timestamp;
    };
  }
  const truncate = dayTruncator(part, unit);
  return (timestamp) =>
    isFiniteTimestamp(timestamp) ? checkedTimestamp(tryTimestamp(truncate(daysOf(timestamp)), 0)) : timestamp;
}

/** Units of the clock keep the instant's offset, so that the two passes through a repeated hour stay apart. */
export function instantTruncator(part: DatePart, zone: TimeZone): (instant: Int) => Int {
  const truncate = timestampTruncator(part);
  if (stepOf(part, 'TIMESTAMPTZ').field !== 'micros')
    return (instant) => toInstant(zone, truncate(toLocal(zone, instant)));
  return (instant) => {
    const local = toLocal(zone, instant);
    return subtract(instant, subtract(local, truncate(local)));
  };
}

function intervalTruncator(part: DatePart): (interval: Interval) => Interval {
  const { field, size } = stepOf(part, 'INTERVAL');
  if (field === 'months') return ({ months }) => ({ months: months - (months % size), days: 0, micros: 0 });
  if (field === 'days') return ({ months, days }) => ({ months, days: days - (days % size), micros: 0 });
  return ({ months, days, micros }) => ({ months, days, micros: subtract(micros, remainder(micros, size)) });
}

export const dateTrunc: FunctionRecord = {
  kind: 'scalar',
  name: 'date_trunc',
  aliases: ['datetrunc'],
  description: 'The start of the year, month, hour or other part in which the value lies.',
  example: "date_trunc('month', TIMESTAMP '2024-03-09 14:30:15')",
  signatures: [
    { parameters: { part: VARCHAR, value: TIMESTAMP }, returns: TIMESTAMP, ...byPart(timestampTruncator) },
    {
      parameters: { part: VARCHAR, value: DATE },
      returns: TIMESTAMP,
      ...byPart((part) => {
        const truncate = timestampTruncator(part);
        return (days: number) => truncate(midnightOf(days));
      }),
    },
    { parameters: { part: VARCHAR, value: INTERVAL }, returns: INTERVAL, ...byPart(intervalTruncator) },
    { parameters: { part: VARCHAR, value: TIMESTAMPTZ }, returns: TIMESTAMPTZ, ...byPart(instantTruncator) },
  ],
};
