import { quoteName, quoteString } from '../sql/printer/quote.js';
import type { Field, LogicalType } from './logical-type.js';
import { areUnnamed } from './traits.js';

/** A type's SQL name, as `typeof` gives it. */
export function typeToString(type: LogicalType): string {
  switch (type.id) {
    case 'NULL':
      return '"NULL"';
    case 'TIMETZ':
      return 'TIME WITH TIME ZONE';
    case 'TIMESTAMPTZ':
      return 'TIMESTAMP WITH TIME ZONE';
    case 'DECIMAL':
      return `DECIMAL(${type.width},${type.scale})`;
    case 'ENUM':
      return `ENUM(${type.labels.map(quoteString).join(', ')})`;
    case 'GEOMETRY':
      return type.crs ? `GEOMETRY(${quoteString(type.crs)})` : 'GEOMETRY';
    case 'LIST':
      return `${typeToString(type.element)}[]`;
    case 'ARRAY':
      return `${typeToString(type.element)}[${type.size}]`;
    case 'STRUCT':
      return `STRUCT(${fieldsToString(type.fields)})`;
    case 'UNION':
      return `UNION(${fieldsToString(type.members)})`;
    case 'MAP':
      return `MAP(${typeToString(type.key)}, ${typeToString(type.value)})`;
    default:
      return type.id;
  }
}

function fieldsToString(fields: readonly Field[]): string {
  const unnamed = areUnnamed(fields);
  return fields.map(({ name, type }) => (unnamed ? '' : `${quoteName(name)} `) + typeToString(type)).join(', ');
}
