// Counts of milli-, micro- and nanoseconds, out of and into timestamps.
import { SmewError } from '../../errors/error.js';
import { isFiniteDate, modulo } from '../../temporal/calendar.js';
import { totalMicros } from '../../temporal/interval.js';
import {
  checkedTimestamp,
  combine,
  isFiniteTimestamp,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  roundToEven,
} from '../../temporal/timestamp.js';
import { add, divide, multiply, remainder, wholeToInt } from '../../types/integer.js';
import { BIGINT, DOUBLE, INTERVAL, TIME_NS, TIMESTAMP, TIMESTAMP_NS, TIMESTAMPTZ } from '../../types/logical-type.js';
import type { Int, Interval, TimeWithZone } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { extractor } from './extract.js';
import { TEMPORAL_TYPES } from './parts.js';
import { zoned } from './zoned.js';

const NANOS_PER_MINUTE = MICROS_PER_MINUTE * 1000;

function finiteOrNull(timestamp: Int): Int | null {
  return isFiniteTimestamp(timestamp) ? timestamp : null;
}

const MICROS: Readonly<Record<string, (value: never) => Int | null>> = {
  DATE: (days: number) => (isFiniteDate(days) ? combine(days, 0) : null),
  TIMESTAMP: finiteOrNull,
  TIMESTAMPTZ: finiteOrNull,
  INTERVAL: totalMicros,
  TIME: (micros: number) => micros,
  TIME_NS: (nanos: number) => Math.floor(nanos / 1000),
  TIMETZ: (time: TimeWithZone) => time.micros,
};

function countSignatures(scale: (micros: Int) => Int, types = TEMPORAL_TYPES): ScalarSignature[] {
  return types.map((type) => {
    const microsOf = MICROS[type.id];
    const evaluate = (value: never): Int | null => {
      const micros = microsOf(value);
      if (micros === null) return null;
      const count = scale(micros);
      if (isFiniteTimestamp(count)) return count;
      throw new SmewError('Conversion', `The count ${count} is too large for a BIGINT; use a coarser unit`);
    };
    return { parameters: { value: type }, returns: BIGINT, evaluate };
  });
}

function fromMillis(millis: Int): Int {
  return checkedTimestamp(multiply(millis, 1000));
}

function fromNanos(nanos: Int): Int {
  if (isFiniteTimestamp(nanos)) return nanos;
  throw new SmewError('Conversion', `${nanos} nanoseconds is beyond the range of TIMESTAMP_NS`);
}

const fromMillisSignature: ScalarSignature = {
  parameters: { milliseconds: BIGINT },
  returns: TIMESTAMP,
  evaluate: fromMillis,
};
const COARSE_TYPES = TEMPORAL_TYPES.filter((type) => type.id !== 'TIME_NS');
const EXAMPLE = "TIMESTAMP '2024-03-09 14:30:15.25'";

export const epochFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'epoch_ms',
    description: 'The milliseconds since 1970; or, given such a count, the timestamp.',
    example: `epoch_ms(${EXAMPLE})`,
    signatures: [
      ...countSignatures(
        (micros) => divide(micros, 1000),
        TEMPORAL_TYPES.filter((type) => type.id !== 'INTERVAL'),
      ),
      {
        parameters: { value: INTERVAL },
        returns: BIGINT,
        evaluate: (interval: Interval) =>
          add(divide(totalMicros({ ...interval, micros: 0 }), 1000), divide(interval.micros, 1000)),
      },
      fromMillisSignature,
    ],
  },
  {
    kind: 'scalar',
    name: 'epoch_us',
    description: 'The microseconds since 1970.',
    example: `epoch_us(${EXAMPLE})`,
    signatures: countSignatures((micros) => micros),
  },
  {
    kind: 'scalar',
    name: 'epoch_ns',
    description: 'The nanoseconds since 1970.',
    example: `epoch_ns(${EXAMPLE})`,
    signatures: [
      ...countSignatures((micros) => multiply(micros, 1000), COARSE_TYPES),
      { parameters: { value: TIME_NS }, returns: BIGINT, evaluate: (nanos: number) => nanos },
      { parameters: { value: TIMESTAMP_NS }, returns: BIGINT, evaluate: finiteOrNull },
    ],
  },
  {
    kind: 'scalar',
    name: 'nanosecond',
    description: 'The nanoseconds since the start of the minute.',
    example: "nanosecond(TIMESTAMP_NS '2024-03-09 14:30:15.123456789')",
    signatures: [
      ...COARSE_TYPES.map((value) => ({
        parameters: { value },
        returns: BIGINT,
        ...zoned((zone) => {
          const read = extractor('microsecond', value.id, zone);
          return (temporal) => {
            const micros = read(temporal);
            return micros === null ? null : micros * 1000;
          };
        }),
      })),
      ...[TIME_NS, TIMESTAMP_NS].map((value) => ({
        parameters: { value },
        returns: BIGINT,
        evaluate: (nanos: Int) =>
          isFiniteTimestamp(nanos) ? modulo(Number(remainder(nanos, NANOS_PER_MINUTE)), NANOS_PER_MINUTE) : null,
      })),
    ],
  },
  {
    kind: 'scalar',
    name: 'make_timestamp_ms',
    description: 'The timestamp that lies a number of milliseconds after 1970.',
    example: 'make_timestamp_ms(1709994615250)',
    signatures: [fromMillisSignature],
  },
  {
    kind: 'scalar',
    name: 'make_timestamp_ns',
    description: 'The TIMESTAMP_NS that lies a number of nanoseconds after 1970.',
    example: 'make_timestamp_ns(1709994615123456789)',
    signatures: [{ parameters: { nanoseconds: BIGINT }, returns: TIMESTAMP_NS, evaluate: fromNanos }],
  },
  {
    kind: 'scalar',
    name: 'to_timestamp',
    description: 'The instant that lies a number of seconds after 1970.',
    example: 'to_timestamp(1709994615.25)',
    signatures: [
      {
        parameters: { seconds: DOUBLE },
        returns: TIMESTAMPTZ,
        evaluate: (seconds: number) => {
          const micros = roundToEven(seconds * MICROS_PER_SECOND);
          return checkedTimestamp(Number.isFinite(micros) ? wholeToInt(micros) : undefined);
        },
      },
    ],
  },
];
