import { SmewError } from '../../errors/error.js';
import {
  type EnumType,
  listType,
  type LogicalType,
  sameType,
  UINTEGER,
  USMALLINT,
  UTINYINT,
  VARCHAR,
} from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Value } from '../../types/value.js';
import { ANY, type CallSite, type FunctionRecord, type ScalarSignature } from '../record.js';

/** The one ENUM type among a call's arguments, beside which only untyped NULLs may stand. */
function enumOf({ name, types }: Pick<CallSite, 'name' | 'types'>): EnumType {
  const [first, ...others] = types.filter((type) => type.id !== 'NULL');
  if (first?.id === 'ENUM' && others.every((other) => sameType(first, other))) return first;
  throw new SmewError('Binder', `${name} needs values of one ENUM type, not ${types.map(typeToString).join(' and ')}`);
}

function fromLabels(returns: LogicalType, pick: (labels: readonly string[]) => Value | undefined): ScalarSignature {
  return {
    parameters: { value: ANY },
    returns,
    handlesNulls: true,
    bind: (call) => ({ constant: pick(enumOf(call).labels) ?? null }),
  };
}

/** The narrowest type that numbers an ENUM's labels. */
export function enumCodeType({ labels }: EnumType): LogicalType {
  return labels.length < 2 ** 8 ? UTINYINT : labels.length < 2 ** 16 ? USMALLINT : UINTEGER;
}

export const enumFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'enum_code',
    description: "Gives the position of a value among its ENUM's labels, from 0.",
    example: "enum_code('happy'::ENUM('sad', 'happy'))",
    signatures: [
      {
        parameters: { value: ANY },
        returns: ANY,
        bind: (call) => ({ returns: enumCodeType(enumOf(call)) }),
        evaluate: (code: number) => code,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'enum_first',
    description: "Gives the first label of a value's ENUM.",
    example: "enum_first(NULL::ENUM('sad', 'happy'))",
    signatures: [fromLabels(VARCHAR, (labels) => labels.at(0))],
  },
  {
    kind: 'scalar',
    name: 'enum_last',
    description: "Gives the last label of a value's ENUM.",
    example: "enum_last(NULL::ENUM('sad', 'happy'))",
    signatures: [fromLabels(VARCHAR, (labels) => labels.at(-1))],
  },
  {
    kind: 'scalar',
    name: 'enum_range',
    description: "Lists the labels of a value's ENUM.",
    example: "enum_range(NULL::ENUM('sad', 'happy'))",
    signatures: [fromLabels(listType(VARCHAR), (labels) => labels)],
  },
  {
    kind: 'scalar',
    name: 'enum_range_boundary',
    description: "Lists an ENUM's labels from `first` to `last`; NULL stands for that end of the ENUM.",
    example: "enum_range_boundary(NULL, 'fine'::ENUM('sad', 'fine', 'happy'))",
    signatures: [
      {
        parameters: { first: ANY, last: ANY },
        returns: listType(VARCHAR),
        handlesNulls: true,
        bind: (call) => ({ types: [enumOf(call), enumOf(call)] }),
        prepare(call) {
          const { labels } = enumOf(call);
          return (first: number | null, last: number | null) => labels.slice(first ?? 0, (last ?? labels.length) + 1);
        },
      },
    ],
  },
];
