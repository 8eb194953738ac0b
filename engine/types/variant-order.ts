import { multiply, powerOfTen } from './integer.js';
import { DOUBLE, type LogicalType, type TypeId, VARCHAR } from './logical-type.js';
import { isIntegerType } from './representation.js';
import type { Int, Value } from './value.js';
import { type Variant, type VariantShape, variantShape } from './variant.js';

type ComparatorOf = (type: LogicalType) => (a: Value, b: Value) => number;
type ScalarShape = Extract<VariantShape, { kind: 'scalar' }>;

/** Values of different kinds sort in this order. All exact numbers are one kind, as are FLOAT and DOUBLE. */
const KINDS: readonly (TypeId | VariantShape['kind'])[] = [
  'BOOLEAN',
  'DECIMAL',
  'DOUBLE',
  'VARCHAR',
  'BLOB',
  'UUID',
  'DATE',
  'TIME',
  'TIME_NS',
  'TIMETZ',
  'TIMESTAMP_S',
  'TIMESTAMP_MS',
  'TIMESTAMP',
  'TIMESTAMP_NS',
  'TIMESTAMPTZ',
  'INTERVAL',
  'BIT',
  'GEOMETRY',
  'array',
  'object',
  'null',
];

/** The kind within which a VARIANT's value is compared with others. */
export function variantKind(shape: VariantShape): TypeId | VariantShape['kind'] {
  if (shape.kind !== 'scalar') return shape.kind;
  if (isIntegerType(shape.type) || shape.type.id === 'BIGNUM') return 'DECIMAL';
  return shape.type.id === 'FLOAT' ? 'DOUBLE' : shape.type.id === 'JSON' ? 'VARCHAR' : shape.type.id;
}

/** An exact number in units of 10^-38, the finest that a DECIMAL has. */
export function exactUnits({ type, value }: ScalarShape): Int {
  return multiply(value as Int, powerOfTen(38 - (type.id === 'DECIMAL' ? type.scale : 0)));
}

/** An object's entries by key, since the order in which they were written does not count. */
export function sortedEntries(keys: readonly string[], values: readonly Variant[]): [string, Variant][] {
  return keys.map((key, i): [string, Variant] => [key, values[i]]).sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
}

export function compareVariants(a: Variant, b: Variant, comparatorOf: ComparatorOf): number {
  const left = variantShape(a);
  const right = variantShape(b);
  const kind = variantKind(left);
  if (kind !== variantKind(right)) return KINDS.indexOf(kind) - KINDS.indexOf(variantKind(right));
  if (left.kind === 'scalar' && right.kind === 'scalar') {
    if (kind === 'DECIMAL') return comparatorOf(left.type)(exactUnits(left), exactUnits(right));
    return comparatorOf(kind === 'DOUBLE' ? DOUBLE : left.type)(left.value, right.value);
  }
  const leftParts = partsOf(left);
  const rightParts = partsOf(right);
  for (let i = 0; i < leftParts.length && i < rightParts.length; i++) {
    const order = compareVariants(leftParts[i], rightParts[i], comparatorOf);
    if (order !== 0) return order;
  }
  return leftParts.length - rightParts.length;
}

/** An array's elements, or an object's keys and values in turn. */
export function partsOf(shape: VariantShape): readonly Variant[] {
  if (shape.kind === 'array') return shape.elements;
  if (shape.kind !== 'object') return [];
  return sortedEntries(shape.keys, shape.values).flatMap(([key, value]) => [{ type: VARCHAR, value: key }, value]);
}
