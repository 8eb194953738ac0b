// Casts to LIST, ARRAY, STRUCT and MAP. A lenient cast makes NULL of just the parts that do not convert.
import { SmewError } from '../errors/error.js';
import { keyOf } from '../types/key.js';
import {
  type ArrayType,
  type ListType,
  type LogicalType,
  type MapType,
  type StructType,
  VARCHAR,
} from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { areUnnamed, fieldIndex } from '../types/traits.js';
import type { MapEntry, Value } from '../types/value.js';
import type { CastContext, Conversion } from './conversion.js';
import { splitEntries, splitSequence } from './nested-text.js';

export function nestedConversion(from: LogicalType, to: LogicalType, context: CastContext): Conversion | undefined {
  switch (to.id) {
    case 'LIST':
    case 'ARRAY':
      return toSequence(from, to, context);
    case 'STRUCT':
      if (from.id === 'VARCHAR') return textToStruct(to, context);
      return from.id === 'STRUCT' ? structToStruct(from, to, context) : undefined;
    case 'MAP':
      return toMap(from, to, context);
    default:
      return undefined;
  }
}

function toSequence(from: LogicalType, to: ListType | ArrayType, context: CastContext): Conversion | undefined {
  if (from.id !== 'VARCHAR' && from.id !== 'LIST' && from.id !== 'ARRAY') return undefined;
  const element = context.part(from.id === 'VARCHAR' ? VARCHAR : from.element, to.element);
  const convert = (values: readonly Value[] | undefined): Value | undefined =>
    to.id === 'ARRAY' && values?.length !== to.size ? undefined : values?.map((value) => element(value));
  return from.id === 'VARCHAR' ? (text: string) => convert(splitSequence(text, '[')) : convert;
}

function textToStruct({ fields }: StructType, context: CastContext): Conversion {
  const casts = fields.map((field) => context.part(VARCHAR, field.type));
  const positions = new Map(fields.map((field, i) => [field.name, i]));
  return (text: string) => {
    const parts = splitSequence(text, '(');
    if (parts) return parts.length > casts.length ? undefined : casts.map((cast, i) => cast(parts[i] ?? null));
    const entries = splitEntries(text, ':');
    if (!entries) return undefined;
    const texts: Value[] = fields.map(() => null);
    for (const [name, part] of entries) {
      const position = name === '' ? undefined : positions.get(name);
      if (position === undefined) return undefined;
      texts[position] = part;
    }
    return casts.map((cast, i) => cast(texts[i]));
  };
}

/** Fields match by name, and those that the source lacks are NULL; an unnamed struct matches by position. */
function structToStruct(from: StructType, to: StructType, context: CastContext): Conversion {
  const positional = areUnnamed(from.fields) || areUnnamed(to.fields);
  if (positional && from.fields.length !== to.fields.length) {
    throw mismatch('MismatchType', from, to, 'they have different numbers of fields');
  }
  const sources = to.fields.map((field, i) => (positional ? i : fieldIndex(from.fields, field.name)));
  if (sources.length > 0 && from.fields.length > 0 && sources.every((source) => source < 0)) {
    throw mismatch('Binder', from, to, 'they must have at least one field name in common');
  }
  const readers = sources.map((source, i): ((values: readonly Value[]) => Value) => {
    if (source < 0) return () => null;
    const cast = context.part(from.fields[source].type, to.fields[i].type);
    return (values) => cast(values[source]);
  });
  return (values: readonly Value[]) => readers.map((read) => read(values));
}

function toMap(from: LogicalType, to: MapType, context: CastContext): Conversion | undefined {
  const checked = mapChecker(to, context);
  if (from.id === 'STRUCT') {
    if (areUnnamed(from.fields)) throw mismatch('MismatchType', from, to, 'its fields have no names');
    const key = context.part(VARCHAR, to.key);
    const casts = from.fields.map((field) => context.part(field.type, to.value));
    return (values: readonly Value[]) => checked(from.fields.map(({ name }, i) => [key(name), casts[i](values[i])]));
  }
  if (from.id !== 'VARCHAR' && from.id !== 'MAP') return undefined;
  const key = context.part(from.id === 'MAP' ? from.key : VARCHAR, to.key);
  const value = context.part(from.id === 'MAP' ? from.value : VARCHAR, to.value);
  const convert = (entries: readonly MapEntry[] | undefined): Value | undefined =>
    entries && checked(entries.map((entry) => [key(entry[0]), value(entry[1])]));
  return from.id === 'VARCHAR' ? (text: string) => convert(splitEntries(text, '=')) : convert;
}

/** Passes entries whose keys are all present and different. */
export function mapChecker(type: MapType, context: CastContext): (entries: MapEntry[]) => Value | undefined {
  const identify = keyOf(type.key);
  return (entries) => {
    const keys = new Set(entries.map(([key]) => identify(key)));
    if (keys.has(null)) return undefined;
    if (keys.size === entries.length) return entries;
    if (context.lenient) return undefined;
    throw new SmewError('InvalidInput', `Map keys must be unique, but the cast to ${typeToString(type)} repeats one`);
  };
}

function mismatch(kind: 'Binder' | 'MismatchType', from: LogicalType, to: LogicalType, reason: string): SmewError {
  return new SmewError(kind, `Cannot cast ${typeToString(from)} to ${typeToString(to)}: ${reason}`);
}
