import { formatter } from '../../casts/format.js';
import { SmewError } from '../../errors/error.js';
import { toJson } from '../../json/encode.js';
import { commaSeparated, printString } from '../../json/print.js';
import { JSON, type TypeId } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import {
  ANY,
  anyOf,
  type Binding,
  type BoundFunction,
  type CallSite,
  type FunctionRecord,
  type ScalarSignature,
} from '../record.js';
import { rememberLast } from '../remember.js';

const MEMBER = "CASE WHEN n IS NULL THEN error('json_group_object key cannot be NULL') ELSE to_json(n::VARCHAR) END";

function bindZone(call: CallSite): Binding {
  return { data: call.session.timeZone };
}

function encoders(call: BoundFunction): ((value: Value) => string)[] {
  return call.types.map((type) => toJson(type, (leaf) => formatter(leaf, call.data as string)));
}

function converting(...families: TypeId[]): ScalarSignature[] {
  return (families.length > 0 ? families.map(anyOf) : [ANY]).map((value) => ({
    parameters: { value },
    returns: JSON,
    bind: bindZone,
    prepare: (call) => encoders(call)[0],
  }));
}

function bindObject(call: CallSite): Binding {
  if (call.types.length % 2 !== 0) throw new SmewError('Binder', 'json_object takes a value after each key');
  if (call.types.some(({ id }, i) => i % 2 === 0 && id !== 'VARCHAR' && id !== 'JSON')) {
    throw new SmewError('Binder', 'The keys of json_object must be VARCHAR; add an explicit cast');
  }
  return bindZone(call);
}

function prepareObject(call: BoundFunction): (...values: Value[]) => string {
  const encode = encoders(call);
  const labels = call.types.map((_, i) => rememberLast((key) => `${i === 0 ? '' : ','}${printString(key)}:`));
  return (...values) => {
    let text = '{';
    for (let i = 0; i < values.length; i += 2) {
      if (values[i] === null) throw new SmewError('InvalidInput', 'A key of json_object cannot be NULL');
      text += labels[i](values[i] as string) + encode[i + 1](values[i + 1]);
    }
    return `${text}}`;
  };
}

function prepareArray(call: BoundFunction): (...values: Value[]) => string {
  const encode = encoders(call);
  return (...values) => `[${commaSeparated(values, (value, i) => encode[i](value))}]`;
}

const VARIADIC = { parameters: {}, rest: ANY, returns: JSON, handlesNulls: true };

export const createFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'to_json',
    aliases: ['json_quote'],
    description: 'Any value as JSON: lists become arrays, and structs and maps become objects.',
    example: "to_json({kind: 'cat', kg: [4, 5]})",
    signatures: converting(),
  },
  {
    kind: 'scalar',
    name: 'array_to_json',
    description: 'A list as a JSON array.',
    example: 'array_to_json([4, 5])',
    signatures: converting('LIST'),
  },
  {
    kind: 'scalar',
    name: 'row_to_json',
    description: 'A struct as a JSON object.',
    example: "row_to_json({kind: 'cat'})",
    signatures: converting('STRUCT'),
  },
  {
    kind: 'scalar',
    name: 'json_array',
    description: 'A JSON array of the arguments.',
    example: "json_array(4, 'cat', NULL)",
    signatures: [{ ...VARIADIC, bind: bindZone, prepare: prepareArray }],
  },
  {
    kind: 'scalar',
    name: 'json_object',
    description: 'A JSON object of the arguments, which are keys and values in turn.',
    example: "json_object('kind', 'cat', 'kg', 4)",
    signatures: [{ ...VARIADIC, bind: bindObject, prepare: prepareObject }],
  },
  {
    kind: 'macro',
    name: 'json_group_array',
    description: 'An aggregate: a JSON array of all the values.',
    example: 'json_group_array(x)',
    definition: "(x) AS ('[' || string_agg(coalesce(to_json(x), 'null'), ',') || ']')::JSON",
  },
  {
    kind: 'macro',
    name: 'json_group_object',
    description: 'An aggregate: a JSON object of all the keys and values.',
    example: 'json_group_object(x, y)',
    definition: `(n, v) AS ('{' || string_agg(${MEMBER} || ':' || coalesce(to_json(v), 'null'), ',') || '}')::JSON`,
  },
];
