import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { type Decoder, jsonDecoder } from '../../json/decode.js';
import { type JsonNode, JsonObject } from '../../json/node.js';
import { parseJson } from '../../json/parse.js';
import { printJson } from '../../json/print.js';
import { jsonPicker } from '../../json/scan.js';
import { structureOf } from '../../json/structure.js';
import type { Unpack } from '../../types/codec.js';
import { JSON, listType, type LogicalType, NULL, structType, VARCHAR } from '../../types/logical-type.js';
import { ALWAYS_NULL, constantArgument } from '../nested/arguments.js';
import {
  ANY,
  type Binding,
  type BoundFunction,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  type FunctionSession,
  type ScalarSignature,
} from '../record.js';
import { DOCUMENT_TYPES, readDocument } from './documents.js';

function typeOfStructure(structure: JsonNode, session: FunctionSession): LogicalType {
  if (typeof structure === 'string') return structure.toUpperCase() === 'NULL' ? NULL : session.resolveType(structure);
  if (Array.isArray(structure) && structure.length === 1) return listType(typeOfStructure(structure[0], session));
  if (structure instanceof JsonObject && structure.keys.length > 0) {
    const { keys, values } = structure;
    const repeated = keys.find((key, i) => keys.findIndex((other) => other.toLowerCase() === key.toLowerCase()) < i);
    if (repeated !== undefined) throw new SmewError('InvalidInput', `Duplicate key "${repeated}" in JSON structure`);
    return structType(keys.map((name, i) => ({ name, type: typeOfStructure(values[i], session) })));
  }
  throw new SmewError(
    'Binder',
    `A JSON structure is a type's name, an array of one structure or an object of some, not ${printJson(structure)}`,
  );
}

function bindTransform(call: CallSite): Binding {
  const structure = constantArgument(call, 1, VARCHAR, 'structure') as string | null;
  if (structure === null) return ALWAYS_NULL;
  return { returns: typeOfStructure(parseJson(structure), call.session), data: call.session.timeZone };
}

function decoderOf(call: BoundFunction, lenient: boolean): Decoder {
  return jsonDecoder(call.returns, {
    casterOf: (from, to) => castFunction(from, to, { timeZone: call.data as string }),
    lenient,
    allowUnknownKeys: true,
  });
}

function unpackTransform(call: BoundFunction, lenient: boolean): Unpack | undefined {
  if (call.returns.id !== 'STRUCT' || call.types[0].id !== 'JSON') return undefined;
  const decode = decoderOf(call, lenient);
  const pick = jsonPicker(call.returns.fields.map((field) => field.name));
  return (bytes, start, end) => decode(pick(bytes, start, end));
}

function prepareTransform(call: BoundFunction, lenient: boolean): Evaluate {
  const decode = decoderOf(call, lenient);
  return (text: string) => {
    try {
      return decode(readDocument(text));
    } catch (error) {
      if (error instanceof SmewError && error.kind === 'Conversion') throw new SmewError('InvalidInput', error.reason);
      throw error;
    }
  };
}

function transforming(lenient: boolean): ScalarSignature[] {
  return DOCUMENT_TYPES.map((json) => ({
    parameters: { json, structure: VARCHAR },
    returns: ANY,
    bind: bindTransform,
    prepare: (call) => prepareTransform(call, lenient),
    unpack: (call) => unpackTransform(call, lenient),
  }));
}

export const transformFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'json_transform',
    aliases: ['from_json'],
    description: 'JSON as the lists, structs and types that a structure names; what does not fit becomes NULL.',
    example: `json_transform('{"kg": [4, "?"]}', '{"kg": ["INTEGER"]}')`,
    signatures: transforming(true),
  },
  {
    kind: 'scalar',
    name: 'json_transform_strict',
    aliases: ['from_json_strict'],
    description: 'As json_transform, but a missing key or a value that does not fit is an error.',
    example: `json_transform_strict('{"kg": 4}', '{"kg": "DOUBLE"}')`,
    signatures: transforming(false),
  },
  {
    kind: 'scalar',
    name: 'json_structure',
    description: 'The structure of a document, in the form that json_transform takes.',
    example: `json_structure('{"kind": "cat", "kg": [4, 4.5]}')`,
    signatures: DOCUMENT_TYPES.map((json) => ({
      parameters: { json },
      returns: JSON,
      evaluate: (text: string) => printJson(structureOf([readDocument(text)])),
    })),
  },
  {
    kind: 'macro',
    name: 'json_group_structure',
    description: 'An aggregate: the structure that all the documents share.',
    example: 'json_group_structure({kg: x})',
    definition: '(x) AS json_extract(json_structure(json_group_array(x)), 0)',
  },
];
