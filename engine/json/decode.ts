import { SmewError } from '../errors/error.js';
import { INTEGER_RANGES } from '../types/integer.js';
import {
  type ArrayType,
  BIGINT,
  BOOLEAN,
  DOUBLE,
  type ListType,
  type LogicalType,
  type MapType,
  type StructType,
  UBIGINT,
  type UnionType,
  VARCHAR,
} from '../types/logical-type.js';
import { isIntegerType } from '../types/representation.js';
import type { Value } from '../types/value.js';
import { type JsonNode, JsonObject, JsonReal, jsonTypeOf } from './node.js';
import { abridge } from './parse.js';
import { printJson, printUnquoted } from './print.js';
import { jsonToVariant } from './variant.js';

/** Gives the cast between two types. The cast throws when a value does not convert. */
export type CasterOf = (from: LogicalType, to: LogicalType) => (value: Value) => Value;

export interface DecodeOptions {
  readonly casterOf: CasterOf;
  /** A part that does not convert becomes NULL, in place of a Conversion error. */
  readonly lenient?: boolean;
  /** An object may lack fields of its struct, which become NULL. */
  readonly allowMissingKeys?: boolean;
  /** An object may have keys that its struct lacks, which are skipped. */
  readonly allowUnknownKeys?: boolean;
}

export type Decoder = (node: JsonNode) => Value;

/** Converts parsed JSON to values of a type. JSON's `null` is NULL. */
export function jsonDecoder(type: LogicalType, options: DecodeOptions): Decoder {
  const decode = decoder(type, options);
  return (node) => (node === null ? null : decode(node));
}

function decoder(type: LogicalType, options: DecodeOptions): Decoder {
  switch (type.id) {
    case 'NULL':
      return () => null;
    case 'JSON':
      return printJson;
    case 'VARCHAR': {
      const fromDouble = options.casterOf(DOUBLE, type);
      return (node) => (node instanceof JsonReal ? (node.verbatim ?? fromDouble(node.value)) : printUnquoted(node));
    }
    case 'VARIANT':
      return jsonToVariant;
    case 'LIST':
    case 'ARRAY':
      return listDecoder(type, options);
    case 'STRUCT':
      return structDecoder(type, options);
    case 'MAP':
      return mapDecoder(type, options);
    case 'UNION':
      return unionDecoder(type, options);
    default:
      return scalarDecoder(type, options);
  }
}

function reject(options: DecodeOptions, node: JsonNode, problem: string): null {
  if (options.lenient) return null;
  throw new SmewError('Conversion', `${problem}: ${abridge(printJson(node))}`);
}

function rejectKind(options: DecodeOptions, node: JsonNode, expected: string): null {
  return reject(options, node, `Expected ${expected}, but got ${jsonTypeOf(node)}`);
}

function scalarDecoder(type: LogicalType, options: DecodeOptions): Decoder {
  const fromText = guardedCast(VARCHAR, type, options);
  const isApproximate = type.id === 'DOUBLE' || type.id === 'FLOAT';
  if (!isApproximate && !isIntegerType(type) && type.id !== 'DECIMAL' && type.id !== 'BOOLEAN') {
    const takesAnyNode = type.id === 'BLOB' || type.id === 'ENUM' || type.id === 'BIGNUM';
    return (node) =>
      typeof node === 'string' || takesAnyNode ? fromText(printUnquoted(node)) : rejectKind(options, node, type.id);
  }
  const [fromBoolean, fromSigned, fromUnsigned, fromDouble] = [BOOLEAN, BIGINT, UBIGINT, DOUBLE].map((from) =>
    guardedCast(from, type, options),
  );
  return (node) => {
    if (typeof node === 'number') return fromSigned(node);
    if (typeof node === 'bigint') return node > INTEGER_RANGES.BIGINT.max ? fromUnsigned(node) : fromSigned(node);
    if (typeof node === 'string') return fromText(node);
    if (typeof node === 'boolean') return fromBoolean(node);
    if (!(node instanceof JsonReal)) return rejectKind(options, node, type.id);
    return node.verbatim === undefined || isApproximate ? fromDouble(node.value) : fromText(node.verbatim);
  };
}

function guardedCast(from: LogicalType, to: LogicalType, options: DecodeOptions): (value: Value) => Value {
  const cast = options.casterOf(from, to);
  if (!options.lenient) return cast;
  return (value) => {
    try {
      return cast(value);
    } catch (error) {
      if (error instanceof SmewError && error.kind !== 'Internal') return null;
      throw error;
    }
  };
}

function listDecoder(type: ListType | ArrayType, options: DecodeOptions): Decoder {
  const element = jsonDecoder(type.element, options);
  return (node) => {
    if (!Array.isArray(node)) return rejectKind(options, node, 'ARRAY');
    if (type.id === 'ARRAY' && node.length !== type.size) {
      return reject(options, node, `Expected an array of size ${type.size}, but got one of size ${node.length}`);
    }
    return node.map(element);
  };
}

function structDecoder(type: StructType, options: DecodeOptions): Decoder {
  const fields = type.fields.map((field) => jsonDecoder(field.type, options));
  const positions = new Map(type.fields.map((field, i) => [field.name, i]));
  return (node) => {
    if (!(node instanceof JsonObject)) return fields.map(() => rejectKind(options, node, 'OBJECT'));
    const members = fields.map((): JsonNode | undefined => undefined);
    node.keys.forEach((key, i) => {
      const position = type.fields[i]?.name === key ? i : positions.get(key);
      if (position === undefined) {
        if (!options.allowUnknownKeys) reject(options, node, `Object has unknown key "${key}"`);
      } else if (members[position] === undefined) members[position] = node.values[i];
      else reject(options, node, `Object has duplicate key "${key}"`);
    });
    return members.map((member, i) => {
      if (member !== undefined) return fields[i](member);
      return options.allowMissingKeys ? null : reject(options, node, `Object lacks key "${type.fields[i].name}"`);
    });
  };
}

function mapDecoder(type: MapType, options: DecodeOptions): Decoder {
  const decodeKey = guardedCast(VARCHAR, type.key, options);
  const decodeValue = jsonDecoder(type.value, options);
  return (node) => {
    if (!(node instanceof JsonObject)) return rejectKind(options, node, 'OBJECT');
    const entries = node.keys.map((key, i) => [decodeKey(key), decodeValue(node.values[i])]);
    return entries.some(([key]) => key === null) ? reject(options, node, 'Map keys cannot be NULL') : entries;
  };
}

function unionDecoder(type: UnionType, options: DecodeOptions): Decoder {
  const members = type.members.map((member) => jsonDecoder(member.type, options));
  return (node) => {
    if (!(node instanceof JsonObject) || node.keys.length !== 1) {
      return reject(options, node, 'Expected an object with one key, which names a member of the union');
    }
    const tag = type.members.findIndex((member) => member.name === node.keys[0]);
    if (tag < 0) return reject(options, node, `The union has no member "${node.keys[0]}"`);
    return { tag, value: members[tag](node.values[0]) };
  };
}
