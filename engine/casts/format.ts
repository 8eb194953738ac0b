import { temporalFormatter } from '../temporal/format.js';
import type { LogicalType, StructType } from '../types/logical-type.js';
import { areUnnamed, isNestedType } from '../types/traits.js';
import type { Int, MapEntry, UnionValue, Value, VariantValue } from '../types/value.js';
import { formatBlob } from './binary.js';
import { formatGeometry } from './geometry-text.js';
import { formatDecimal, formatDouble, formatFloat } from './number-text.js';

/** Gives the text of a value that is not NULL. */
export type Formatter = (value: Value) => string;

/** Text that would be misread as a part of a nested value. */
const NEEDS_QUOTES = /^$|^null$|^[ \t-\r]|[ \t-\r]$|["'(),:=[\]{}]/i;

/** The text form of a type's values: what a cast to VARCHAR gives. */
export function formatter(type: LogicalType, timeZone?: string): Formatter {
  return formatterOfForm(type, timeZone) as Formatter;
}

function formatterOfForm(type: LogicalType, timeZone?: string): (value: never) => string {
  switch (type.id) {
    case 'DOUBLE':
      return formatDouble;
    case 'FLOAT':
      return formatFloat;
    case 'DECIMAL':
      return (value: Int) => formatDecimal(value, type.width, type.scale);
    case 'ENUM':
      return (index: number) => type.labels[index];
    case 'BLOB':
      return formatBlob;
    case 'GEOMETRY':
      return formatGeometry;
    case 'LIST':
    case 'ARRAY': {
      const quotes = type.id === 'LIST' && type.element.id !== 'JSON';
      const element = partFormatter(type.element, timeZone, quotes);
      return (values: readonly Value[]) => `[${values.map(element).join(', ')}]`;
    }
    case 'STRUCT':
      return structFormatter(type, timeZone);
    case 'MAP': {
      const key = partFormatter(type.key, timeZone);
      const value = partFormatter(type.value, timeZone);
      return (entries: readonly MapEntry[]) =>
        `{${entries.map((entry) => `${key(entry[0])}=${value(entry[1])}`).join(', ')}}`;
    }
    case 'UNION': {
      const members = type.members.map((member) => partFormatter(member.type, timeZone, false));
      return ({ tag, value }: UnionValue) => members[tag](value);
    }
    case 'VARIANT':
      return (variant: VariantValue) => partFormatter(variant.type, timeZone, false)(variant.value);
    default:
      return temporalFormatter(type, timeZone) ?? String;
  }
}

function structFormatter({ fields }: StructType, timeZone?: string): (values: readonly Value[]) => string {
  const parts = fields.map((field) => partFormatter(field.type, timeZone));
  if (areUnnamed(fields)) return (values) => `(${parts.map((part, i) => part(values[i])).join(', ')})`;
  const labels = fields.map((field) => `${quote(field.name)}: `);
  return (values) => `{${parts.map((part, i) => labels[i] + part(values[i])).join(', ')}}`;
}

function partFormatter(type: LogicalType, timeZone?: string, quotes = true): Formatter {
  const format = formatter(type, timeZone);
  if (!quotes || isNestedType(type)) return (value) => (value === null ? 'NULL' : format(value));
  return (value) => {
    if (value === null) return 'NULL';
    const text = format(value);
    return NEEDS_QUOTES.test(text) ? quote(text) : text;
  };
}

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
