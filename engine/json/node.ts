import type { Int } from '../types/value.js';

/**
 * A parsed JSON value. A `number` or `bigint` is an integer that fits 64 bits, in the form of an `Int`; every other
 * number is a `JsonReal`.
 */
export type JsonNode = null | boolean | Int | string | JsonReal | JsonNode[] | JsonObject;

/** A number with a fraction or an exponent, an integer beyond 64 bits, NaN or an infinity. */
export class JsonReal {
  readonly value: number;
  /** The number as it was written, when `value` would not do it justice. */
  readonly verbatim: string | undefined;

  constructor(value: number, verbatim?: string) {
    this.value = value;
    this.verbatim = verbatim;
  }
}

/** Members in their order, with duplicate keys kept. */
export class JsonObject {
  readonly keys: string[];
  readonly values: JsonNode[];

  constructor(keys: string[] = [], values: JsonNode[] = []) {
    this.keys = keys;
    this.values = values;
  }

  /** The first member with this key. */
  get(key: string): JsonNode | undefined {
    const index = this.keys.indexOf(key);
    return index < 0 ? undefined : this.values[index];
  }

  add(key: string, value: JsonNode): void {
    this.keys.push(key);
    this.values.push(value);
  }
}

export type JsonTypeName = 'NULL' | 'BOOLEAN' | 'BIGINT' | 'UBIGINT' | 'DOUBLE' | 'VARCHAR' | 'ARRAY' | 'OBJECT';

export function jsonTypeOf(node: JsonNode): JsonTypeName {
  switch (typeof node) {
    case 'boolean':
      return 'BOOLEAN';
    case 'string':
      return 'VARCHAR';
    case 'number':
    case 'bigint':
      return node < 0 ? 'BIGINT' : 'UBIGINT';
    default:
      if (node === null) return 'NULL';
      if (node instanceof JsonReal) return 'DOUBLE';
      return Array.isArray(node) ? 'ARRAY' : 'OBJECT';
  }
}

/** The elements of an array or the values of an object; `undefined` for a scalar. */
export function childrenOf(node: JsonNode): readonly JsonNode[] | undefined {
  if (Array.isArray(node)) return node;
  return node instanceof JsonObject ? node.values : undefined;
}
