import {
  type DecimalType,
  decimalType,
  type Field,
  type LogicalType,
  type MapType,
  type StructType,
  structType,
  type TypeId,
} from './logical-type.js';
import { isIntegerType } from './representation.js';

export const MAX_DECIMAL_WIDTH = 38;

const NESTED = new Set<TypeId>(['LIST', 'ARRAY', 'STRUCT', 'MAP', 'UNION', 'VARIANT']);

const TEMPORAL = new Set<TypeId>([
  'DATE',
  'TIME',
  'TIME_NS',
  'TIMETZ',
  'TIMESTAMP_S',
  'TIMESTAMP_MS',
  'TIMESTAMP',
  'TIMESTAMP_NS',
  'TIMESTAMPTZ',
  'INTERVAL',
]);

const INTEGER_DIGITS: Partial<Record<TypeId, number>> = {
  NULL: 0,
  BOOLEAN: 1,
  TINYINT: 3,
  SMALLINT: 5,
  INTEGER: 10,
  BIGINT: 19,
  HUGEINT: 38,
  UTINYINT: 3,
  USMALLINT: 5,
  UINTEGER: 10,
  UBIGINT: 20,
  UHUGEINT: 38,
};

const BIT_WIDTHS: Partial<Record<TypeId, number>> = {
  BOOLEAN: 8,
  TINYINT: 8,
  UTINYINT: 8,
  SMALLINT: 16,
  USMALLINT: 16,
  INTEGER: 32,
  UINTEGER: 32,
  FLOAT: 32,
  BIGINT: 64,
  UBIGINT: 64,
  DOUBLE: 64,
  HUGEINT: 128,
  UHUGEINT: 128,
};

export function isNestedType(type: LogicalType): boolean {
  return NESTED.has(type.id);
}

export function isTemporalType(type: LogicalType): boolean {
  return TEMPORAL.has(type.id);
}

export function isFloatType(type: LogicalType): boolean {
  return type.id === 'FLOAT' || type.id === 'DOUBLE';
}

/** The fixed-width integers, DECIMAL, FLOAT and DOUBLE. */
export function isNumericType(type: LogicalType): boolean {
  return isIntegerType(type) || isFloatType(type) || type.id === 'DECIMAL';
}

export function isUnsignedType(type: LogicalType): boolean {
  return isIntegerType(type) && type.id.startsWith('U');
}

/** The size of a BOOLEAN, integer or float in bits, and 0 for any other type. */
export function bitWidthOf(type: LogicalType): number {
  return BIT_WIDTHS[type.id] ?? 0;
}

/** The DECIMAL as which an exact number takes part in decimal arithmetic. */
export function asDecimal(type: LogicalType): DecimalType | undefined {
  if (type.id === 'DECIMAL') return type;
  const digits = INTEGER_DIGITS[type.id];
  return digits === undefined ? undefined : decimalType(digits, 0);
}

/** Whether these are the fields of a `row(...)`, which match by position. */
export function areUnnamed(fields: readonly Field[]): boolean {
  return fields.length > 0 && fields[0].name === '';
}

/** The position of a field or member, without regard to case; -1 if there is none. */
export function fieldIndex(fields: readonly Field[], name: string): number {
  const wanted = name.toLowerCase();
  return fields.findIndex((field) => field.name.toLowerCase() === wanted);
}

/** The types directly within a nested type. */
export function childTypes(type: LogicalType): readonly LogicalType[] {
  switch (type.id) {
    case 'LIST':
    case 'ARRAY':
      return [type.element];
    case 'STRUCT':
      return type.fields.map((field) => field.type);
    case 'UNION':
      return type.members.map((member) => member.type);
    case 'MAP':
      return [type.key, type.value];
    default:
      return [];
  }
}

/** A nested type with each type directly within it replaced. */
export function mapChildTypes(type: LogicalType, replace: (child: LogicalType) => LogicalType): LogicalType {
  const replaceField = (field: Field): Field => ({ name: field.name, type: replace(field.type) });
  switch (type.id) {
    case 'LIST':
    case 'ARRAY':
      return { ...type, element: replace(type.element) };
    case 'STRUCT':
      return { ...type, fields: type.fields.map(replaceField) };
    case 'UNION':
      return { ...type, members: type.members.map(replaceField) };
    case 'MAP':
      return { ...type, key: replace(type.key), value: replace(type.value) };
    default:
      return type;
  }
}

/** The scale of a DECIMAL, and 0 for an integer. */
export function scaleOf(type: LogicalType): number {
  return type.id === 'DECIMAL' ? type.scale : 0;
}

/** The STRUCT whose values have the form of a MAP's entries. */
export function entryType({ key, value }: MapType): StructType {
  return structType([
    { name: 'key', type: key },
    { name: 'value', type: value },
  ]);
}
