import { SmewError } from '../../errors/error.js';
import { DOUBLE } from '../../types/logical-type.js';
import type { AggregatePrimitive, AggregateSignature, Aggregator, FunctionRecord } from '../record.js';

/** Welford's running mean and sum of squared deviations from it. */
interface Spread {
  count: number;
  mean: number;
  squares: number;
}

export function checkFinite(name: string, result: number | null): number | null {
  if (result === null || Number.isFinite(result)) return result;
  throw new SmewError('OutOfRange', `${name} is out of range: its input is too large or not finite`);
}

function spreadAggregator(name: string, finish: (spread: Spread) => number | null): Aggregator<Spread> {
  return {
    start: () => ({ count: 0, mean: 0, squares: 0 }),
    update(state, value: number) {
      const deviation = value - state.mean;
      state.mean += deviation / ++state.count;
      state.squares += deviation * (value - state.mean);
      return state;
    },
    merge(state, other) {
      if (other.count === 0) return state;
      if (state.count === 0) return { ...other };
      const share = other.count / (state.count + other.count);
      const gap = other.mean - state.mean;
      state.squares += other.squares + gap * gap * state.count * share;
      state.mean += gap * share;
      state.count += other.count;
      return state;
    },
    finish: (state) => (state.count === 0 ? null : checkFinite(name, finish(state))),
  };
}

function ofSpread(finish: (spread: Spread) => number | null, primitive?: AggregatePrimitive): AggregateSignature[] {
  return [
    {
      parameters: { value: DOUBLE },
      returns: DOUBLE,
      primitive,
      prepare: (call) => spreadAggregator(call.name, finish),
    },
  ];
}

function populationVariance({ count, squares }: Spread): number {
  return count > 1 ? squares / count : 0;
}

/** The count, then the sums of the values' first to fourth powers. */
type PowerSums = [number, number, number, number, number];

/** The count and the second to fourth central moments. */
interface Shape {
  readonly count: number;
  readonly second: number;
  readonly third: number;
  readonly fourth: number;
}

function shapeOf([count, sum, squares, cubes, fourths]: PowerSums): Shape {
  const mean = sum / count;
  return {
    count,
    second: (squares - sum * mean) / count,
    third: (cubes - 3 * squares * mean + 2 * sum * mean ** 2) / count,
    fourth: (fourths - 4 * cubes * mean + 6 * squares * mean ** 2 - 3 * sum * mean ** 3) / count,
  };
}

function ofShape(minimumCount: number, finish: (shape: Shape, name: string) => number | null): AggregateSignature[] {
  const aggregator = (name: string): Aggregator<PowerSums> => ({
    start: () => [0, 0, 0, 0, 0],
    update(sums, value: number) {
      for (let i = 0, power = 1; i < sums.length; i++, power *= value) sums[i] += power;
      return sums;
    },
    merge: (sums, other) => sums.map((sum, i) => sum + other[i]) as PowerSums,
    finish: (sums) => (sums[0] < minimumCount ? null : finish(shapeOf(sums), name)),
  });
  return [{ parameters: { value: DOUBLE }, returns: DOUBLE, prepare: (call) => aggregator(call.name) }];
}

function skewness({ count, second, third }: Shape, name: string): number | null {
  if (second <= 0) return NaN;
  return checkFinite(name, ((Math.sqrt(count * (count - 1)) / (count - 2)) * third) / Math.sqrt(second ** 3));
}

function populationKurtosis({ second, fourth }: Shape, name: string): number | null {
  return second <= 0 ? null : checkFinite(name, fourth / second ** 2 - 3);
}

function sampleKurtosis(shape: Shape, name: string): number | null {
  const { count } = shape;
  const excess = populationKurtosis(shape, name);
  return excess === null ? null : ((count - 1) * ((count + 1) * excess + 6)) / ((count - 2) * (count - 3));
}

export const momentFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'var_samp',
    aliases: ['variance'],
    description: 'The variance of a sample.',
    example: 'var_samp(y)',
    signatures: ofSpread(({ count, squares }) => (count > 1 ? squares / (count - 1) : null), 'sampleVariance'),
  },
  {
    kind: 'aggregate',
    name: 'var_pop',
    description: 'The variance of a whole population.',
    example: 'var_pop(y)',
    signatures: ofSpread(populationVariance, 'populationVariance'),
  },
  {
    kind: 'aggregate',
    name: 'stddev_samp',
    aliases: ['stddev'],
    description: 'The standard deviation of a sample.',
    example: 'stddev_samp(y)',
    signatures: ofSpread(
      ({ count, squares }) => (count > 1 ? Math.sqrt(squares / (count - 1)) : null),
      'sampleDeviation',
    ),
  },
  {
    kind: 'aggregate',
    name: 'stddev_pop',
    description: 'The standard deviation of a whole population.',
    example: 'stddev_pop(y)',
    signatures: ofSpread((spread) => Math.sqrt(populationVariance(spread)), 'populationDeviation'),
  },
  {
    kind: 'aggregate',
    name: 'sem',
    description: 'The standard error of the mean.',
    example: 'sem(y)',
    signatures: ofSpread(({ count, squares }) => Math.sqrt(squares / count) / Math.sqrt(count)),
  },
  {
    kind: 'aggregate',
    name: 'skewness',
    description: 'How far a sample leans to one side of its mean.',
    example: 'skewness(y)',
    signatures: ofShape(3, skewness),
  },
  {
    kind: 'aggregate',
    name: 'kurtosis',
    description: 'The excess kurtosis of a sample, corrected for its size.',
    example: 'kurtosis(y)',
    signatures: ofShape(4, sampleKurtosis),
  },
  {
    kind: 'aggregate',
    name: 'kurtosis_pop',
    description: 'The excess kurtosis of a whole population.',
    example: 'kurtosis_pop(y)',
    signatures: ofShape(2, populationKurtosis),
  },
];
