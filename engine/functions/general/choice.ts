import { commonType } from '../../casts/implicit.js';
import { SmewError } from '../../errors/error.js';
import { comparator } from '../../types/compare.js';
import { BOOLEAN, type LogicalType, NULL, VARCHAR } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { MapEntry, Value } from '../../types/value.js';
import {
  ANY,
  type Binding,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  mapOf,
  type ScalarSignature,
  template,
} from '../record.js';

const KEY = template('K');
const RESULT = template('V');
const FALLBACKS: readonly ScalarSignature['parameters'][] = [{}, { otherwise: RESULT }];

function bindCommonType({ name, arguments: operands }: CallSite): Binding {
  const returns = commonType(operands, 'combine');
  if (returns) return { returns, types: operands.map(() => returns) };
  const names = [...new Set(operands.map(({ type }) => typeToString(type)))].join(' and ');
  throw new SmewError('Binder', `Cannot combine the types ${names} in ${name}: an explicit cast is required`);
}

function extreme(direction: 1 | -1): ScalarSignature {
  return {
    parameters: { value: ANY },
    rest: ANY,
    returns: ANY,
    handlesNulls: true,
    bind: bindCommonType,
    prepare({ returns, types }) {
      const compare = comparator(returns);
      const better = (a: Value, b: Value): Value =>
        a === null || (b !== null && direction * compare(b, a) > 0) ? b : a;
      return types.length === 2 ? better : (...values: Value[]) => values.reduce((best, value) => better(best, value));
    },
  };
}

function lookUp(keyType: LogicalType): (key: Value, cases: MapEntry[] | null, otherwise?: Value) => Value {
  const compare = comparator(keyType);
  return (key, cases, otherwise = null) => {
    const found = cases?.find((entry) => compare(entry[0], key) === 0);
    return found ? found[1] : otherwise;
  };
}

function firstTrue(): Evaluate {
  const find = lookUp(BOOLEAN);
  return (cases: MapEntry[] | null, otherwise?: Value) => find(true, cases, otherwise);
}

export const choiceFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'least',
    description: 'Gives the smallest of its arguments that is not NULL.',
    example: 'least(3, 2, 4)',
    signatures: [extreme(-1)],
  },
  {
    kind: 'scalar',
    name: 'greatest',
    description: 'Gives the largest of its arguments that is not NULL.',
    example: 'greatest(3, 2, 4)',
    signatures: [extreme(1)],
  },
  {
    kind: 'macro',
    name: 'nullif',
    description: 'Gives NULL if `a` equals `b`, and otherwise `a`.',
    example: 'nullif(1 + 1, 2)',
    definition: '(a, b) AS CASE WHEN a = b THEN NULL ELSE a END',
  },
  {
    kind: 'scalar',
    name: 'constant_or_null',
    description: 'Gives the first argument, or NULL if any argument is NULL.',
    example: 'constant_or_null(42, NULL)',
    signatures: [{ parameters: { value: ANY, test: ANY }, rest: ANY, returns: ANY, evaluate: (value: Value) => value }],
  },
  {
    kind: 'scalar',
    name: 'switch',
    description: 'Gives the value that `cases` holds for `key` (or for true), and otherwise `otherwise` or NULL.',
    example: "switch(2, MAP {1: 'one', 2: 'two'}, 'many')",
    signatures: FALLBACKS.flatMap((fallback): ScalarSignature[] => [
      {
        parameters: { key: KEY, cases: mapOf(KEY, RESULT), ...fallback },
        returns: RESULT,
        handlesNulls: true,
        prepare: ({ types }) => lookUp(types[0]),
      },
      {
        parameters: { cases: mapOf(BOOLEAN, RESULT), ...fallback },
        returns: RESULT,
        handlesNulls: true,
        prepare: firstTrue,
      },
    ]),
  },
  {
    kind: 'scalar',
    name: 'error',
    volatile: true,
    description: 'Raises an error with this message.',
    example: "CASE WHEN 1 > 2 THEN error('impossible') END",
    signatures: [
      {
        parameters: { message: VARCHAR },
        returns: NULL,
        evaluate(message: string) {
          throw new SmewError('InvalidInput', message);
        },
      },
    ],
  },
];
