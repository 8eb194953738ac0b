import { DAYS_PER_MONTH } from '../../temporal/interval.js';
import { MICROS_PER_DAY } from '../../temporal/timestamp.js';
import { add, divide, multiply, powerOfTen, remainder } from '../../types/integer.js';
import { DOUBLE, INTERVAL, TIME, TIMESTAMP, TIMESTAMPTZ, TIMETZ } from '../../types/logical-type.js';
import type { Int, Interval, TimeWithZone } from '../../types/value.js';
import { type AggregateSignature, type Aggregator, anyOf, type FunctionRecord } from '../record.js';
import { checkHugeint, compensatedTotal, exactTotal, scaleOf, SUMMED_INTEGERS } from './sums.js';

const doubleAverage: Aggregator<{ count: number; sum: number }> = {
  start: () => ({ count: 0, sum: 0 }),
  update(state, value: number) {
    state.count++;
    state.sum += value;
    return state;
  },
  merge: (state, other) => ({ count: state.count + other.count, sum: state.sum + other.sum }),
  finish: ({ count, sum }) => (count === 0 ? null : sum / count),
};

interface IntervalTotal extends Interval {
  readonly count: number;
}

function addIntervals(total: IntervalTotal, value: Interval, count: number): IntervalTotal {
  return {
    count: total.count + count,
    months: total.months + value.months,
    days: total.days + value.days,
    micros: add(total.micros, value.micros),
  };
}

/** What is left over from dividing the months goes to the days, and from the days to the time. */
function divideInterval({ count, months, days, micros }: IntervalTotal): Interval {
  const spareDays = (months % count) * DAYS_PER_MONTH;
  const spareMicros = (remaining: number): Int => divide(multiply(remaining % count, MICROS_PER_DAY), count);
  return {
    months: Number(divide(months, count)),
    days: Number(add(divide(days, count), divide(spareDays, count))),
    micros: add(divide(micros, count), add(spareMicros(days), spareMicros(spareDays))),
  };
}

const intervalAverage: Aggregator<IntervalTotal> = {
  start: () => ({ count: 0, months: 0, days: 0, micros: 0 }),
  update: (state, value: Interval) => addIntervals(state, value, 1),
  merge: (state, other) => addIntervals(state, other, other.count),
  finish: (state) => (state.count === 0 ? null : divideInterval(state)),
};

/** Rounds to the nearest unit; a tie goes down. */
function averageInstant(total: Int, count: number): Int {
  return add(divide(total, count), Number(remainder(total, count) > count / 2));
}

function zonedTimeAverage(): Aggregator {
  const total = exactTotal((sum, count) => ({ micros: Number(averageInstant(sum, count)), offset: 0 }));
  return {
    ...total,
    update: (state: ReturnType<typeof total.start>, time: TimeWithZone) =>
      total.update(state, ((time.micros - time.offset * 1e6 + MICROS_PER_DAY) % MICROS_PER_DAY) as never),
  };
}

const signatures: readonly AggregateSignature[] = [
  ...[anyOf('DECIMAL'), ...SUMMED_INTEGERS].map((type): AggregateSignature => ({
    parameters: { value: type },
    returns: DOUBLE,
    primitive: 'average',
    prepare(call) {
      const unit = Number(powerOfTen(scaleOf(call.types[0])));
      return exactTotal((total, count) => Number(checkHugeint(total)) / (count * unit));
    },
  })),
  { parameters: { value: INTERVAL }, returns: INTERVAL, prepare: () => intervalAverage },
  { parameters: { value: DOUBLE }, returns: DOUBLE, primitive: 'average', prepare: () => doubleAverage },
  ...[TIMESTAMP, TIMESTAMPTZ, TIME].map((type) => ({
    parameters: { value: type },
    returns: type,
    prepare: () => exactTotal(averageInstant),
  })),
  { parameters: { value: TIMETZ }, returns: TIMETZ, prepare: zonedTimeAverage },
];

export const averageFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'avg',
    aliases: ['mean'],
    description: 'The arithmetic mean of numbers, intervals, times or timestamps.',
    example: 'avg(y)',
    signatures,
  },
  {
    kind: 'aggregate',
    name: 'favg',
    description: 'The arithmetic mean, corrected for the rounding of each addition.',
    example: 'favg(y)',
    signatures: [
      {
        parameters: { value: DOUBLE },
        returns: DOUBLE,
        prepare: () => compensatedTotal((total, count) => total / count),
      },
    ],
  },
  {
    kind: 'macro',
    name: 'geomean',
    aliases: ['geometric_mean'],
    description: 'The geometric mean of positive values.',
    example: 'geomean(y)',
    definition: '(x) AS exp(avg(ln(x)))',
  },
  {
    kind: 'macro',
    name: 'weighted_avg',
    aliases: ['wavg'],
    description: 'The mean of the values, each counting as much as its weight.',
    example: 'weighted_avg(y, x)',
    definition: '("value", weight) AS sum("value" * weight) / sum(CASE WHEN "value" IS NULL THEN 0 ELSE weight END)',
  },
];
