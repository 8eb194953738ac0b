import { SmewError } from '../../errors/error.js';
import { add, INTEGER_RANGES } from '../../types/integer.js';
import {
  BIGINT,
  BIGNUM,
  BOOLEAN,
  decimalType,
  DOUBLE,
  HUGEINT,
  INTEGER,
  type LogicalType,
  SMALLINT,
} from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import { type AggregateSignature, type Aggregator, anyOf, type FunctionRecord } from '../record.js';
import { trueCounter } from './counts.js';
import { folding } from './states.js';

export const SUMMED_INTEGERS: readonly LogicalType[] = [SMALLINT, INTEGER, BIGINT, HUGEINT];

export function scaleOf(type: LogicalType): number {
  return type.id === 'DECIMAL' ? type.scale : 0;
}

/** An exact total. Rows go to `low` for as long as it stays a safe integer, so that few of them cost a bigint. */
export interface ExactTotal {
  count: number;
  low: number;
  high: Int;
}

export function exactTotal(finish: (total: Int, count: number) => Value): Aggregator<ExactTotal> {
  return {
    start: () => ({ count: 0, low: 0, high: 0 }),
    update(state, value: Int) {
      state.count++;
      if (typeof value === 'number' && Number.isSafeInteger(state.low + value)) {
        state.low += value;
      } else {
        state.high = add(add(state.high, state.low), value);
        state.low = 0;
      }
      return state;
    },
    merge(state, other) {
      state.count += other.count;
      state.high = add(state.high, add(other.high, other.low));
      return state;
    },
    finish: (state) => (state.count === 0 ? null : finish(add(state.high, state.low), state.count)),
  };
}

interface CompensatedTotal {
  count: number;
  sum: number;
  /** What rounding has added to `sum` so far. */
  excess: number;
}

/** Kahan's summation. */
export function compensatedTotal(finish: (total: number, count: number) => Value): Aggregator<CompensatedTotal> {
  return {
    start: () => ({ count: 0, sum: 0, excess: 0 }),
    update(state, value: number) {
      state.count++;
      return addCompensated(state, value);
    },
    merge(state, other) {
      state.count += other.count;
      return addCompensated(addCompensated(state, other.sum), -other.excess);
    },
    finish: (state) => (state.count === 0 ? null : finish(state.sum, state.count)),
  };
}

function addCompensated(state: CompensatedTotal, value: number): CompensatedTotal {
  const corrected = value - state.excess;
  const sum = state.sum + corrected;
  state.excess = Number.isFinite(sum) ? sum - state.sum - corrected : 0;
  state.sum = sum;
  return state;
}

export function checkHugeint(total: Int): Int {
  if (total >= INTEGER_RANGES.HUGEINT.min && total <= INTEGER_RANGES.HUGEINT.max) return total;
  throw new SmewError('OutOfRange', `Overflow in HUGEINT addition: the sum is ${total}. Cast the values to DOUBLE`);
}

const exactSum = { primitive: 'sum', prepare: () => exactTotal(checkHugeint) } as const;

const sumSignatures: readonly AggregateSignature[] = [
  {
    ...exactSum,
    parameters: { value: anyOf('DECIMAL') },
    returns: anyOf('DECIMAL'),
    bind: (call) => ({ returns: decimalType(38, scaleOf(call.types[0])) }),
  },
  { parameters: { value: BOOLEAN }, returns: HUGEINT, prepare: () => trueCounter },
  ...SUMMED_INTEGERS.map((type) => ({ ...exactSum, parameters: { value: type }, returns: HUGEINT })),
  { parameters: { value: DOUBLE }, returns: DOUBLE, primitive: 'sum', prepare: () => folding<number>((a, b) => a + b) },
  { parameters: { value: BIGNUM }, returns: BIGNUM, prepare: () => folding(add) },
];

export const sumFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'sum',
    description: 'The total of the values, exact for integers and decimals.',
    example: 'sum(x)',
    signatures: sumSignatures,
  },
  {
    kind: 'aggregate',
    name: 'kahan_sum',
    aliases: ['fsum', 'sumkahan'],
    description: 'The total of the values, corrected for the rounding of each addition.',
    example: 'kahan_sum(x / 10)',
    signatures: [{ parameters: { value: DOUBLE }, returns: DOUBLE, prepare: () => compensatedTotal((total) => total) }],
  },
  {
    kind: 'aggregate',
    name: 'product',
    description: 'The values multiplied together.',
    example: 'product(x)',
    signatures: [{ parameters: { value: DOUBLE }, returns: DOUBLE, prepare: () => folding<number>((a, b) => a * b) }],
  },
];
