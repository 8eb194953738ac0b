import { SmewError } from '../../errors/error.js';
import { addToInstant } from '../../temporal/interval.js';
import { isFiniteTimestamp } from '../../temporal/timestamp.js';
import { UTC, zoneNamed } from '../../temporal/zone.js';
import { add, divide, subtract } from '../../types/integer.js';
import { BIGINT, INTERVAL, listType, TIMESTAMP, TIMESTAMPTZ } from '../../types/logical-type.js';
import type { Int, Interval } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { checkListLength } from './arguments.js';

function integers(start: Int, stop: Int, step: Int, inclusive: boolean): Int[] {
  if (step === 0) return [];
  const last = inclusive ? stop : subtract(stop, step > 0 ? 1 : -1);
  if (step > 0 ? start > last : start < last) return [];
  const length = checkListLength(Number(divide(subtract(last, start), step)) + 1);
  const series: Int[] = [];
  for (let value = start; series.length < length; value = add(value, step)) series.push(value);
  return series;
}

function directionOf({ months, days, micros }: Interval): number {
  const forwards = months > 0 || days > 0 || micros > 0;
  const backwards = months < 0 || days < 0 || micros < 0;
  if (forwards && backwards)
    throw new SmewError('InvalidInput', 'The step of a series cannot mix positive and negative parts');
  return Number(forwards) - Number(backwards);
}

function timestampSignature(type: typeof TIMESTAMP, inclusive: boolean): ScalarSignature {
  return {
    parameters: { start: type, stop: type, step: INTERVAL },
    returns: listType(type),
    bind: (call) => ({ data: call.session.timeZone }),
    prepare(call) {
      const zone = type.id === 'TIMESTAMPTZ' ? zoneNamed(call.data as string) : UTC;
      return (start: Int, stop: Int, step: Interval) => {
        if (!isFiniteTimestamp(start) || !isFiniteTimestamp(stop)) {
          throw new SmewError('InvalidInput', 'The bounds of a series cannot be infinite');
        }
        const direction = directionOf(step);
        if (step.months === 0 && step.days === 0) return integers(start, stop, step.micros, inclusive);
        const within = (value: Int): boolean => (value === stop ? inclusive : value < stop === direction > 0);
        const series: Int[] = [];
        for (let value = start; within(value); value = addToInstant(value, step, zone))
          checkListLength(series.push(value));
        return series;
      };
    },
  };
}

function seriesSignatures(inclusive: boolean): ScalarSignature[] {
  const returns = listType(BIGINT);
  const evaluate = (start: Int, stop: Int, step: Int = 1): Int[] => integers(start, stop, step, inclusive);
  return [
    { parameters: { stop: BIGINT }, returns, evaluate: (stop: Int) => evaluate(0, stop) },
    { parameters: { start: BIGINT, stop: BIGINT }, returns, evaluate },
    { parameters: { start: BIGINT, stop: BIGINT, step: BIGINT }, returns, evaluate },
    timestampSignature(TIMESTAMP, inclusive),
    timestampSignature(TIMESTAMPTZ, inclusive),
  ];
}

export const seriesFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'range',
    description: 'A list of the integers or timestamps from start (0 by default) up to but not including stop.',
    example: 'range(0, 6, 2)',
    signatures: seriesSignatures(false),
  },
  {
    kind: 'scalar',
    name: 'generate_series',
    description: 'A list of the integers or timestamps from start (0 by default) up to and including stop.',
    example: 'generate_series(0, 6, 2)',
    signatures: seriesSignatures(true),
  },
];
