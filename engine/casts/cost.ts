import { BIGINT, type Field, type LogicalType, sameType, type TypeId } from '../types/logical-type.js';
import { isIntegerType, rangeOf } from '../types/representation.js';
import { areUnnamed, bitWidthOf, fieldIndex, isFloatType, isUnsignedType } from '../types/traits.js';
import type { Int, Value } from '../types/value.js';

/** An expression as type rules see it: literals cast more freely than other values of their type. */
export interface Operand {
  readonly type: LogicalType;
  readonly form?: 'stringLiteral' | 'integerLiteral' | 'lambda';
  /** Under the setting `old_implicit_casting`, any value may become text. */
  readonly castsToText?: boolean;
  constant?(): Value | undefined;
}

/** DuckDB's preferences among the targets of an implicit cast. Overloads are chosen by the lowest sum. */
const TARGET_COSTS: Partial<Record<TypeId, number>> = {
  BIGINT: 101,
  INTEGER: 102,
  HUGEINT: 103,
  DOUBLE: 104,
  DECIMAL: 105,
  TIMESTAMP_NS: 119,
  TIMESTAMP: 120,
  TIMESTAMP_MS: 121,
  TIMESTAMP_S: 122,
  TIMESTAMPTZ: 123,
  VARCHAR: 149,
  JSON: 150,
  LIST: 160,
  ARRAY: 160,
  STRUCT: 160,
  MAP: 160,
  UNION: 160,
};
const OTHER_TARGET_COST = 110;
const TEXT_TO_JSON_COST = 161;
const LAST_RESORT_COST = 100_000_000;
const STRING_LITERAL_COST = 20;
const INTEGER_LITERAL_COST = 10;

const WIDENINGS: Partial<Record<TypeId, readonly TypeId[]>> = {
  FLOAT: ['DOUBLE', 'BIGNUM'],
  DOUBLE: ['BIGNUM'],
  BIGNUM: ['DOUBLE'],
  DECIMAL: ['FLOAT', 'DOUBLE'],
  ENUM: ['VARCHAR'],
  DATE: ['TIMESTAMP_S', 'TIMESTAMP_MS', 'TIMESTAMP', 'TIMESTAMP_NS', 'TIMESTAMPTZ'],
  TIMESTAMP_S: ['TIMESTAMP_MS', 'TIMESTAMP', 'TIMESTAMP_NS'],
  TIMESTAMP_MS: ['TIMESTAMP', 'TIMESTAMP_NS'],
  TIMESTAMP: ['TIMESTAMP_NS', 'TIMESTAMPTZ'],
  TIMESTAMP_NS: ['TIMESTAMP'],
};

export function targetCost(id: TypeId): number {
  return TARGET_COSTS[id] ?? OTHER_TARGET_COST;
}

/** The price of casting without being asked to; `undefined` where that takes an explicit cast. */
export function implicitCastCost(from: LogicalType, to: LogicalType): number | undefined {
  if (from.id === 'NULL') return targetCost(to.id);
  if (from.id === to.id) return sameFamilyCost(from, to);
  if (to.id === 'JSON') return from.id === 'VARIANT' ? undefined : costToJson(from);
  if (from.id === 'JSON' && to.id === 'VARCHAR') return 1;
  if (from.id === 'VARIANT') return targetCost(to.id);
  if (to.id === 'UNION') return lowest(to.members.map((member) => implicitCastCost(from, member.type)));
  if ((from.id === 'ARRAY' && to.id === 'LIST') || (from.id === 'LIST' && to.id === 'ARRAY')) {
    const cost = implicitCastCost(from.element, to.element);
    return cost === undefined ? undefined : cost + 1;
  }
  return widens(from, to) ? targetCost(to.id) : undefined;
}

/** As `implicitCastCost`, with the freedom that literals have. */
export function operandCastCost(operand: Operand, to: LogicalType): number | undefined {
  if (operand.form === 'stringLiteral') return to.id === 'VARCHAR' ? 1 : STRING_LITERAL_COST;
  if (operand.form === 'integerLiteral' && to.id === 'JSON') return undefined;
  if (operand.form === 'integerLiteral' && operand.type.id !== to.id && literalFits(operand, to)) {
    return INTEGER_LITERAL_COST + targetCost(to.id) - targetCost(BIGINT.id);
  }
  return (
    implicitCastCost(operand.type, to) ?? (operand.castsToText && to.id === 'VARCHAR' ? LAST_RESORT_COST : undefined)
  );
}

/** A cast of the elements is a little cheaper than the same cast of the whole, so that it wins a tie. */
export function elementCost(cost: number | undefined): number | undefined {
  return cost !== undefined && cost >= 100 ? cost - 1 : cost;
}

/** The sum of the costs, unless one of the casts is impossible. */
export function totalCost(costs: readonly (number | undefined)[]): number | undefined {
  let total = 0;
  for (const cost of costs) {
    if (cost === undefined) return undefined;
    total += cost;
  }
  return total;
}

function literalFits(operand: Operand, to: LogicalType): boolean {
  if (isFloatType(to)) return true;
  const range = isIntegerType(to) ? rangeOf(to) : undefined;
  const value = range && (operand.constant?.() as Int | null | undefined);
  return range !== undefined && value !== undefined && value !== null && value >= range.min && value <= range.max;
}

function costToJson(from: LogicalType): number {
  if (from.id === 'VARCHAR') return TEXT_TO_JSON_COST;
  return from.id === 'ENUM' ? targetCost('VARCHAR') - 1 : 0;
}

function widens(from: LogicalType, to: LogicalType): boolean {
  if (!isIntegerType(from)) return WIDENINGS[from.id]?.includes(to.id) ?? false;
  if (!isIntegerType(to)) return isFloatType(to) || to.id === 'DECIMAL' || to.id === 'BIGNUM';
  return bitWidthOf(to) > bitWidthOf(from) && (isUnsignedType(from) || !isUnsignedType(to));
}

function sameFamilyCost(from: LogicalType, to: LogicalType): number | undefined {
  if (from.id === 'LIST' && to.id === 'LIST') return elementCost(implicitCastCost(from.element, to.element));
  if (from.id === 'ARRAY' && to.id === 'ARRAY') {
    return from.size === to.size ? elementCost(implicitCastCost(from.element, to.element)) : undefined;
  }
  if (from.id === 'MAP' && to.id === 'MAP') {
    return elementCost(totalCost([implicitCastCost(from.key, to.key), implicitCastCost(from.value, to.value)]));
  }
  if (from.id === 'STRUCT' && to.id === 'STRUCT') {
    if (from.fields.length !== to.fields.length) return undefined;
    if (!areUnnamed(from.fields) && !areUnnamed(to.fields)) return costByName(from.fields, to.fields);
    return totalCost(from.fields.map((field, i) => implicitCastCost(field.type, to.fields[i].type)));
  }
  if (from.id === 'UNION' && to.id === 'UNION') return costByName(from.members, to.members);
  if (from.id === 'GEOMETRY' && to.id === 'GEOMETRY' && from.crs && to.crs) return sameType(from, to) ? 0 : undefined;
  return 0;
}

function costByName(from: readonly Field[], to: readonly Field[]): number | undefined {
  return totalCost(
    from.map((field) => {
      const index = fieldIndex(to, field.name);
      return index < 0 ? undefined : implicitCastCost(field.type, to[index].type);
    }),
  );
}

function lowest(costs: readonly (number | undefined)[]): number | undefined {
  const possible = costs.filter((cost) => cost !== undefined);
  return possible.length === 0 ? undefined : Math.min(...possible);
}
