import { notImplemented, SmewError } from '../../errors/error.js';
import { lengthReader } from '../../types/codec.js';
import { comparator } from '../../types/compare.js';
import { keyOf } from '../../types/key.js';
import { BIGINT, BOOLEAN, INTEGER, type LogicalType, UBIGINT } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';
import type { Int, Value } from '../../types/value.js';
import {
  ANY,
  anyOf,
  type BoundFunction,
  type Evaluate,
  type FunctionRecord,
  listOf,
  type ScalarSignature,
  template,
  type TypePattern,
} from '../record.js';
import { elementType, type List } from './arguments.js';

const T = template('T');

/** The distinct elements of a list other than NULL, by key, in the order of their first appearance. */
type Members = ReadonlyMap<unknown, Value>;

function membersOf(type: LogicalType): (list: List) => Members {
  const key = keyOf(elementType(type));
  return (list) => {
    const members = new Map<unknown, Value>();
    for (const element of list) {
      if (element === null) continue;
      const id = key(element);
      if (!members.has(id)) members.set(id, element);
    }
    return members;
  };
}

function ofSet(returns: TypePattern, evaluate: (members: Members) => Value): ScalarSignature[] {
  const prepare = (call: BoundFunction): Evaluate => {
    const members = membersOf(call.types[0]);
    return (list: List) => evaluate(members(list));
  };
  return [{ parameters: { list: listOf(T) }, returns, prepare }];
}

function ofSets(returns: TypePattern, evaluate: (left: Members, right: Members) => Value): ScalarSignature {
  const prepare = (call: BoundFunction): Evaluate => {
    const members = membersOf(call.types[0]);
    return (left: List | null, right: List | null) => left && evaluate(members(left), members(right ?? []));
  };
  return { parameters: { left: listOf(T), right: listOf(T) }, returns, prepare };
}

function shared(left: Members, right: Members): Value[] {
  return [...left].filter(([id]) => right.has(id)).map(([, element]) => element);
}

function includesAll(left: Members, right: Members): boolean {
  return [...right.keys()].every((id) => left.has(id));
}

/** Finds the offset of a value in a list, or -1. NULL matches NULL. */
function searcher(type: LogicalType): (list: List, value: Value) => number {
  const representation = representationOf(type);
  if (representation === 'integer' || representation === 'string') return (list, value) => list.indexOf(value);
  const compare = comparator(type);
  return (list, value) => list.findIndex((element) => compare(element, value) === 0);
}

function arrayDimension(type: LogicalType, dimension: Int): number {
  const sizes: number[] = [];
  for (let level = type; level.id === 'ARRAY'; level = level.element) sizes.push(level.size);
  if (dimension >= 1 && dimension <= sizes.length) return sizes[Number(dimension) - 1];
  throw new SmewError('OutOfRange', `The dimension of this array must be from 1 to ${sizes.length}, not ${dimension}`);
}

function listDimension(list: List, dimension: Int): number {
  if (dimension !== 1) throw notImplemented('array_length of a list in a dimension other than 1');
  return list.length;
}

export const listOverlapSignatures: ScalarSignature[] = [
  ofSets(BOOLEAN, (left, right) => shared(left, right).length > 0),
];

export const listSearchFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'array_length',
    description: 'The number of elements in a list, or in one dimension of an array.',
    example: 'array_length([4, 5, 6])',
    signatures: [
      {
        parameters: { list: listOf(ANY) },
        returns: BIGINT,
        evaluate: (list: List) => list.length,
        unpack: lengthReader,
      },
      {
        parameters: { array: anyOf('ARRAY'), dimension: BIGINT },
        returns: BIGINT,
        prepare: (call) => (_: List, dimension: Int) => arrayDimension(call.types[0], dimension),
      },
      { parameters: { list: listOf(ANY), dimension: BIGINT }, returns: BIGINT, evaluate: listDimension },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_contains',
    aliases: ['list_has', 'array_contains', 'array_has'],
    description: 'Whether any element equals the value.',
    example: 'list_contains([4, 5, 6], 5)',
    signatures: [
      {
        parameters: { list: listOf(T), value: T },
        returns: BOOLEAN,
        prepare(call) {
          const search = searcher(call.types[1]);
          return (list: List, value: Value) => search(list, value) >= 0;
        },
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_position',
    aliases: ['list_indexof', 'array_position', 'array_indexof'],
    description: 'The position of the first element that equals the value (which may be NULL), or NULL if none does.',
    example: 'list_position([4, 5, 6], 5)',
    signatures: [
      {
        parameters: { list: listOf(T), value: T },
        returns: INTEGER,
        handlesNulls: true,
        prepare(call) {
          const search = searcher(call.types[1]);
          return (list: List | null, value: Value) => search(list ?? [], value) + 1 || null;
        },
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'list_distinct',
    aliases: ['array_distinct'],
    description: 'A list without its duplicates and NULLs.',
    example: 'list_distinct([4, 4, NULL, 5])',
    signatures: ofSet(listOf(T), (members) => [...members.values()]),
  },
  {
    kind: 'scalar',
    name: 'list_unique',
    aliases: ['array_unique'],
    description: 'The number of distinct elements, not counting NULL.',
    example: 'list_unique([4, 4, NULL, 5])',
    signatures: ofSet(UBIGINT, (members) => members.size),
  },
  {
    kind: 'scalar',
    name: 'list_intersect',
    aliases: ['array_intersect'],
    description: 'The distinct elements that both lists have, other than NULL.',
    example: 'list_intersect([4, 5, 6], [5, 6, 7])',
    signatures: [{ ...ofSets(listOf(T), shared), handlesNulls: true }],
  },
  {
    kind: 'scalar',
    name: 'list_has_any',
    aliases: ['array_has_any'],
    description: 'Whether the lists have an element in common, other than NULL.',
    example: 'list_has_any([4, 5], [5, 6])',
    signatures: listOverlapSignatures,
  },
  {
    kind: 'scalar',
    name: 'list_has_all',
    aliases: ['array_has_all', '@>'],
    description: 'Whether the left list has every element of the right one, other than NULL.',
    example: 'list_has_all([4, 5, 6], [6, 4])',
    signatures: [ofSets(BOOLEAN, includesAll)],
  },
  {
    kind: 'scalar',
    name: '<@',
    description: 'Whether every element of the left list, other than NULL, is in the right one.',
    example: '[6, 4] <@ [4, 5, 6]',
    signatures: [ofSets(BOOLEAN, (left, right) => includesAll(right, left))],
  },
];
