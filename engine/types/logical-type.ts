export type IntegerTypeId =
  | 'TINYINT'
  | 'SMALLINT'
  | 'INTEGER'
  | 'BIGINT'
  | 'HUGEINT'
  | 'UTINYINT'
  | 'USMALLINT'
  | 'UINTEGER'
  | 'UBIGINT'
  | 'UHUGEINT';

export type TimestampTypeId = 'TIMESTAMP_S' | 'TIMESTAMP_MS' | 'TIMESTAMP' | 'TIMESTAMP_NS' | 'TIMESTAMPTZ';

/** The types that take no parameters. `NULL` is the type of an untyped NULL. */
export type SimpleTypeId =
  | IntegerTypeId
  | TimestampTypeId
  | 'NULL'
  | 'BOOLEAN'
  | 'FLOAT'
  | 'DOUBLE'
  | 'BIGNUM'
  | 'BLOB'
  | 'BIT'
  | 'UUID'
  | 'JSON'
  | 'VARIANT'
  | 'DATE'
  | 'TIME'
  | 'TIME_NS'
  | 'TIMETZ'
  | 'INTERVAL';

/** A named column, struct field or union member. The fields of an unnamed struct have the name ''. */
export interface Field {
  readonly name: string;
  readonly type: LogicalType;
}

interface Aliased {
  /** The name given by CREATE TYPE. */
  readonly alias?: string;
}

export interface SimpleType extends Aliased {
  readonly id: SimpleTypeId;
}
export interface VarcharType extends Aliased {
  readonly id: 'VARCHAR';
  readonly collation?: string;
}
export interface DecimalType extends Aliased {
  readonly id: 'DECIMAL';
  readonly width: number;
  readonly scale: number;
}
export interface EnumType extends Aliased {
  readonly id: 'ENUM';
  readonly labels: readonly string[];
}
export interface GeometryType extends Aliased {
  readonly id: 'GEOMETRY';
  readonly crs?: string;
}
export interface ListType extends Aliased {
  readonly id: 'LIST';
  readonly element: LogicalType;
}
export interface ArrayType extends Aliased {
  readonly id: 'ARRAY';
  readonly element: LogicalType;
  readonly size: number;
}
export interface StructType extends Aliased {
  readonly id: 'STRUCT';
  readonly fields: readonly Field[];
}
export interface MapType extends Aliased {
  readonly id: 'MAP';
  readonly key: LogicalType;
  readonly value: LogicalType;
}
export interface UnionType extends Aliased {
  readonly id: 'UNION';
  readonly members: readonly Field[];
}

/** A SQL type. It is plain data, so it can cross threads; compare with `sameType`, never by identity. */
export type LogicalType =
  | SimpleType
  | VarcharType
  | DecimalType
  | EnumType
  | GeometryType
  | ListType
  | ArrayType
  | StructType
  | MapType
  | UnionType;

export type TypeId = LogicalType['id'];

export const NULL: LogicalType = { id: 'NULL' };
export const BOOLEAN: LogicalType = { id: 'BOOLEAN' };
export const TINYINT: LogicalType = { id: 'TINYINT' };
export const SMALLINT: LogicalType = { id: 'SMALLINT' };
export const INTEGER: LogicalType = { id: 'INTEGER' };
export const BIGINT: LogicalType = { id: 'BIGINT' };
export const HUGEINT: LogicalType = { id: 'HUGEINT' };
export const UTINYINT: LogicalType = { id: 'UTINYINT' };
export const USMALLINT: LogicalType = { id: 'USMALLINT' };
export const UINTEGER: LogicalType = { id: 'UINTEGER' };
export const UBIGINT: LogicalType = { id: 'UBIGINT' };
export const UHUGEINT: LogicalType = { id: 'UHUGEINT' };
export const BIGNUM: LogicalType = { id: 'BIGNUM' };
export const FLOAT: LogicalType = { id: 'FLOAT' };
export const DOUBLE: LogicalType = { id: 'DOUBLE' };
export const VARCHAR: LogicalType = { id: 'VARCHAR' };
export const JSON: LogicalType = { id: 'JSON' };
export const BLOB: LogicalType = { id: 'BLOB' };
export const BIT: LogicalType = { id: 'BIT' };
export const UUID: LogicalType = { id: 'UUID' };
export const DATE: LogicalType = { id: 'DATE' };
export const TIME: LogicalType = { id: 'TIME' };
export const TIME_NS: LogicalType = { id: 'TIME_NS' };
export const TIMETZ: LogicalType = { id: 'TIMETZ' };
export const TIMESTAMP_S: LogicalType = { id: 'TIMESTAMP_S' };
export const TIMESTAMP_MS: LogicalType = { id: 'TIMESTAMP_MS' };
export const TIMESTAMP: LogicalType = { id: 'TIMESTAMP' };
export const TIMESTAMP_NS: LogicalType = { id: 'TIMESTAMP_NS' };
export const TIMESTAMPTZ: LogicalType = { id: 'TIMESTAMPTZ' };
export const INTERVAL: LogicalType = { id: 'INTERVAL' };
export const VARIANT: LogicalType = { id: 'VARIANT' };
export const GEOMETRY: LogicalType = { id: 'GEOMETRY' };

export function decimalType(width: number, scale: number): DecimalType {
  return { id: 'DECIMAL', width, scale };
}

export function enumType(labels: readonly string[]): EnumType {
  return { id: 'ENUM', labels };
}

export function listType(element: LogicalType): ListType {
  return { id: 'LIST', element };
}

export function arrayType(element: LogicalType, size: number): ArrayType {
  return { id: 'ARRAY', element, size };
}

export function structType(fields: readonly Field[]): StructType {
  return { id: 'STRUCT', fields };
}

export function mapType(key: LogicalType, value: LogicalType): MapType {
  return { id: 'MAP', key, value };
}

export function unionType(members: readonly Field[]): UnionType {
  return { id: 'UNION', members };
}

/** Whether two types hold the same values in the same way. Aliases and collations do not count. */
export function sameType(a: LogicalType, b: LogicalType): boolean {
  if (a === b) return true;
  switch (a.id) {
    case 'DECIMAL':
      return b.id === a.id && a.width === b.width && a.scale === b.scale;
    case 'ENUM':
      return (
        b.id === a.id && a.labels.length === b.labels.length && a.labels.every((label, i) => label === b.labels[i])
      );
    case 'GEOMETRY':
      return b.id === a.id && a.crs === b.crs;
    case 'LIST':
      return b.id === a.id && sameType(a.element, b.element);
    case 'ARRAY':
      return b.id === a.id && a.size === b.size && sameType(a.element, b.element);
    case 'STRUCT':
      return b.id === a.id && sameFields(a.fields, b.fields);
    case 'MAP':
      return b.id === a.id && sameType(a.key, b.key) && sameType(a.value, b.value);
    case 'UNION':
      return b.id === a.id && sameFields(a.members, b.members);
    default:
      return a.id === b.id;
  }
}

function sameFields(a: readonly Field[], b: readonly Field[]): boolean {
  return a.length === b.length && a.every((field, i) => field.name === b[i].name && sameType(field.type, b[i].type));
}
