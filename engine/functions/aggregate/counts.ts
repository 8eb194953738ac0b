import { BIGINT, BOOLEAN, HUGEINT } from '../../types/logical-type.js';
import { type AggregateSignature, type Aggregator, ANY, type FunctionRecord } from '../record.js';
import { distinctCounter } from './distinct-count.js';

export const counter: Aggregator<number> = {
  start: () => 0,
  update: (count) => count + 1,
  merge: (count, other) => count + other,
  finish: (count) => count,
};

export const trueCounter: Aggregator<number | null> = {
  start: () => null,
  update: (count, value: boolean) => (count ?? 0) + Number(value),
  merge: (count, other) => (other === null ? count : (count ?? 0) + other),
  finish: (count) => count,
};

const countRows: AggregateSignature = { parameters: {}, returns: BIGINT, primitive: 'count', prepare: () => counter };

export const countFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'count',
    description: 'The number of values that are not NULL; with no argument, the number of rows.',
    example: 'count(x)',
    signatures: [{ ...countRows, parameters: { value: ANY } }, countRows],
  },
  {
    kind: 'aggregate',
    name: 'count_star',
    description: 'The number of rows, as `count(*)` gives it.',
    example: 'count_star()',
    signatures: [countRows],
  },
  {
    kind: 'aggregate',
    name: 'count_if',
    aliases: ['countif'],
    description: 'The number of rows where the condition holds.',
    example: 'count_if(x > 1)',
    signatures: [{ parameters: { condition: BOOLEAN }, returns: HUGEINT, prepare: () => trueCounter }],
  },
  {
    kind: 'aggregate',
    name: 'approx_count_distinct',
    description: 'The number of distinct values, in bounded memory: exact up to 2,048, and within about 3% beyond.',
    example: 'approx_count_distinct(x)',
    signatures: [{ parameters: { value: ANY }, returns: BIGINT, prepare: (call) => distinctCounter(call.types[0]) }],
  },
];
