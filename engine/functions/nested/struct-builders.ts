import { type ErrorKind, SmewError } from '../../errors/error.js';
import { type Field, structType } from '../../types/logical-type.js';
import { areUnnamed, fieldIndex } from '../../types/traits.js';
import type { Value } from '../../types/value.js';
import { ANY, anyOf, type Binding, type CallSite, type FunctionRecord, type ScalarSignature } from '../record.js';
import { fieldsOf, type List } from './arguments.js';
import { unnamedStruct } from './structs.js';

/** Every builder takes any arguments, NULLs too, and works out its struct when it binds. */
const BUILDER = { parameters: {}, rest: ANY, returns: anyOf('STRUCT'), handlesNulls: true, takesNames: true } as const;

function checkDistinct(fields: readonly Field[], kind: ErrorKind = 'Binder'): readonly Field[] {
  const seen = new Set<string>();
  for (const { name } of fields) {
    if (seen.has(name.toLowerCase())) throw new SmewError(kind, `Duplicate struct entry name "${name}"`);
    seen.add(name.toLowerCase());
  }
  return fields;
}

function requireArguments(call: CallSite, count: number): void {
  if (call.types.length < count) throw new SmewError('InvalidInput', `${call.name} needs at least one field`);
}

/** The fields that the arguments from `start` on stand for. */
function namedFields(call: CallSite, start: number): readonly Field[] {
  requireArguments(call, start + 1);
  const fields = call.arguments.slice(start).map((argument, i) => {
    const name = argument.name ?? argument.alias;
    if (name) return { name, type: call.types[start + i] };
    throw new SmewError('Binder', `Each field given to ${call.name} needs a name, as in ${call.name}(a := 1)`);
  });
  return checkDistinct(fields);
}

function structArgument(call: CallSite, index: number): readonly Field[] {
  if (call.types[index]?.id === 'STRUCT') return fieldsOf(call.types[index]);
  throw new SmewError('InvalidInput', `Argument ${index + 1} of ${call.name} must be a STRUCT`);
}

function bindConcatenation(call: CallSite): Binding {
  requireArguments(call, 1);
  const parts = call.types.map((_, i) => structArgument(call, i));
  const fields = parts.flat();
  if (parts.every(areUnnamed)) return { returns: structType(fields) };
  if (parts.some(areUnnamed)) throw new SmewError('InvalidInput', 'struct_concat cannot mix named and unnamed structs');
  return { returns: structType(checkDistinct(fields, 'InvalidInput')) };
}

/** Sets the named fields of the struct in the first argument. The data is the position that each value goes to. */
function assignment(replaces: boolean): ScalarSignature {
  return {
    ...BUILDER,
    bind(call) {
      const fields = [...structArgument(call, 0)];
      const positions = namedFields(call, 1).map((field) => {
        const existing = fieldIndex(fields, field.name);
        if (existing < 0) return fields.push(field) - 1;
        if (!replaces) throw new SmewError('Binder', `Duplicate struct entry name "${field.name}"; see struct_update`);
        fields[existing] = field;
        return existing;
      });
      return { returns: structType(fields), data: positions };
    },
    prepare(call) {
      const positions = call.data as number[];
      const fields = fieldsOf(call.returns);
      return (struct: List | null, ...values: Value[]) => {
        const result = fields.map((_, i) => struct?.[i] ?? null);
        for (let i = 0; i < values.length; i++) result[positions[i]] = values[i];
        return result;
      };
    },
  };
}

export const structBuilderFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'struct_pack',
    description: 'A struct of the named arguments, as `{name: value}` makes.',
    example: "struct_pack(kind := 'cat', kg := 4)",
    signatures: [
      {
        ...BUILDER,
        bind: (call) => ({ returns: structType(namedFields(call, 0)) }),
        evaluate: (...values: Value[]) => values,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'row',
    description: 'An unnamed struct of the arguments, as `(a, b)` makes.',
    example: "row('cat', 4)",
    signatures: [
      {
        ...BUILDER,
        bind(call) {
          requireArguments(call, 1);
          return { returns: unnamedStruct(call.types) };
        },
        evaluate: (...values: Value[]) => values,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'struct_insert',
    description: 'A struct with the named arguments added as new fields.',
    example: "struct_insert({kind: 'cat'}, kg := 4)",
    signatures: [assignment(false)],
  },
  {
    kind: 'scalar',
    name: 'struct_update',
    description: 'A struct with the named arguments in place of its fields of those names, or added.',
    example: "struct_update({kind: 'cat', kg: 4}, kg := 5)",
    signatures: [assignment(true)],
  },
  {
    kind: 'scalar',
    name: 'struct_concat',
    description: 'One struct with the fields of all the structs.',
    example: "struct_concat({kind: 'cat'}, {kg: 4})",
    signatures: [
      {
        ...BUILDER,
        bind: bindConcatenation,
        prepare(call) {
          const blanks = call.types.map((type) => fieldsOf(type).map(() => null));
          return (...structs: (List | null)[]) => structs.flatMap((struct, i) => struct ?? blanks[i]);
        },
      },
    ],
  },
];
