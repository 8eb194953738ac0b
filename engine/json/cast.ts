import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { type CasterOf, jsonDecoder } from './decode.js';
import { JsonFault, parseJson, tryParseJson } from './parse.js';

export { toJson } from './encode.js';

/** The cast from JSON text to a type other than VARCHAR. When lenient, each part that does not convert is NULL. */
export function fromJson(to: LogicalType, casterOf: CasterOf, lenient = false): (text: string) => Value {
  const decode = jsonDecoder(to, { casterOf, lenient });
  if (!lenient) return (text) => decode(parseJson(text, 'Conversion'));
  return (text) => {
    const node = tryParseJson(text);
    return node instanceof JsonFault ? null : decode(node);
  };
}
