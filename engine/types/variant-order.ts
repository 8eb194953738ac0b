import { DOUBLE, type LogicalType, type TypeId, VARCHAR } from './logical-type.js';
import { isFloatType, isNumericType, MAX_DECIMAL_WIDTH, scaleOf } from './traits.js';
import type { Int, Value } from './value.js';
import { type Variant, type VariantShape, variantShape } from './variant.js';

type ComparatorOf = (type: LogicalType) => (a: Value, b: Value) => number;
type ScalarShape = Extract<VariantShape, { kind: 'scalar' }>;

/** Values of different kinds sort in this order. All numbers are of one kind, DOUBLE. */
const KINDS: readonly (TypeId | VariantShape['kind'])[] = [
  'BOOLEAN',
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
  if (isNumericType(shape.type) || shape.type.id === 'BIGNUM') return 'DOUBLE';
  return shape.type.id === 'JSON' ? 'VARCHAR' : shape.type.id;
}

/** A number as the nearest double and, to tell apart exact numbers that share one, their distance from it. */
export function numberParts({ type, value }: ScalarShape): { nearest: number; excess: bigint } {
  if (isFloatType(type)) return { nearest: value as number, excess: 0n };
  const nearest = Number(`${value as Int}e-${scaleOf(type)}`);
  if (!Number.isFinite(nearest)) return { nearest, excess: BigInt(value as Int) };
  const [digits, exponent] = nearest.toExponential().split('e');
  const [whole, fraction = ''] = digits.split('.');
  const shown = inFinestUnits(BigInt(whole + fraction), fraction.length - Number(exponent));
  return { nearest, excess: inFinestUnits(BigInt(value as Int), scaleOf(type)) - shown };
}

function inFinestUnits(unscaled: bigint, scale: number): bigint {
  return unscaled * 10n ** BigInt(MAX_DECIMAL_WIDTH - scale);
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
    if (kind !== 'DOUBLE') return comparatorOf(left.type)(left.value, right.value);
    const [first, second] = [left, right].map(numberParts);
    return comparatorOf(DOUBLE)(first.nearest, second.nearest) || Number(first.excess - second.excess);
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
