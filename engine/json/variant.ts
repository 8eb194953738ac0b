import { BIGINT, BOOLEAN, DOUBLE, listType, structType, UBIGINT, VARCHAR, VARIANT } from '../types/logical-type.js';
import type { VariantValue } from '../types/value.js';
import { type JsonNode, JsonReal } from './node.js';

const VARIANT_LIST = listType(VARIANT);

/** The VARIANT that holds a JSON value. Of members that share a key, the last is kept. */
export function jsonToVariant(node: JsonNode): VariantValue | null {
  if (node === null) return null;
  if (typeof node === 'boolean') return { type: BOOLEAN, value: node };
  if (typeof node === 'string') return { type: VARCHAR, value: node };
  if (typeof node !== 'object') return { type: node < 0 ? BIGINT : UBIGINT, value: node };
  if (node instanceof JsonReal) return { type: DOUBLE, value: node.value };
  if (Array.isArray(node)) return { type: VARIANT_LIST, value: node.map(jsonToVariant) };
  const members = new Map(node.keys.map((key, i) => [key, node.values[i]]));
  return {
    type: structType(Array.from(members.keys(), (name) => ({ name, type: VARIANT }))),
    value: Array.from(members.values(), jsonToVariant),
  };
}
