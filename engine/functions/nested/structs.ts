import { castFunction } from '../../casts/cast.js';
import { commonType } from '../../casts/implicit.js';
import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import { partReader, type Unpack } from '../../types/codec.js';
import {
  BIGINT,
  BOOLEAN,
  type Field,
  INTEGER,
  listType,
  type LogicalType,
  structType,
  VARCHAR,
} from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { areUnnamed, fieldIndex } from '../../types/traits.js';
import type { Value } from '../../types/value.js';
import {
  ANY,
  anyOf,
  type Binding,
  type BoundFunction,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  type ScalarSignature,
} from '../record.js';
import { constantArgument, fieldsOf, type List } from './arguments.js';
import { ordering } from './ordering.js';

const STRUCT = anyOf('STRUCT');

function bindFieldByName(call: CallSite): Binding {
  const fields = fieldsOf(call.types[0]);
  if (areUnnamed(fields)) throw new SmewError('Binder', 'The fields of an unnamed struct are read by position, from 1');
  const name = constantArgument(call, 1, VARCHAR, 'field name') as string | null;
  const index = name === null ? -1 : fieldIndex(fields, name);
  if (index >= 0) return { returns: fields[index].type, data: index };
  const hint = didYouMean(
    name ?? '',
    fields.map((field) => field.name),
  );
  throw new SmewError('Binder', `Could not find key "${name}" in ${typeToString(call.types[0])}${hint}`);
}

function bindFieldByPosition(call: CallSite): Binding {
  const fields = fieldsOf(call.types[0]);
  const index = Number(constantArgument(call, 1, BIGINT, 'field position')) - 1;
  if (index >= 0 && index < fields.length) return { returns: fields[index].type, data: index };
  throw new SmewError('Binder', `The position of a field of this struct must be from 1 to ${fields.length}`);
}

function readField(call: BoundFunction): Evaluate {
  const index = call.data as number;
  return (struct: List) => struct[index];
}

function unpackField(call: BoundFunction): Unpack {
  return partReader(call.types[0], call.data as number);
}

const byPosition: ScalarSignature = {
  parameters: { struct: STRUCT, position: BIGINT },
  returns: ANY,
  bind: bindFieldByPosition,
  prepare: readField,
  unpack: unpackField,
};

export const structExtractSignatures: readonly ScalarSignature[] = [
  {
    parameters: { struct: STRUCT, name: VARCHAR },
    returns: ANY,
    bind: bindFieldByName,
    prepare: readField,
    unpack: unpackField,
  },
  {
    ...byPosition,
    bind(call) {
      if (areUnnamed(fieldsOf(call.types[0]))) return bindFieldByPosition(call);
      throw new SmewError('Binder', 'The fields of a named struct are read by name, or with struct_extract_at');
    },
  },
];

/** For each field, the type in which it compares with the value sought, if there is one. */
function bindSearch(call: CallSite): Binding {
  const fields = fieldsOf(call.types[0]);
  if (call.types[0].id === 'STRUCT' && !areUnnamed(fields)) {
    throw new SmewError('Binder', `${call.name} can only be used on unnamed structs; see struct_values`);
  }
  return { data: fields.map(({ type }) => commonType([{ type }, { type: call.types[1] }])) };
}

/** Finds the position of a value among a struct's fields, from 1; 0 if it is absent. */
function fieldSearch(call: BoundFunction): (struct: List, value: Value) => number {
  const matchers = fieldsOf(call.types[0]).map(({ type }, i) => {
    const common = (call.data as (LogicalType | undefined)[])[i];
    if (!common) return () => false;
    const [castField, castSought] = [castFunction(type, common), castFunction(call.types[1], common)];
    const compare = ordering(common);
    return (field: Value, sought: Value) => compare(castField(field), castSought(sought)) === 0;
  });
  return (struct, sought) =>
    struct.findIndex((field, i) =>
      field === null || sought === null ? field === sought : matchers[i](field, sought),
    ) + 1;
}

export function unnamedStruct(types: readonly LogicalType[]): LogicalType {
  return structType(types.map((type): Field => ({ name: '', type })));
}

export const structFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'struct_extract',
    description: 'A field of a struct by name, or of an unnamed struct by position.',
    example: "struct_extract({kind: 'cat', kg: 4}, 'kg')",
    signatures: structExtractSignatures,
  },
  {
    kind: 'scalar',
    name: 'struct_extract_at',
    description: 'A field of any struct by position, counted from 1.',
    example: "struct_extract_at({kind: 'cat', kg: 4}, 2)",
    signatures: [byPosition],
  },
  {
    kind: 'scalar',
    name: 'struct_keys',
    description: "The names of a struct's fields.",
    example: "struct_keys({kind: 'cat', kg: 4})",
    signatures: [
      {
        parameters: { struct: STRUCT },
        returns: listType(VARCHAR),
        bind(call) {
          if (!areUnnamed(fieldsOf(call.types[0]))) return {};
          throw new SmewError('InvalidInput', 'struct_keys cannot be applied to an unnamed struct');
        },
        prepare(call) {
          const names = fieldsOf(call.types[0]).map((field) => field.name);
          return () => names;
        },
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'struct_values',
    description: "A struct's fields as an unnamed struct.",
    example: "struct_values({kind: 'cat', kg: 4})",
    signatures: [
      {
        parameters: { struct: STRUCT },
        returns: STRUCT,
        bind: (call) => ({ returns: unnamedStruct(fieldsOf(call.types[0]).map((field) => field.type)) }),
        evaluate: (struct: List) => struct,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'struct_contains',
    aliases: ['struct_has'],
    description: 'Whether any field of an unnamed struct equals the value.',
    example: 'struct_contains((4, 5), 5)',
    signatures: [
      {
        parameters: { struct: STRUCT, value: ANY },
        returns: BOOLEAN,
        bind: bindSearch,
        prepare(call) {
          const search = fieldSearch(call);
          return (struct: List, value: Value) => search(struct, value) > 0;
        },
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'struct_position',
    aliases: ['struct_indexof'],
    description: 'The position of the first field of an unnamed struct that equals the value, or NULL.',
    example: 'struct_position((4, 5), 5)',
    signatures: [
      {
        parameters: { struct: STRUCT, value: ANY },
        returns: INTEGER,
        handlesNulls: true,
        bind: bindSearch,
        prepare(call) {
          const search = fieldSearch(call);
          return (struct: List | null, value: Value) => (struct && search(struct, value)) || null;
        },
      },
    ],
  },
];
