import { VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { constantArgument } from '../nested/arguments.js';
import { type AggregateSignature, type Aggregator, ANY, type FunctionRecord, listOf, template } from '../record.js';
import { collecting, folding } from './states.js';

const T = template('T');

interface Pick {
  found: boolean;
  value: Value;
}

function picking(which: 'first' | 'last'): Aggregator<Pick> {
  const update = (state: Pick, value: Value): Pick => {
    if (which === 'last' || !state.found) state.value = value;
    state.found = true;
    return state;
  };
  return {
    start: () => ({ found: false, value: null }),
    update,
    merge: (state, other) => (other.found ? update(state, other.value) : state),
    finish: (state) => state.value,
  };
}

function joining(separator: string | null): Aggregator {
  return separator === null ? { ...joining(''), finish: () => null } : folding<string>((a, b) => a + separator + b);
}

const joinSignatures: readonly AggregateSignature[] = [
  { parameters: { value: ANY }, returns: VARCHAR, bind: () => ({ types: [VARCHAR] }), prepare: () => joining(',') },
  {
    parameters: { value: ANY, separator: VARCHAR },
    returns: VARCHAR,
    bind: (call) => ({ types: [VARCHAR, VARCHAR], data: constantArgument(call, 1, VARCHAR, 'separator') }),
    prepare: (call) => joining(call.data as string | null),
  },
];

export const sequenceFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'first',
    aliases: ['arbitrary'],
    description: 'The value in the first row, even if it is NULL.',
    example: 'first(x ORDER BY y DESC)',
    orderSensitive: true,
    signatures: [{ parameters: { value: T }, returns: T, handlesNulls: true, prepare: () => picking('first') }],
  },
  {
    kind: 'aggregate',
    name: 'last',
    description: 'The value in the last row, even if it is NULL.',
    example: 'last(x ORDER BY y DESC)',
    orderSensitive: true,
    signatures: [{ parameters: { value: T }, returns: T, handlesNulls: true, prepare: () => picking('last') }],
  },
  {
    kind: 'aggregate',
    name: 'any_value',
    description: 'The first value that is not NULL.',
    example: 'any_value(x)',
    orderSensitive: true,
    signatures: [{ parameters: { value: T }, returns: T, prepare: () => folding<Value>((first) => first) }],
  },
  {
    kind: 'aggregate',
    name: 'list',
    aliases: ['array_agg'],
    description: 'A list of all the values, NULLs included.',
    example: 'list(x ORDER BY y DESC)',
    orderSensitive: true,
    signatures: [
      {
        parameters: { value: T },
        returns: listOf(T),
        handlesNulls: true,
        prepare: () => collecting((values) => values.slice()),
      },
    ],
  },
  {
    kind: 'aggregate',
    name: 'string_agg',
    aliases: ['group_concat', 'listagg'],
    description: 'The values as text, joined by a separator (a comma by default).',
    example: "string_agg(x, ' < ' ORDER BY x)",
    orderSensitive: true,
    signatures: joinSignatures,
  },
];
