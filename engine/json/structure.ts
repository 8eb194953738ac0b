import { type JsonNode, JsonObject, jsonTypeOf } from './node.js';

const NUMBER_TYPES = new Set(['UBIGINT', 'BIGINT', 'DOUBLE']);

/**
 * The shape that all the nodes share: a type's name, an array of one shape, or an object of shapes. Where they
 * disagree, it is 'JSON'.
 */
export function structureOf(nodes: readonly JsonNode[]): JsonNode {
  const present = nodes.filter((node) => node !== null);
  const types = new Set(present.map(jsonTypeOf));
  if (types.size > 1) {
    if (![...types].every((type) => NUMBER_TYPES.has(type))) return 'JSON';
    return types.has('DOUBLE') ? 'DOUBLE' : 'HUGEINT';
  }
  const [type = 'NULL'] = types;
  if (type === 'ARRAY') return [structureOf((present as JsonNode[][]).flatMap((elements) => elements))];
  return type === 'OBJECT' ? objectStructure(present as JsonObject[]) : type;
}

function objectStructure(objects: readonly JsonObject[]): JsonNode {
  const members = new Map<string, JsonNode[]>();
  for (const { keys, values } of objects) {
    keys.forEach((key, i) => {
      const known = members.get(key);
      if (known) known.push(values[i]);
      else members.set(key, [values[i]]);
    });
  }
  return members.size === 0 ? 'JSON' : new JsonObject([...members.keys()], Array.from(members.values(), structureOf));
}
