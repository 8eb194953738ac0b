import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import { enumType, type UnionType, unionType, VARCHAR } from '../../types/logical-type.js';
import { fieldIndex } from '../../types/traits.js';
import type { UnionValue, Value } from '../../types/value.js';
import { ANY, anyOf, type Binding, type CallSite, type FunctionRecord } from '../record.js';

function bindValue({ arguments: [{ name, alias, type }] }: CallSite): Binding {
  const tag = name ?? alias;
  if (!tag) throw new SmewError('Binder', 'union_value needs a name for the member, as in union_value(name := value)');
  return { returns: unionType([{ name: tag, type }]) };
}

function bindExtract({ types, arguments: [, member] }: CallSite): Binding {
  const { members } = types[0] as UnionType;
  const name = member.constant();
  if (typeof name !== 'string') throw new SmewError('Binder', 'The member for union_extract must be a constant string');
  const tag = fieldIndex(members, name);
  if (tag >= 0) return { returns: members[tag].type, data: tag };
  const hint = didYouMean(
    name,
    members.map((each) => each.name),
  );
  throw new SmewError('Binder', `The UNION has no member "${name}"${hint}`);
}

export const unionFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'union_value',
    description: 'Makes a UNION with one member, named by the argument.',
    example: "union_value(word := 'hello')",
    signatures: [
      {
        parameters: { value: ANY },
        returns: anyOf('UNION'),
        handlesNulls: true,
        takesNames: true,
        bind: bindValue,
        evaluate: (value: Value) => ({ tag: 0, value }),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'union_tag',
    description: 'Gives the name of the member that a UNION holds, as an ENUM.',
    example: "union_tag(union_value(word := 'hello'))",
    signatures: [
      {
        parameters: { union: anyOf('UNION') },
        returns: anyOf('ENUM'),
        bind: ({ types }) => ({ returns: enumType((types[0] as UnionType).members.map((member) => member.name)) }),
        evaluate: (union: UnionValue) => union.tag,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'union_extract',
    description: 'Gives the value of a member, or NULL if the UNION holds another; also written `union.member`.',
    example: "union_extract(union_value(word := 'hello'), 'word')",
    signatures: [
      {
        parameters: { union: anyOf('UNION'), member: VARCHAR },
        returns: ANY,
        bind: bindExtract,
        prepare:
          ({ data }) =>
          (union: UnionValue) =>
            union.tag === data ? union.value : null,
      },
    ],
  },
];
