// Casts that go by way of text: to VARCHAR, and to and from JSON and ENUM.
import { fromJson, toJson } from '../json/cast.js';
import { isValidJson, parseJson } from '../json/parse.js';
import { type LogicalType, VARCHAR } from '../types/logical-type.js';
import { type CastContext, type Conversion, unchanged } from './conversion.js';
import { formatter } from './format.js';
import { parseGeometry } from './geometry-text.js';

export function textConversion(from: LogicalType, to: LogicalType, context: CastContext): Conversion | undefined {
  if (to.id === 'VARCHAR') return from.id === 'JSON' ? unchanged : formatter(from, context.timeZone);
  if (from.id === 'ENUM' && to.id !== 'JSON' && to.id !== 'UNION' && to.id !== 'VARIANT') {
    const cast = context.part(VARCHAR, to);
    return (index: number) => cast(from.labels[index]);
  }
  if (from.id !== 'VARCHAR') return undefined;
  if (to.id === 'ENUM') {
    const indexes = new Map(to.labels.map((label, index) => [label, index]));
    return (text: string) => indexes.get(text);
  }
  return to.id === 'GEOMETRY' ? parseGeometry : undefined;
}

export function jsonConversion(from: LogicalType, to: LogicalType, context: CastContext): Conversion | undefined {
  if (from.id === 'JSON' && to.id !== 'VARCHAR') return fromJson(to, context.strict, context.lenient);
  if (from.id === 'VARCHAR' && to.id === 'LIST' && to.element.id === 'JSON') {
    return fromJson(to, context.strict, context.lenient);
  }
  if (to.id !== 'JSON') return undefined;
  if (from.id !== 'VARCHAR') return toJson(from, (type) => formatter(type, context.timeZone));
  if (context.lenient) return (text: string) => (isValidJson(text) ? text : undefined);
  return (text: string) => {
    if (!isValidJson(text)) parseJson(text, 'Conversion');
    return text;
  };
}
