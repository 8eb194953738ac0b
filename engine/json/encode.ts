import { powerOfTen } from '../types/integer.js';
import type { Field, LogicalType } from '../types/logical-type.js';
import { isIntegerType } from '../types/representation.js';
import type { MapEntry, UnionValue, Value, VariantValue } from '../types/value.js';
import { parseJson } from './parse.js';
import { commaSeparated, printJson, printReal, printString } from './print.js';

/** Gives the writer of a type's text form. */
export type FormatterOf = (type: LogicalType) => (value: Value) => string;

type Encoder = (value: Value) => string;

/** The widest DECIMAL that a double tells apart from its neighbours. Wider ones keep their digits. */
const DOUBLE_DIGITS = 15;

/** Writes values of a type as JSON text. NULL is `null`; what JSON has no form for is a string of its text form. */
export function toJson(type: LogicalType, formatterOf: FormatterOf): Encoder {
  const encode = encoder(type, formatterOf);
  return (value) => (value === null ? 'null' : encode(value));
}

function encoder(type: LogicalType, formatterOf: FormatterOf): Encoder {
  if (isIntegerType(type)) return String;
  switch (type.id) {
    case 'BOOLEAN':
    case 'BIGNUM':
      return String;
    case 'FLOAT':
    case 'DOUBLE':
      return (value) => printReal(value as number);
    case 'DECIMAL': {
      if (type.width > DOUBLE_DIGITS) return formatterOf(type);
      const divisor = Number(powerOfTen(type.scale));
      return (value) => printReal((value as number) / divisor);
    }
    case 'JSON':
      return (value) => printJson(parseJson(value as string));
    case 'LIST':
    case 'ARRAY': {
      const element = toJson(type.element, formatterOf);
      return (value) => `[${commaSeparated(value as Value[], element)}]`;
    }
    case 'STRUCT': {
      const fields = type.fields.map((field) => memberEncoder(field, formatterOf));
      const member = (field: Value, i: number): string => fields[i](field);
      return (value) => `{${commaSeparated(value as Value[], member)}}`;
    }
    case 'MAP': {
      const formatKey = formatterOf(type.key);
      const encodeValue = toJson(type.value, formatterOf);
      const entry = ([key, value]: MapEntry): string => `${printString(formatKey(key))}:${encodeValue(value)}`;
      return (value) => `{${commaSeparated(value as MapEntry[], entry)}}`;
    }
    case 'UNION': {
      const members = type.members.map((member) => memberEncoder(member, formatterOf));
      return (value) => `{${members[(value as UnionValue).tag]((value as UnionValue).value)}}`;
    }
    case 'VARIANT':
      return (value) => toJson((value as VariantValue).type, formatterOf)((value as VariantValue).value);
    default: {
      const format = formatterOf(type);
      return (value) => printString(format(value));
    }
  }
}

function memberEncoder(field: Field, formatterOf: FormatterOf): Encoder {
  const label = `${printString(field.name)}:`;
  const encode = toJson(field.type, formatterOf);
  return (value) => label + encode(value);
}
