import { commonType } from '../../casts/implicit.js';
import { SmewError } from '../../errors/error.js';
import { arrayType, BIGINT, BOOLEAN, listType, type LogicalType, UBIGINT } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Int, Value } from '../../types/value.js';
import {
  ANY,
  anyOf,
  type Binding,
  type CallSite,
  type FunctionRecord,
  listOf,
  type ScalarSignature,
  template,
} from '../record.js';
import { ALWAYS_NULL, checkListLength, elementType, type List } from './arguments.js';
import { unnamedStruct } from './structs.js';

const T = template('T');
const MAX_ARRAY_SIZE = 100_000;

function requireCommon(call: CallSite, operands: Parameters<typeof commonType>[0]): LogicalType {
  const common = commonType(operands);
  if (common) return common;
  const names = [...new Set(operands.map(({ type }) => typeToString(type)))].join(' and ');
  throw new SmewError('Binder', `Cannot combine the types ${names} in ${call.name}; add an explicit cast`);
}

function packing(makeType: (element: LogicalType, size: number) => LogicalType): ScalarSignature {
  return {
    parameters: {},
    rest: ANY,
    returns: listOf(ANY),
    handlesNulls: true,
    bind(call) {
      const element = requireCommon(call, call.arguments);
      return { types: call.types.map(() => element), returns: makeType(element, call.types.length) };
    },
    evaluate: (...values: Value[]) => values,
  };
}

function sizedArray(element: LogicalType, size: number): LogicalType {
  if (size >= 1 && size <= MAX_ARRAY_SIZE) return arrayType(element, size);
  throw new SmewError('InvalidInput', `array_value takes from 1 to ${MAX_ARRAY_SIZE} arguments`);
}

function bindConcatenation(call: CallSite): Binding {
  if (call.arguments.every(({ type }) => type.id === 'NULL')) return ALWAYS_NULL;
  const list = listType(
    requireCommon(
      call,
      call.types.map((type) => ({ type: elementType(type) })),
    ),
  );
  return { types: call.types.map(() => list), returns: list };
}

function flatten(lists: readonly (List | null)[]): List {
  const elements: Value[] = [];
  for (const list of lists) for (const element of list ?? []) elements.push(element);
  return elements;
}

function bindResize(call: CallSite): Binding {
  if (call.arguments[0].type.id === 'NULL') return ALWAYS_NULL;
  const [list] = call.types;
  return { types: [list, UBIGINT, elementType(list)].slice(0, call.types.length), returns: list };
}

function resize(list: List | null, size: Int | null, filler: Value = null): List | null {
  const length = checkListLength(Number(size));
  return list && Array.from({ length }, (_, i) => (i < list.length ? list[i] : filler));
}

const resizing = { returns: listOf(ANY), handlesNulls: true, bind: bindResize, evaluate: resize };

/** The data says whether the last argument is the flag that cuts the result to the shortest list. */
function bindZip(call: CallSite): Binding {
  const flagged = call.types.at(-1)?.id === 'BOOLEAN';
  const lists = flagged ? call.types.slice(0, -1) : call.types;
  if (lists.length === 0 || lists.some(({ id }) => id !== 'LIST' && id !== 'ARRAY' && id !== 'NULL')) {
    throw new SmewError('Binder', 'list_zip takes one list or more, and then optionally a BOOLEAN');
  }
  return { returns: listType(unnamedStruct(lists.map(elementType))), data: flagged };
}

function zip(lists: readonly (List | null)[], truncate: boolean): List {
  const lengths = lists.map((list) => list?.length ?? 0);
  const length = truncate ? Math.min(...lengths) : Math.max(...lengths);
  return Array.from({ length }, (_, i) => lists.map((list) => list?.[i] ?? null));
}

function withoutNulls(selector: List): List {
  if (!selector.includes(null)) return selector;
  throw new SmewError('InvalidInput', 'The list that selects elements cannot contain NULL');
}

export const listBuilderFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'list_value',
    aliases: ['list_pack'],
    description: 'A list of the arguments, as `[a, b]` makes.',
    example: 'list_value(4, 5, 6)',
    signatures: [packing(listType)],
  },
  {
    kind: 'scalar',
    name: 'unpivot_list',
    description: 'A list of the arguments, as UNPIVOT gathers the values of several columns.',
    example: 'unpivot_list(4, 5.5)',
    signatures: [packing(listType)],
  },
  {
    kind: 'scalar',
    name: 'array_value',
    description: 'A fixed-size array of the arguments.',
    example: 'array_value(4, 5, 6)',
    signatures: [{ ...packing(sizedArray), returns: anyOf('ARRAY') }],
  },
  {
    kind: 'scalar',
    name: 'list_concat',
    aliases: ['list_cat', 'array_concat', 'array_cat'],
    description: 'The elements of all the lists, in order; a NULL list counts as empty.',
    example: 'list_concat([4], NULL, [5, 6])',
    signatures: [
      {
        parameters: {},
        rest: listOf(ANY),
        returns: listOf(ANY),
        handlesNulls: true,
        bind: bindConcatenation,
        evaluate: (...lists: (List | null)[]) => flatten(lists),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'flatten',
    description: 'The elements of all the lists in a list, in order.',
    example: 'flatten([[4], [5, 6]])',
    signatures: [
      {
        parameters: { lists: listOf(listOf(T)) },
        returns: listOf(T),
        evaluate: flatten,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_resize',
    aliases: ['array_resize'],
    description: 'A list cut or extended to a size; new elements are the filler, or NULL.',
    example: 'list_resize([4, 5], 4, 0)',
    signatures: [
      { ...resizing, parameters: { list: listOf(ANY), size: ANY } },
      { ...resizing, parameters: { list: listOf(ANY), size: ANY, filler: ANY } },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_zip',
    aliases: ['array_zip'],
    description: 'A struct for each position in the lists; a last argument of true stops at the shortest list.',
    example: "list_zip([4, 5], ['a', 'b'])",
    signatures: [
      {
        parameters: {},
        rest: ANY,
        returns: listOf(anyOf('STRUCT')),
        handlesNulls: true,
        bind: bindZip,
        prepare:
          (call) =>
          (...values: Value[]) =>
            zip((call.data ? values.slice(0, -1) : values) as (List | null)[], values.at(-1) === true),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_select',
    aliases: ['array_select'],
    description: 'The elements at the given positions, counted from 1.',
    example: 'list_select([4, 5, 6], [3, 1])',
    signatures: [
      {
        parameters: { list: listOf(T), positions: listType(BIGINT) },
        returns: listOf(T),
        evaluate: (list: List, positions: List) => withoutNulls(positions).map((at) => list[Number(at) - 1] ?? null),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_where',
    aliases: ['array_where'],
    description: 'The elements at the positions where the mask is true.',
    example: 'list_where([4, 5, 6], [true, false, true])',
    signatures: [
      {
        parameters: { list: listOf(T), mask: listType(BOOLEAN) },
        returns: listOf(T),
        evaluate: (list: List, mask: List) => withoutNulls(mask).flatMap((keep, i) => (keep ? [list[i] ?? null] : [])),
      },
    ],
  },
];
