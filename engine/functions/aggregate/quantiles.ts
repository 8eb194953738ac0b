import { divide, negate, remainder, subtract } from '../../types/integer.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  FLOAT,
  HUGEINT,
  INTEGER,
  INTERVAL,
  listType,
  type LogicalType,
  SMALLINT,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  TINYINT,
} from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import type { Int, Value } from '../../types/value.js';
import {
  type AggregateSignature,
  type Aggregator,
  ANY,
  anyOf,
  type BoundFunction,
  type FunctionRecord,
  listOf,
  type TypePattern,
} from '../record.js';
import { MICROS_PER_DAY } from '../../temporal/timestamp.js';
import { bindFractions, checkSampleSize, discreteRank, type Fractions, HALF } from './fractions.js';
import { nearest, roundingOf, valueAt } from './interpolate.js';
import { partitionPoint, ranking, type Ranking } from './select.js';

/** Finds one quantile among `count` ranked values. */
type Method = (at: Ranking, count: number, fraction: number) => Value;

/** A way of finding quantiles. */
interface Estimator {
  /** The type in which values of a type are ranked, which is also the result's. */
  workingType(type: LogicalType): LogicalType;
  method(type: LogicalType, fractions: Fractions): Method;
}

const DECIMAL = anyOf('DECIMAL');
const NUMBERS = [DECIMAL, TINYINT, SMALLINT, INTEGER, BIGINT, HUGEINT, FLOAT, DOUBLE];
const INSTANTS = [DATE, TIMESTAMP, TIME, TIMESTAMPTZ, TIMETZ];

const discrete: Estimator = {
  workingType: (type) => type,
  method:
    (_, { scale }) =>
    (at, count, fraction) =>
      at(discreteRank(fraction, count, scale)),
};

const continuous: Estimator = {
  workingType(type) {
    if (type.id === 'DATE') return TIMESTAMP;
    return isIntegerType(type) || type.id === 'NULL' ? DOUBLE : type;
  },
  method(type) {
    const round = roundingOf(type);
    return (at, count, fraction) => valueAt(type, at, (count - 1) * fraction, round);
  },
};

/** Treats each value as the middle of its own slice of the distribution, as a t-digest does. */
const centred: Estimator = {
  workingType: (type) => type,
  method: (type) => (at, count, fraction) =>
    valueAt(type, at, Math.min(Math.max(count * Math.fround(fraction) - 0.5, 0), count - 1), nearest),
};

const lower: Estimator = {
  workingType: (type) => type,
  method: () => (at, count, fraction) => at(Math.floor((count - 1) * fraction)),
};

function quantileAggregator(estimator: Estimator, type: LogicalType, fractions: Fractions): Aggregator {
  const method = estimator.method(type, fractions);
  return ranking(type, (ascending, count) => {
    const at: Ranking = fractions.descending ? (position) => ascending(count - 1 - position) : ascending;
    const results = fractions.values.map((fraction) => method(at, count, fraction));
    return fractions.many ? results : results[0];
  });
}

function quantileSignatures(
  estimator: Estimator,
  patterns: readonly TypePattern[],
  lowest: -1 | 0,
  further: AggregateSignature['parameters'] = {},
): AggregateSignature[] {
  return patterns.flatMap((value) =>
    [DOUBLE, listType(DOUBLE)].map((fraction): AggregateSignature => ({
      parameters: { value, fraction, ...further },
      returns: fraction === DOUBLE ? ANY : listOf(ANY),
      bind(call) {
        const fractions = bindFractions(call, lowest);
        if ('size' in further) checkSampleSize(call);
        const type = estimator.workingType(call.types[0]);
        return { types: call.types.with(0, type), returns: fractions.many ? listType(type) : type, data: fractions };
      },
      prepare: (call) => quantileAggregator(estimator, call.types[0], call.data as Fractions),
    })),
  );
}

function medianEstimator(type: LogicalType): Estimator {
  return /^(?:DECIMAL|FLOAT|DOUBLE|TIME)/.test(type.id) ? continuous : discrete;
}

/** Ranks the distances from a centre. The `k + 1` values nearest to it are neighbours, and the furthest is at an end. */
function distances(at: Ranking, count: number, offset: (value: Value) => Int): Ranking {
  return (k) => {
    const start = partitionPoint(count - k - 1, (first) => negate(offset(at(first))) > offset(at(first + k + 1)));
    const [below, above] = [negate(offset(at(start))), offset(at(start + k))];
    return below > above ? below : above;
  };
}

function medianDeviation({ types: [type], returns }: BoundFunction): Aggregator {
  const median = continuous.method(type, HALF);
  const difference = (a: Int, b: Int): Int => {
    if (type.id === 'DOUBLE') return Number(a) - Number(b);
    return type.id === 'FLOAT' ? Math.fround(Number(a) - Number(b)) : subtract(a, b);
  };
  return ranking(type, (at, count) => {
    const centre = median(at, count, 0.5) as Int;
    const result = median(
      distances(at, count, (value) => difference(value as Int, centre)),
      count,
      0.5,
    ) as Int;
    if (returns.id !== 'INTERVAL') return result;
    return { months: 0, days: Number(divide(result, MICROS_PER_DAY)), micros: remainder(result, MICROS_PER_DAY) };
  });
}

const deviationSignatures: readonly AggregateSignature[] = [
  ...[DECIMAL, FLOAT, DOUBLE].map((value): AggregateSignature => ({
    parameters: { value },
    returns: value,
    bind: (call) => ({ returns: call.types[0] }),
    prepare: medianDeviation,
  })),
  ...[TIMESTAMP, TIME, TIMESTAMPTZ].map((value) => ({
    parameters: { value },
    returns: INTERVAL,
    prepare: medianDeviation,
  })),
  { parameters: { value: TIMETZ }, returns: INTERVAL, bind: () => ({ types: [TIME] }), prepare: medianDeviation },
];

export const quantileFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'median',
    description: 'The middle value; between two numbers or times, the point halfway.',
    example: 'median(y)',
    signatures: [
      {
        parameters: { value: ANY },
        returns: ANY,
        bind(call) {
          const type = continuous.workingType(call.types[0]);
          return { types: [type], returns: type };
        },
        prepare: ({ types: [type] }) => quantileAggregator(medianEstimator(type), type, HALF),
      },
    ],
  },
  {
    kind: 'aggregate',
    name: 'quantile_disc',
    aliases: ['quantile'],
    description: 'The first value with at least that fraction of the values at or below it; a list for a list.',
    example: 'quantile_disc(y, [0.25, 0.75])',
    signatures: quantileSignatures(discrete, [ANY], -1),
  },
  {
    kind: 'aggregate',
    name: 'quantile_cont',
    description: 'The quantile at that fraction, interpolated between neighbouring values; a list for a list.',
    example: 'quantile_cont(y, 0.75)',
    signatures: quantileSignatures(continuous, [...NUMBERS, ...INSTANTS], -1),
  },
  {
    kind: 'aggregate',
    name: 'approx_quantile',
    description: 'The quantile at that fraction, in the type of the values; Smew looks at all of them.',
    example: 'approx_quantile(y, 0.5)',
    signatures: quantileSignatures(centred, [...NUMBERS, ...INSTANTS], 0),
  },
  {
    kind: 'aggregate',
    name: 'reservoir_quantile',
    description: 'The value at that fraction of a sample of at least the given size; Smew samples every row.',
    example: 'reservoir_quantile(y, 0.5)',
    signatures: [...quantileSignatures(lower, NUMBERS, 0), ...quantileSignatures(lower, NUMBERS, 0, { size: INTEGER })],
  },
  {
    kind: 'aggregate',
    name: 'mad',
    description: 'The median of the distances from the median.',
    example: 'mad(y)',
    signatures: deviationSignatures,
  },
];
