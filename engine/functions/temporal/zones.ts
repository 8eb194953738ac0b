// The clock, and conversions between time zones.
import { SmewError } from '../../errors/error.js';
import { modulo } from '../../temporal/calendar.js';
import { MAX_OFFSET_SECONDS } from '../../temporal/parse.js';
import {
  checkedTimestamp,
  daysOf,
  isFiniteTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  timeOf,
} from '../../temporal/timestamp.js';
import { offsetOf, type TimeZone, toInstant, toLocal, zoneNamed } from '../../temporal/zone.js';
import { toInt } from '../../types/integer.js';
import {
  DATE,
  INTERVAL,
  type LogicalType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  UBIGINT,
  VARCHAR,
} from '../../types/logical-type.js';
import type { Int, Interval, TimeWithZone, Value } from '../../types/value.js';
import type { Evaluate, FunctionRecord, ScalarSignature } from '../record.js';
import { rememberLast } from '../remember.js';

function atOffset(time: TimeWithZone, offset: number): TimeWithZone {
  if (Math.abs(offset) > MAX_OFFSET_SECONDS) {
    throw new SmewError('OutOfRange', 'An offset from UTC must be less than 16 hours');
  }
  return { micros: modulo(time.micros + (offset - time.offset) * MICROS_PER_SECOND, MICROS_PER_DAY), offset };
}

function conversion(convert: (zone: TimeZone, timestamp: Int) => Int): () => Evaluate {
  return () => {
    const zoneOf = rememberLast(zoneNamed);
    return (name: string, timestamp: Int) =>
      isFiniteTimestamp(timestamp) ? checkedTimestamp(convert(zoneOf(name), timestamp)) : timestamp;
  };
}

export const timezoneSignatures: readonly ScalarSignature[] = [
  { parameters: { zone: VARCHAR, value: TIMESTAMP }, returns: TIMESTAMPTZ, prepare: conversion(toInstant) },
  { parameters: { zone: VARCHAR, value: TIMESTAMPTZ }, returns: TIMESTAMP, prepare: conversion(toLocal) },
  {
    parameters: { zone: VARCHAR, value: TIMETZ },
    returns: TIMETZ,
    bind: ({ session }) => ({ data: session.now }),
    prepare:
      ({ data }) =>
      (name: string, time: TimeWithZone) =>
        atOffset(time, offsetOf(zoneNamed(name), data as number)),
  },
  {
    parameters: { offset: INTERVAL, value: TIMETZ },
    returns: TIMETZ,
    evaluate: ({ micros }: Interval, time: TimeWithZone) =>
      atOffset(time, Math.trunc(Number(micros) / MICROS_PER_SECOND) + 0),
  },
];

function clockFunction(
  [name, ...aliases]: readonly string[],
  returns: LogicalType,
  description: string,
  read: (now: number, zone: TimeZone) => Value,
): FunctionRecord {
  const bind: ScalarSignature['bind'] = ({ session }) => ({ constant: read(session.now, zoneNamed(session.timeZone)) });
  return {
    kind: 'scalar',
    name,
    aliases,
    description,
    example: `${name}()`,
    signatures: [{ parameters: {}, returns, bind }],
  };
}

export const clockFunctions: readonly FunctionRecord[] = [
  clockFunction(
    ['now', 'get_current_timestamp', 'transaction_timestamp'],
    TIMESTAMPTZ,
    'The instant at which the transaction began.',
    (now) => now,
  ),
  clockFunction(['today', 'current_date'], DATE, 'The local date on which the transaction began.', (now, zone) =>
    daysOf(toLocal(zone, now)),
  ),
  clockFunction(
    ['get_current_time'],
    TIMETZ,
    'The time at which the transaction began, with its offset.',
    (now, zone) => ({
      micros: timeOf(toLocal(zone, now)),
      offset: offsetOf(zone, now),
    }),
  ),
  clockFunction(['current_localtime'], TIME, 'The local time at which the transaction began.', (now, zone) =>
    timeOf(toLocal(zone, now)),
  ),
  clockFunction(
    ['current_localtimestamp'],
    TIMESTAMP,
    'The local date and time at which the transaction began.',
    (now, zone) => toLocal(zone, now),
  ),
  {
    kind: 'macro',
    name: 'ago',
    description: 'The instant that lies an interval before now.',
    example: "ago('2 hours')",
    definition: '(i) AS now() - CAST(i AS INTERVAL)',
  },
  {
    kind: 'scalar',
    name: 'timetz_byte_comparable',
    description: 'An integer that sorts as the TIMETZ does.',
    example: "timetz_byte_comparable(TIMETZ '14:30:00+02')",
    signatures: [
      {
        parameters: { time: TIMETZ },
        returns: UBIGINT,
        evaluate: ({ micros, offset }: TimeWithZone) => {
          const bias = MAX_OFFSET_SECONDS - offset;
          return toInt((BigInt(micros + bias * MICROS_PER_SECOND) << 24n) + BigInt(bias));
        },
      },
    ],
  },
];
