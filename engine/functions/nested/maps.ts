import { formatter } from '../../casts/format.js';
import { SmewError } from '../../errors/error.js';
import { comparator } from '../../types/compare.js';
import { keyOf } from '../../types/key.js';
import {
  BOOLEAN,
  listType,
  type LogicalType,
  type MapType,
  mapType,
  NULL,
  sameType,
  structType,
  UBIGINT,
} from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { MapEntry, Value } from '../../types/value.js';
import {
  ANY,
  anyOf,
  type Binding,
  type BoundFunction,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  listOf,
  mapOf,
  type ScalarSignature,
  template,
  type TypePattern,
} from '../record.js';
import { ALWAYS_NULL, elementType, fieldsOf, type List } from './arguments.js';

type Entries = readonly MapEntry[];

const K = template('K');
const V = template('V');
const MAP = mapOf(K, V);
const EMPTY_MAP = mapType(NULL, NULL);

function keyType(call: BoundFunction): LogicalType {
  return (call.returns as MapType).key;
}

/** Passes entries that make a map: their keys are distinct and not NULL. */
function entryChecker(type: LogicalType): (entries: readonly (MapEntry | null)[]) => Entries {
  const key = keyOf(type);
  return (entries) => {
    const seen = new Set<unknown>();
    for (const entry of entries) {
      if (entry === null || entry[0] === null) throw new SmewError('InvalidInput', 'Map keys cannot be NULL');
      const id = key(entry[0]);
      if (seen.has(id)) {
        throw new SmewError('InvalidInput', `Map keys must be unique, but ${formatter(type)(entry[0])} is repeated`);
      }
      seen.add(id);
    }
    return entries as Entries;
  };
}

function prepareFromLists(call: BoundFunction): Evaluate {
  const check = entryChecker(keyType(call));
  return (keys: List, values: List) => {
    if (keys.length === values.length) return check(keys.map((key, i) => [key, values[i]]));
    throw new SmewError(
      'InvalidInput',
      `A map needs a value for each key, but got ${keys.length} keys and ${values.length} values`,
    );
  };
}

function bindFromEntries(call: CallSite): Binding {
  const entry = elementType(call.types[0]);
  if (entry.id === 'NULL') return { returns: EMPTY_MAP };
  const fields = fieldsOf(entry);
  if (fields.length === 2) return { returns: mapType(fields[0].type, fields[1].type) };
  throw new SmewError('Binder', 'map_from_entries takes a list of structs with two fields, a key and a value');
}

function bindEntries(call: CallSite): Binding {
  const { key, value } = call.types[0] as MapType;
  return {
    returns: listType(
      structType([
        { name: 'key', type: key },
        { name: 'value', type: value },
      ]),
    ),
  };
}

function bindConcatenation(call: CallSite): Binding {
  const maps = call.types.filter((type) => type.id !== 'NULL');
  if (call.types.length < 2 || maps.some((type) => type.id !== 'MAP')) {
    throw new SmewError('InvalidInput', 'map_concat takes two maps or more');
  }
  if (maps.length === 0) return ALWAYS_NULL;
  const [returns = EMPTY_MAP, ...others] = maps.filter((type) => !sameType(type, EMPTY_MAP));
  const stranger = others.find((type) => !sameType(type, returns));
  if (!stranger) return { returns };
  throw new SmewError(
    'InvalidInput',
    `map_concat cannot mix ${typeToString(returns)} and ${typeToString(stranger)}; add a cast`,
  );
}

function prepareConcatenation(call: BoundFunction): Evaluate {
  const key = keyOf(keyType(call));
  return (...maps: (Entries | null)[]) => {
    if (maps.every((map) => map === null)) return null;
    return [...new Map(maps.flatMap((map) => map ?? []).map((entry) => [key(entry[0]), entry])).values()];
  };
}

function lookup(returns: TypePattern, answer: (entry: MapEntry | undefined) => Value): ScalarSignature {
  return {
    parameters: { map: MAP, key: K },
    returns,
    prepare(call) {
      const compare = comparator(call.types[1]);
      return (map: Entries | null, key: Value) => map && answer(map.find((entry) => compare(entry[0], key) === 0));
    },
  };
}

export const mapFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'map',
    description: 'A map from a list of keys and a list of values, as `MAP {key: value}` makes.',
    example: "map(['cat', 'dog'], [4, 21])",
    signatures: [
      { parameters: {}, returns: EMPTY_MAP, evaluate: () => [] },
      { parameters: { keys: listOf(K), values: listOf(V) }, returns: MAP, prepare: prepareFromLists },
    ],
  },
  {
    kind: 'scalar',
    name: 'map_from_entries',
    description: 'A map from a list of structs, each a key and a value.',
    example: "map_from_entries([('cat', 4), ('dog', 21)])",
    signatures: [
      {
        parameters: { entries: listOf(anyOf('STRUCT')) },
        returns: mapOf(ANY, ANY),
        bind: bindFromEntries,
        prepare: (call) => entryChecker(keyType(call)),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'map_concat',
    description: 'One map with the entries of all the maps; of equal keys, the last one wins.',
    example: "map_concat(MAP {'cat': 4}, MAP {'cat': 5, 'dog': 21})",
    signatures: [
      {
        parameters: {},
        rest: ANY,
        returns: mapOf(ANY, ANY),
        handlesNulls: true,
        bind: bindConcatenation,
        prepare: prepareConcatenation,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'map_entries',
    description: 'The entries of a map, as structs with the fields key and value.',
    example: "map_entries(MAP {'cat': 4})",
    signatures: [
      {
        parameters: { map: MAP },
        returns: listOf(anyOf('STRUCT')),
        bind: bindEntries,
        evaluate: (map: Entries) => map,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'map_keys',
    description: 'The keys of a map.',
    example: "map_keys(MAP {'cat': 4, 'dog': 21})",
    signatures: [{ parameters: { map: MAP }, returns: listOf(K), evaluate: (map: Entries) => map.map(([key]) => key) }],
  },
  {
    kind: 'scalar',
    name: 'map_values',
    description: 'The values of a map.',
    example: "map_values(MAP {'cat': 4, 'dog': 21})",
    signatures: [
      { parameters: { map: MAP }, returns: listOf(V), evaluate: (map: Entries) => map.map(([, value]) => value) },
    ],
  },
  {
    kind: 'scalar',
    name: 'cardinality',
    description: 'The number of entries in a map.',
    example: "cardinality(MAP {'cat': 4, 'dog': 21})",
    signatures: [{ parameters: { map: MAP }, returns: UBIGINT, evaluate: (map: Entries) => map.length }],
  },
  {
    kind: 'scalar',
    name: 'map_extract_value',
    description: 'The value for a key, or NULL, as `map[key]` gives it.',
    example: "map_extract_value(MAP {'cat': 4}, 'cat')",
    signatures: [{ ...lookup(V, (entry) => entry?.[1] ?? null), handlesNulls: true }],
  },
  {
    kind: 'scalar',
    name: 'map_extract',
    aliases: ['element_at'],
    description: 'A list that holds the value for a key, or is empty if the key is absent.',
    example: "map_extract(MAP {'cat': 4}, 'cat')",
    signatures: [{ ...lookup(listOf(V), (entry) => (entry ? [entry[1]] : [])), handlesNulls: true }],
  },
  {
    kind: 'scalar',
    name: 'map_contains',
    description: 'Whether a map has the key.',
    example: "map_contains(MAP {'cat': 4}, 'dog')",
    signatures: [lookup(BOOLEAN, (entry) => entry !== undefined)],
  },
  {
    kind: 'macro',
    name: 'map_contains_value',
    description: 'Whether a map has the value under any key.',
    example: "map_contains_value(MAP {'cat': 4}, 4)",
    definition: '("map", "value") AS list_contains(map_values("map"), "value")',
  },
  {
    kind: 'macro',
    name: 'map_contains_entry',
    description: 'Whether a map has the value under the key.',
    example: "map_contains_entry(MAP {'cat': 4}, 'cat', 4)",
    definition: `("map", "key", "value") AS list_contains(map_entries("map"), {'key': "key", 'value': "value"})`,
  },
];
