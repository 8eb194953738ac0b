import { implicitCastCost } from '../../casts/implicit.js';
import { notImplemented, SmewError } from '../../errors/error.js';
import { BOOLEAN, type LogicalType, sameType, VARCHAR } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { mapChildTypes } from '../../types/traits.js';
import type { Value } from '../../types/value.js';
import { ANY, type Binding, type CallSite, type FunctionRecord, type ScalarSignature } from '../record.js';

/** A function whose whole work is the cast of its first argument, to the type that `target` picks. */
function casting(
  parameters: ScalarSignature['parameters'],
  target: (types: readonly LogicalType[]) => LogicalType,
): ScalarSignature {
  return {
    parameters,
    returns: ANY,
    handlesNulls: true,
    bind({ name, types }): Binding {
      if (types.slice(1).some((type) => type.id === 'NULL')) {
        throw new SmewError(
          'InvalidInput',
          `${name} needs a value with a type, such as NULL::INTEGER, not a bare NULL`,
        );
      }
      const returns = target(types);
      return { returns, types: [returns, ...types.slice(1)] };
    },
    evaluate: (value: Value) => value,
  };
}

function bindAlias({ arguments: [argument] }: CallSite): Binding {
  const name = argument.name ?? argument.alias;
  if (name === undefined) throw notImplemented('alias() of an expression that is neither a column nor named');
  return { constant: name };
}

function replaceType(type: LogicalType, from: LogicalType, to: LogicalType): LogicalType {
  return sameType(type, from) ? to : mapChildTypes(type, (child) => replaceType(child, from, to));
}

export const typeFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'typeof',
    description: "Gives the name of an expression's type.",
    example: "typeof('abc')",
    signatures: [
      {
        parameters: { expression: ANY },
        returns: VARCHAR,
        handlesNulls: true,
        bind: ({ types }) => ({ constant: typeToString(types[0]) }),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'alias',
    description: 'Gives the name that an expression has as a column.',
    example: 'alias(total := 42)',
    signatures: [
      {
        parameters: { expression: ANY },
        returns: VARCHAR,
        handlesNulls: true,
        bind: bindAlias,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'can_cast_implicitly',
    description: 'Tells whether the type of `source` is cast to the type of `target` without being asked.',
    example: 'can_cast_implicitly(1::INTEGER, NULL::BIGINT)',
    signatures: [
      {
        parameters: { source: ANY, target: ANY },
        returns: BOOLEAN,
        handlesNulls: true,
        bind: ({ types }) => ({ constant: implicitCastCost(types[0], types[1]) !== undefined }),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'cast_to_type',
    description: 'Casts a value to the type of `target`.',
    example: "cast_to_type('42', NULL::INTEGER)",
    signatures: [casting({ value: ANY, target: ANY }, (types) => types[1])],
  },
  {
    kind: 'scalar',
    name: 'replace_type',
    description: 'Casts every part of a value that has the type of `source` to the type of `target`.',
    example: 'replace_type({a: 1, b: [2]}, NULL::INTEGER, NULL::VARCHAR)',
    signatures: [casting({ value: ANY, source: ANY, target: ANY }, ([type, from, to]) => replaceType(type, from, to))],
  },
];
