import { SmewError } from '../errors/error.js';
import { didYouMean } from '../errors/suggest.js';
import type { NamedType, TypeField, TypeName } from '../sql/ast/type-name.js';
import { geometryType } from './coordinate-system.js';
import {
  arrayType,
  decimalType,
  enumType,
  type Field,
  listType,
  type LogicalType,
  mapType,
  type SimpleTypeId,
  structType,
  unionType,
} from './logical-type.js';
import { typeToString } from './name.js';
import { MAX_DECIMAL_WIDTH } from './traits.js';

/** Gives the type that CREATE TYPE defined under a name, if there is one. */
export type FindUserType = (name: NamedType) => LogicalType | undefined;

type NamedTypeId = SimpleTypeId | 'VARCHAR' | 'DECIMAL' | 'GEOMETRY';
type Modifier = number | string;

export const MAX_ARRAY_SIZE = 100_000;
const MAX_UNION_MEMBERS = 256;

/** The other names of each built-in type. */
const SYNONYMS: Readonly<Record<NamedTypeId, readonly string[]>> = {
  NULL: [],
  BOOLEAN: ['bool', 'logical'],
  TINYINT: ['int1'],
  SMALLINT: ['int2', 'int16', 'short'],
  INTEGER: ['int', 'int4', 'int32', 'integral', 'signed'],
  BIGINT: ['int8', 'int64', 'long', 'oid'],
  HUGEINT: ['int128'],
  UTINYINT: ['uint8'],
  USMALLINT: ['uint16'],
  UINTEGER: ['uint32'],
  UBIGINT: ['uint64'],
  UHUGEINT: ['uint128'],
  BIGNUM: ['varint'],
  FLOAT: ['float4', 'real'],
  DOUBLE: ['float8'],
  DECIMAL: ['dec', 'numeric'],
  VARCHAR: ['bpchar', 'char', 'nvarchar', 'string', 'text'],
  JSON: [],
  BLOB: ['binary', 'bytea', 'varbinary'],
  BIT: ['bitstring'],
  UUID: ['guid'],
  DATE: [],
  TIME: [],
  TIME_NS: [],
  TIMETZ: ['time with time zone'],
  TIMESTAMP_S: [],
  TIMESTAMP_MS: [],
  TIMESTAMP: ['datetime', 'timestamp_us'],
  TIMESTAMP_NS: [],
  TIMESTAMPTZ: ['timestamp with time zone'],
  INTERVAL: [],
  VARIANT: [],
  GEOMETRY: [],
};

/** Every name of a built-in type that is not a constructor such as STRUCT, in lower case. */
export const BUILTIN_TYPE_NAMES: ReadonlyMap<string, NamedTypeId> = new Map(
  (Object.keys(SYNONYMS) as NamedTypeId[]).flatMap((id) =>
    [id.toLowerCase(), ...SYNONYMS[id]].map((name) => [name, id] as const),
  ),
);

const CONSTRUCTOR_EXAMPLES: ReadonlyMap<string, string> = new Map([
  ['list', 'INTEGER[]'],
  ['array', 'INTEGER[3]'],
  ['struct', 'STRUCT(a INTEGER)'],
  ['row', 'ROW(a INTEGER)'],
  ['union', 'UNION(a INTEGER, b VARCHAR)'],
  ['map', 'MAP(VARCHAR, INTEGER)'],
  ['enum', "ENUM('a', 'b')"],
]);

/** The type that a name in SQL stands for. */
export function typeFromName(name: TypeName, findUserType?: FindUserType): LogicalType {
  switch (name.kind) {
    case 'named':
      return withCollation(namedType(name, findUserType), name);
    case 'list':
      return listType(typeFromName(name.element, findUserType));
    case 'array':
      if (name.size < 1 || name.size > MAX_ARRAY_SIZE) {
        throw invalid(name, `The size of an ARRAY must be between 1 and ${MAX_ARRAY_SIZE}`);
      }
      return arrayType(typeFromName(name.element, findUserType), name.size);
    case 'struct':
      return structType(fieldsOf(name, name.fields, findUserType));
    case 'union':
      if (name.fields.length > MAX_UNION_MEMBERS)
        throw invalid(name, `A UNION has at most ${MAX_UNION_MEMBERS} members`);
      return unionType(fieldsOf(name, name.fields, findUserType));
    case 'map':
      return mapType(typeFromName(name.key, findUserType), typeFromName(name.value, findUserType));
    case 'enum': {
      const repeated = firstRepeated(name.values);
      if (repeated === undefined) return enumType(name.values);
      throw new SmewError('InvalidInput', `The ENUM has the label '${repeated}' twice`, { offset: name.offset });
    }
  }
}

function fieldsOf(owner: TypeName, fields: readonly TypeField[], findUserType?: FindUserType): Field[] {
  const repeated = firstRepeated(fields.map((field) => field.name.toLowerCase()));
  if (repeated) throw invalid(owner, `Duplicate name "${repeated}" in ${owner.kind.toUpperCase()} type`);
  return fields.map((field) => ({ name: field.name, type: typeFromName(field.type, findUserType) }));
}

function firstRepeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

function withCollation(type: LogicalType, name: NamedType): LogicalType {
  if (name.collation === undefined) return type;
  if (type.id !== 'VARCHAR') throw invalid(name, `Only VARCHAR takes a collation, not ${typeToString(type)}`);
  return { ...type, collation: name.collation };
}

function namedType(name: NamedType, findUserType?: FindUserType): LogicalType {
  const written = name.name.toLowerCase();
  const id = BUILTIN_TYPE_NAMES.get(written);
  const userType = id && !name.qualifier?.length ? undefined : findUserType?.(name);
  if (userType && name.modifiers?.length) throw invalid(name, `The type ${name.name} takes no parameters`);
  if (userType) return userType;
  if (id) return builtinType(id, modifiersOf(name), name);
  const example = CONSTRUCTOR_EXAMPLES.get(written);
  if (example) throw invalid(name, `The type ${name.name} needs parameters, as in ${example}`);
  const hint = didYouMean(name.name, BUILTIN_TYPE_NAMES.keys());
  throw new SmewError('Catalog', `Type with name ${name.name} does not exist!${hint}`, { offset: name.offset });
}

function modifiersOf(name: NamedType): Modifier[] {
  return (name.modifiers ?? []).map((modifier) => {
    if (modifier.kind === 'string') return modifier.value;
    if (modifier.kind === 'number') return Number(modifier.text);
    throw invalid(name, `The parameters of the type ${name.name} must be numbers or strings`);
  });
}

function builtinType(id: NamedTypeId, modifiers: readonly Modifier[], name: NamedType): LogicalType {
  const wholeNumber = (index: number, what: string, min: number, max: number): number => {
    const value = modifiers[index];
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
    throw invalid(name, `The ${what} of ${id} must be a whole number between ${min} and ${max}`);
  };
  if (id === 'DECIMAL' && modifiers.length <= 2) {
    if (modifiers.length === 0) return decimalType(18, 3);
    const width = wholeNumber(0, 'width', 1, MAX_DECIMAL_WIDTH);
    return decimalType(width, modifiers.length === 2 ? wholeNumber(1, 'scale', 0, width) : 0);
  }
  if (id !== 'DECIMAL' && modifiers.length === 0) return { id } as LogicalType;
  if (modifiers.length > 1) throw invalid(name, `Too many parameters for the type ${id}`);
  switch (id) {
    case 'VARCHAR':
    case 'BIT':
      // SQL's length limit, which DuckDB's dialect accepts and does not enforce.
      wholeNumber(0, 'length', 0, Number.MAX_SAFE_INTEGER);
      return { id };
    case 'FLOAT':
      return { id: wholeNumber(0, 'precision', 1, 53) <= 24 ? 'FLOAT' : 'DOUBLE' };
    case 'TIMESTAMP': {
      const byPrecision = ['TIMESTAMP_S', 'TIMESTAMP_MS', 'TIMESTAMP', 'TIMESTAMP_NS'] as const;
      return { id: byPrecision[Math.ceil(wholeNumber(0, 'precision', 0, 9) / 3)] };
    }
    case 'GEOMETRY':
      if (typeof modifiers[0] === 'string' && modifiers[0] !== '') return geometryType(modifiers[0]);
      throw invalid(name, "The parameter of GEOMETRY must name a coordinate system, as in GEOMETRY('OGC:CRS84')");
    default:
      throw invalid(name, `The type ${id} takes no parameters`);
  }
}

function invalid(name: TypeName, reason: string): SmewError {
  return new SmewError('Binder', reason, { offset: name.offset });
}
