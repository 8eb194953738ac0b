import { SmewError } from '../../errors/error.js';
import { keyOf } from '../../types/key.js';
import { BIGINT, DOUBLE, type LogicalType, UBIGINT } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { constantArgument } from '../nested/arguments.js';
import { ordering } from '../nested/ordering.js';
import { type Aggregator, ANY, type FunctionRecord, listOf, mapOf, template } from '../record.js';
import { entropyOverFrames, modeOverFrames } from './frame-counts.js';
import { binnedSignature, exactBinSignature } from './histogram-bins.js';

const T = template('T');
const MAX_TOP = 1_000_000;

interface Tally {
  readonly value: Value;
  count: number;
}

/** Counts each distinct value. `finish` gets the tallies in the order that their values first appeared. */
function tallying(
  type: LogicalType,
  finish: (tallies: Tally[]) => Value,
  overFrames?: typeof modeOverFrames,
): Aggregator<Map<unknown, Tally>> {
  const key = keyOf(type);
  const record = (state: Map<unknown, Tally>, id: unknown, value: Value, count: number): Map<unknown, Tally> => {
    const tally = state.get(id);
    if (tally) tally.count += count;
    else state.set(id, { value, count });
    return state;
  };
  return {
    start: () => new Map(),
    update: (state, value: Value) => record(state, key(value), value, 1),
    merge(state, other) {
      for (const [id, { value, count }] of other) record(state, id, value, count);
      return state;
    },
    finish: (state) => finish([...state.values()]),
    overFrames: overFrames && (([values], count) => overFrames(type, values, count)),
  };
}

function mode(tallies: Tally[]): Value {
  return tallies.reduce((best, tally) => (tally.count > best.count ? tally : best), { value: null, count: 0 }).value;
}

function entropy(tallies: Tally[]): number {
  const total = tallies.reduce((sum, { count }) => sum + count, 0);
  return tallies.reduce((sum, { count }) => sum + (count / total) * Math.log2(total / count), 0);
}

function commonest(tallies: Tally[], limit: number): Value {
  if (tallies.length === 0) return null;
  tallies.sort((a, b) => b.count - a.count);
  return tallies.slice(0, limit).map(({ value }) => value);
}

function histogram(type: LogicalType): Aggregator {
  const compare = ordering(type);
  return tallying(type, (tallies) => {
    if (tallies.length === 0) return null;
    return tallies.sort((a, b) => compare(a.value, b.value)).map(({ value, count }) => [value, count]);
  });
}

export const frequencyFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'mode',
    description: 'The commonest value; of several, the one that appears first.',
    example: 'mode(x % 2)',
    orderSensitive: true,
    signatures: [
      { parameters: { value: T }, returns: T, prepare: (call) => tallying(call.types[0], mode, modeOverFrames) },
    ],
  },
  {
    kind: 'aggregate',
    name: 'entropy',
    description: "Shannon's entropy of the values' frequencies, in bits.",
    example: 'entropy(x)',
    signatures: [
      {
        parameters: { value: ANY },
        returns: DOUBLE,
        prepare: (call) => tallying(call.types[0], entropy, entropyOverFrames),
      },
    ],
  },
  {
    kind: 'aggregate',
    name: 'approx_top_k',
    description: 'A list of the k commonest values; Smew counts them exactly.',
    example: 'approx_top_k(x % 2, 1)',
    orderSensitive: true,
    signatures: [
      {
        parameters: { value: T, k: BIGINT },
        returns: listOf(T),
        bind(call) {
          const limit = constantArgument(call, 1, BIGINT, 'k');
          if (typeof limit === 'number' && limit > 0 && limit < MAX_TOP) return { data: limit };
          throw new SmewError('InvalidInput', `The k of approx_top_k must be from 1 to ${MAX_TOP - 1}`);
        },
        prepare: (call) => tallying(call.types[0], (tallies) => commonest(tallies, call.data as number)),
      },
    ],
  },
  {
    kind: 'aggregate',
    name: 'histogram',
    description:
      'A map from each value to its count, or from the upper bound of each bin to the count of values in it.',
    example: 'histogram(y, [15, 30])',
    signatures: [
      { parameters: { value: T }, returns: mapOf(T, UBIGINT), prepare: (call) => histogram(call.types[0]) },
      binnedSignature,
    ],
  },
  {
    kind: 'aggregate',
    name: 'histogram_exact',
    description: 'A map from each of the given values to its count, with one more entry for all other values.',
    example: 'histogram_exact(y, [10, 30])',
    signatures: [exactBinSignature],
  },
];
