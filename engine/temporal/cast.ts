// Casts among dates, times and timestamps, and to them and intervals from text.
import { divide, multiply, remainder } from '../types/integer.js';
import type { LogicalType, TypeId } from '../types/logical-type.js';
import type { Int, TimeWithZone, Value } from '../types/value.js';
import { modulo } from './calendar.js';
import { parseInterval } from './parse-interval.js';
import {
  parseDate,
  parseInstant,
  parseTime,
  parseTimeNanos,
  parseTimestamp,
  parseTimestampNanos,
  parseTimeWithZone,
} from './parse.js';
import {
  dateOf,
  floorDivide,
  isFiniteTimestamp,
  isInRange,
  MICROS_PER_DAY,
  roundDivide,
  timeOf,
  tryMidnight,
} from './timestamp.js';
import { offsetOf, type TimeZone, toInstant, toLocal, UTC, zoneNamed } from './zone.js';

const NANOS_PER_DAY = MICROS_PER_DAY * 1000;

/** Gives `undefined` for a value that does not convert. */
type Step<From = never, To = Value> = (value: From) => To | undefined;

/** A step between timestamps, which passes infinities on and refuses a result that is out of range. */
function finiteStep(convert: (timestamp: Int) => Int): Step<Int, Int> {
  return (timestamp) => {
    if (!isFiniteTimestamp(timestamp)) return timestamp;
    const result = convert(timestamp);
    return isFiniteTimestamp(result) ? result : undefined;
  };
}

function scaleUp(factor: number): Step<Int, Int> {
  return finiteStep((timestamp) => multiply(timestamp, factor));
}

function scaleDown(divisor: number): Step<Int, Int> {
  return (timestamp) => {
    if (!isFiniteTimestamp(timestamp)) return timestamp;
    const rounded = roundDivide(timestamp, divisor);
    return isInRange(multiply(rounded, divisor)) ? rounded : undefined;
  };
}

function chain(first: Step<never, Int> | undefined, second: Step<Int> | undefined): Step | undefined {
  if (!first || !second) return undefined;
  return (value) => {
    const timestamp = first(value);
    return timestamp === undefined ? undefined : second(timestamp);
  };
}

function toTimestamp(from: TypeId, zone: TimeZone): Step<never, Int> | undefined {
  const steps: Partial<Record<TypeId, Step<never, Int>>> = {
    VARCHAR: parseTimestamp,
    DATE: tryMidnight,
    TIMESTAMP_S: scaleUp(1_000_000),
    TIMESTAMP_MS: scaleUp(1000),
    TIMESTAMP_NS: finiteStep((nanos) => divide(nanos, 1000)),
    TIMESTAMPTZ: finiteStep((instant) => toLocal(zone, instant)),
  };
  return steps[from];
}

function fromTimestamp(to: TypeId, zone: TimeZone): Step<Int> | undefined {
  const steps: Partial<Record<TypeId, Step<Int>>> = {
    DATE: dateOf,
    TIME: (timestamp) => (isFiniteTimestamp(timestamp) ? timeOf(timestamp) : undefined),
    TIMESTAMP_S: scaleDown(1_000_000),
    TIMESTAMP_MS: scaleDown(1000),
    TIMESTAMP_NS: scaleUp(1000),
    TIMESTAMPTZ: finiteStep((local) => toInstant(zone, local)),
  };
  return steps[to];
}

function timeInZone(instant: Int, zone: TimeZone): TimeWithZone | undefined {
  if (!isFiniteTimestamp(instant)) return undefined;
  return { micros: timeOf(toLocal(zone, instant)), offset: offsetOf(zone, instant) };
}

/** The casts that do not go by way of TIMESTAMP. `null` marks a pair that could, but has no cast. */
function directCasts(zone: TimeZone): Partial<Record<`${TypeId} to ${TypeId}`, Step | null>> {
  const nanosToMicros = finiteStep((nanos) => floorDivide(nanos, 1000));
  return {
    'VARCHAR to DATE': (text: string) => parseDate(text),
    'VARCHAR to TIME': (text: string) => parseTime(text),
    'VARCHAR to TIME_NS': parseTimeNanos,
    'VARCHAR to TIMETZ': (text: string) => parseTimeWithZone(text, zone),
    'VARCHAR to TIMESTAMP_NS': parseTimestampNanos,
    'VARCHAR to TIMESTAMPTZ': (text: string) => parseInstant(text, zone),
    'VARCHAR to INTERVAL': parseInterval,
    'DATE to TIME': null,
    'TIME to TIMETZ': (micros: number) => ({ micros, offset: 0 }),
    'TIME_NS to TIME': (nanos: number) => roundDivide(nanos, 1000),
    'TIMETZ to TIME': (time: TimeWithZone) => time.micros,
    'TIMESTAMP to TIMETZ': (timestamp: Int) => timeInZone(timestamp, UTC),
    'TIMESTAMP_NS to DATE': chain(nanosToMicros, dateOf),
    'TIMESTAMP_NS to TIME_NS': (nanos: Int) =>
      isFiniteTimestamp(nanos) ? modulo(Number(remainder(nanos, NANOS_PER_DAY)), NANOS_PER_DAY) : undefined,
    'TIMESTAMPTZ to TIME': null,
    'TIMESTAMPTZ to TIMETZ': (instant: Int) => timeInZone(instant, zone) ?? null,
  };
}

function findCast(from: TypeId, to: TypeId, zone: TimeZone): Step | undefined {
  const direct = directCasts(zone)[`${from} to ${to}`];
  if (direct !== undefined) return direct ?? undefined;
  if (from === 'TIMESTAMP') return fromTimestamp(to, zone);
  if (to === 'TIMESTAMP') return toTimestamp(from, zone);
  return chain(toTimestamp(from, zone), fromTimestamp(to, zone));
}

/**
 * The cast between two different types, or `undefined` when there is none. The cast itself gives `undefined` for a
 * value that does not convert.
 */
export function temporalCast(
  from: LogicalType,
  to: LogicalType,
  timeZone?: string,
): ((value: Value) => Value | undefined) | undefined {
  const zone = [from.id, to.id].some((id) => id.endsWith('TZ')) ? zoneNamed(timeZone) : UTC;
  return findCast(from.id, to.id, zone) as Step<Value> | undefined;
}
