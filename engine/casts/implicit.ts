import { SmewError } from '../errors/error.js';
import {
  arrayType,
  BIGINT,
  type DecimalType,
  decimalType,
  DOUBLE,
  type Field,
  HUGEINT,
  INTEGER,
  listType,
  type LogicalType,
  mapType,
  NULL,
  sameType,
  SMALLINT,
  type StructType,
  structType,
  type TypeId,
  VARCHAR,
} from '../types/logical-type.js';
import { isIntegerType } from '../types/representation.js';
import {
  areUnnamed,
  asDecimal,
  fieldIndex,
  isNumericType,
  isTemporalType,
  MAX_DECIMAL_WIDTH,
} from '../types/traits.js';
import { implicitCastCost, type Operand, operandCastCost } from './cost.js';

export { implicitCastCost, type Operand };

/**
 * Why operands need one type. `combine` (CASE, COALESCE, lists) and `compare` (`<`, BETWEEN) allow implicit casts only.
 * `equality` (`=`, IN) and `union` (set operations, VALUES) always find a type, and leave it to the cast to fail.
 */
export type Purpose = 'combine' | 'compare' | 'equality' | 'union';

/** Where no implicit cast joins two types and one must be chosen, the later of these wins. */
const PRECEDENCE: readonly TypeId[] = [
  ...(['NULL', 'BOOLEAN', 'UTINYINT', 'TINYINT', 'USMALLINT', 'SMALLINT', 'UINTEGER', 'INTEGER', 'UBIGINT'] as const),
  ...(['BIGINT', 'UHUGEINT', 'HUGEINT', 'DECIMAL', 'FLOAT', 'DOUBLE', 'TIMETZ', 'TIME', 'TIME_NS', 'DATE'] as const),
  ...(['TIMESTAMP_S', 'TIMESTAMP_MS', 'TIMESTAMP', 'TIMESTAMPTZ', 'TIMESTAMP_NS', 'INTERVAL', 'VARCHAR'] as const),
  ...(['JSON', 'ENUM', 'BIT', 'BLOB', 'UUID', 'BIGNUM', 'GEOMETRY', 'STRUCT', 'ARRAY', 'LIST', 'MAP'] as const),
  ...(['UNION', 'VARIANT'] as const),
];

/** The type to which all the operands are cast, or `undefined` if they have none. */
export function commonType(operands: readonly Operand[], purpose: 'equality' | 'union'): LogicalType;
export function commonType(operands: readonly Operand[], purpose?: Purpose): LogicalType | undefined;
export function commonType(operands: readonly Operand[], purpose: Purpose = 'combine'): LogicalType | undefined {
  const force = purpose === 'equality' || purpose === 'union' || operands.some((operand) => operand.castsToText);
  let common: Operand = operands[0] ?? { type: NULL };
  for (const operand of operands.slice(1)) {
    const labelled = purpose === 'equality' && (enumWithLabel(common, operand) ?? enumWithLabel(operand, common));
    const type = labelled || join(common, operand, force);
    if (!type) return undefined;
    const compared = purpose === 'compare' || purpose === 'equality';
    common = { type: compared ? comparedAs(type, common.type, operand.type) : type };
  }
  return common.type;
}

/** An ENUM meets text as VARCHAR, but a test for one of its own labels gives the same answer on the codes. */
function enumWithLabel({ type }: Operand, literal: Operand): LogicalType | undefined {
  const isLabel =
    type.id === 'ENUM' && literal.form === 'stringLiteral' && type.labels.includes(literal.constant?.() as string);
  return isLabel ? type : undefined;
}

/** A comparison keeps every digit after the point, and reads text as the number or time on its other side. */
function comparedAs(common: LogicalType, left: LogicalType, right: LogicalType): LogicalType {
  if (common.id === 'DECIMAL') {
    const a = asDecimal(left);
    const b = asDecimal(right);
    if (!a || !b) return common;
    const scale = Math.max(a.scale, b.scale);
    return decimalType(Math.min(Math.max(a.width - a.scale, b.width - b.scale) + scale, MAX_DECIMAL_WIDTH), scale);
  }
  if (common.id !== 'VARCHAR' && common.id !== 'JSON') return common;
  if (left.id === 'VARCHAR' && right.id === 'VARCHAR' && left.collation && right.collation) {
    if (left.collation.toLowerCase() !== right.collation.toLowerCase()) {
      throw new SmewError('Binder', `Cannot combine the collations ${left.collation} and ${right.collation}`);
    }
  }
  return [left, right].find((type) => isNumericType(type) || isTemporalType(type) || type.id === 'BOOLEAN') ?? common;
}

function join(left: Operand, right: Operand, force: boolean): LogicalType | undefined {
  if (left.type.id === 'NULL') return right.type;
  if (right.type.id === 'NULL') return left.type;
  if (left.form === 'stringLiteral' && right.type.id !== 'ENUM') return right.type;
  if (right.form === 'stringLiteral' && left.type.id !== 'ENUM') return left.type;
  const type =
    left.type.id === right.type.id
      ? joinWithinFamily(left.type, right.type, force)
      : joinAcrossFamilies(left, right, force);
  if (type || !force) return type;
  return PRECEDENCE.indexOf(left.type.id) < PRECEDENCE.indexOf(right.type.id) ? right.type : left.type;
}

function joinTypes(left: LogicalType, right: LogicalType, force: boolean): LogicalType | undefined {
  return join({ type: left }, { type: right }, force);
}

function joinAcrossFamilies(left: Operand, right: Operand, force: boolean): LogicalType | undefined {
  const a = left.type;
  const b = right.type;
  for (const id of ['JSON', 'VARIANT']) if (a.id === id || b.id === id) return a.id === id ? a : b;
  if (a.id === 'ENUM') return join({ type: VARCHAR }, right, force);
  if (b.id === 'ENUM') return join(left, { type: VARCHAR }, force);
  if ((a.id === 'LIST' || a.id === 'ARRAY') && (b.id === 'LIST' || b.id === 'ARRAY')) {
    const element = joinTypes(a.element, b.element, force);
    return element && listType(element);
  }

  // Beside another literal, a literal is simply a value of its type.
  const literals = left.form === 'integerLiteral' && right.form === 'integerLiteral';
  const rightwards = literals ? implicitCastCost(a, b) : operandCastCost(left, b);
  const leftwards = literals ? implicitCastCost(b, a) : operandCastCost(right, a);
  if (rightwards !== undefined && (leftwards === undefined || rightwards < leftwards)) return widenedFor(b, a);
  if (leftwards !== undefined) return widenedFor(a, b);

  if (isIntegerType(a) && isIntegerType(b)) {
    const holdsBoth = (type: LogicalType): boolean =>
      implicitCastCost(a, type) !== undefined && implicitCastCost(b, type) !== undefined;
    return [SMALLINT, INTEGER, BIGINT, HUGEINT].find(holdsBoth) ?? DOUBLE;
  }
  if (a.id === 'BOOLEAN' && isIntegerType(b)) return b;
  return b.id === 'BOOLEAN' && isIntegerType(a) ? a : undefined;
}

/** Makes room in a DECIMAL for an integer type's digits. */
function widenedFor(target: LogicalType, other: LogicalType): LogicalType {
  const digits = asDecimal(other)?.width ?? 0;
  if (target.id !== 'DECIMAL' || digits <= target.width - target.scale) return target;
  return decimalType(Math.min(digits + target.scale, MAX_DECIMAL_WIDTH), target.scale);
}

function joinWithinFamily(a: LogicalType, b: LogicalType, force: boolean): LogicalType | undefined {
  if (a.id === 'VARCHAR' && b.id === 'VARCHAR') return b.collation ? b : a;
  if (a.id === 'ENUM') return sameType(a, b) ? a : VARCHAR;
  if (a.id === 'DECIMAL' && b.id === 'DECIMAL') return joinDecimals(a, b);
  if (a.id === 'STRUCT' && b.id === 'STRUCT') return joinStructs(a, b, force);
  if (a.id === 'UNION' && b.id === 'UNION') return a.members.length >= b.members.length ? a : b;
  if (a.id === 'GEOMETRY' && b.id === 'GEOMETRY') {
    if (a.crs && b.crs && a.crs !== b.crs) return undefined;
    return a.crs ? a : b;
  }
  if (a.id === 'LIST' && b.id === 'LIST') {
    const element = joinTypes(a.element, b.element, force);
    return element && listType(element);
  }
  if (a.id === 'ARRAY' && b.id === 'ARRAY') {
    const element = joinTypes(a.element, b.element, force);
    return element && arrayType(element, Math.max(a.size, b.size));
  }
  if (a.id === 'MAP' && b.id === 'MAP') {
    const key = joinTypes(a.key, b.key, force);
    const value = joinTypes(a.value, b.value, force);
    return key && value && mapType(key, value);
  }
  return a;
}

/** Where 38 digits cannot hold both, digits after the point give way. */
function joinDecimals(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.width - a.scale, b.width - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), MAX_DECIMAL_WIDTH - whole);
  return decimalType(whole + scale, scale);
}

/** Named structs give the union of their fields; an unnamed one matches by position. */
function joinStructs(a: StructType, b: StructType, force: boolean): LogicalType | undefined {
  const positional = areUnnamed(a.fields) || areUnnamed(b.fields);
  if (positional && a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [...a.fields];
  for (const [position, field] of b.fields.entries()) {
    const index = positional ? position : fieldIndex(a.fields, field.name);
    if (index < 0) {
      fields.push(field);
      continue;
    }
    const type = joinTypes(fields[index].type, field.type, force);
    if (!type) return undefined;
    fields[index] = { name: fields[index].name || field.name, type };
  }
  return structType(fields);
}
