// What detection found, as sniff_csv and the table of rejects show it.
import { formatter } from '../../casts/format.js';
import { quoteString } from '../../sql/print.js';
import { typeToString } from '../../types/name.js';
import type { TypedValue, Value } from '../../types/value.js';
import type { Options } from '../options.js';
import type { CsvColumn } from './schema.js';

export function describeNewline(newline: string): string {
  return newline.replace('\r', '\\r').replace('\n', '\\n');
}

export function describeColumns(columns: readonly CsvColumn[]): string {
  const entries = columns.map(
    ({ name, reading }) => `${quoteString(name)}: ${quoteString(typeToString(reading.type))}`,
  );
  return `{${entries.join(', ')}}`;
}

export function describeFormat(columns: readonly CsvColumn[], id: 'DATE' | 'TIMESTAMP'): string | null {
  const readings = columns.map(({ reading }) => reading).filter(({ type }) => type.id === id);
  const format = readings.find(({ formats }) => formats)?.formats?.[0];
  return format ?? (id === 'DATE' && readings.length > 0 ? '%Y-%m-%d' : null);
}

export function describeOptions({ given }: Options): string | null {
  const entries = [...given].map(([name, value]) => `${name}=${literalOf(value)}`);
  return entries.sort().join(', ') || null;
}

function literalOf({ type, value }: TypedValue): string {
  if (value === null) return 'NULL';
  const parts = value as readonly Value[];
  if (type.id === 'LIST') return `[${parts.map((part) => literalOf({ type: type.element, value: part })).join(', ')}]`;
  if (type.id !== 'STRUCT') return typeof value === 'string' ? quoteString(value) : formatter(type)(value);
  const entries = type.fields.map(
    (field, i) => `${quoteString(field.name)}: ${literalOf({ ...field, value: parts[i] })}`,
  );
  return `{${entries.join(', ')}}`;
}
