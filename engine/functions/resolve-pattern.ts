import { elementCost, implicitCastCost, type Operand, operandCastCost, targetCost, totalCost } from '../casts/cost.js';
import { decimalType, listType, type LogicalType, mapType, NULL } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { asDecimal } from '../types/traits.js';
import type { TypePattern } from './record.js';

const ANY_COST = 5;
/** A generic signature is taken only when no specific one fits. */
const TEMPLATE_COST = 1_000_000;

/** What the templates of one signature stand for. */
export type Templates = ReadonlyMap<string, LogicalType>;

/** The price of passing an operand to a parameter; `undefined` if it does not fit. */
export function patternCost(operand: Operand, pattern: TypePattern): number | undefined {
  if (operand.form === 'lambda' || pattern.id === 'LAMBDA') {
    return operand.form === 'lambda' && pattern.id === 'LAMBDA' ? 0 : undefined;
  }
  const { type } = operand;
  const takesAnyShape = type.id === 'NULL' || type.id === 'VARIANT';
  switch (pattern.id) {
    case 'ANY':
      return ANY_COST;
    case 'TEMPLATE':
      return TEMPLATE_COST;
    case 'ANY_OF':
      if (type.id === pattern.family) return 0;
      if (type.id === 'NULL') return targetCost(pattern.family);
      if (pattern.family === 'LIST' && type.id === 'ARRAY') return 1;
      return pattern.family === 'DECIMAL' && asDecimal(type) ? implicitCastCost(type, decimalType(18, 3)) : undefined;
    case 'LIST_OF': {
      const concrete = resolvePattern(pattern, new Map());
      if (concrete && (takesAnyShape || operand.form)) return operandCastCost(operand, concrete);
      if (operand.form === 'stringLiteral') return pattern.element.id === 'TEMPLATE' ? TEMPLATE_COST : undefined;
      if (type.id === 'NULL') return targetCost('LIST');
      if (type.id !== 'LIST' && type.id !== 'ARRAY') return undefined;
      const cost = patternCost({ type: type.element }, pattern.element);
      return type.id === 'LIST' ? elementCost(cost) : totalCost([cost, 1]);
    }
    case 'MAP_OF':
      if (type.id === 'NULL') return targetCost('MAP');
      if (type.id !== 'MAP') return undefined;
      return totalCost([
        patternCost({ type: type.key }, pattern.key),
        patternCost({ type: type.value }, pattern.value),
      ]);
    default:
      return operandCastCost(operand, pattern);
  }
}

/** Adds to `uses` what an operand says about each template in its parameter's pattern. */
export function collectTemplateUses(operand: Operand, pattern: TypePattern, uses: Map<string, Operand[]>): void {
  const { type } = operand;
  if (pattern.id === 'TEMPLATE') {
    const known = uses.get(pattern.name);
    if (known) known.push(operand);
    else uses.set(pattern.name, [operand]);
  } else if (pattern.id === 'LIST_OF') {
    collectTemplateUses({ type: elementOf(type) }, pattern.element, uses);
  } else if (pattern.id === 'MAP_OF') {
    collectTemplateUses({ type: type.id === 'MAP' ? type.key : NULL }, pattern.key, uses);
    collectTemplateUses({ type: type.id === 'MAP' ? type.value : NULL }, pattern.value, uses);
  }
}

/** The type that a pattern stands for, unless that depends on an argument. */
export function resolvePattern(pattern: TypePattern, templates: Templates): LogicalType | undefined {
  switch (pattern.id) {
    case 'ANY':
    case 'ANY_OF':
    case 'LAMBDA':
      return undefined;
    case 'TEMPLATE':
      return templates.get(pattern.name);
    case 'LIST_OF': {
      const element = resolvePattern(pattern.element, templates);
      return element && listType(element);
    }
    case 'MAP_OF': {
      const key = resolvePattern(pattern.key, templates);
      const value = resolvePattern(pattern.value, templates);
      return key && value && mapType(key, value);
    }
    default:
      return pattern;
  }
}

/** The type to which an argument of `type` is cast for a parameter. */
export function parameterType(type: LogicalType, pattern: TypePattern, templates: Templates): LogicalType {
  switch (pattern.id) {
    case 'ANY_OF':
      if (pattern.family === 'DECIMAL') return type.id === 'NULL' ? decimalType(1, 0) : (asDecimal(type) ?? type);
      return pattern.family === 'LIST' && type.id !== 'LIST' ? listType(elementOf(type)) : type;
    case 'LIST_OF':
      return listType(parameterType(elementOf(type), pattern.element, templates));
    case 'MAP_OF':
      return mapType(
        parameterType(type.id === 'MAP' ? type.key : NULL, pattern.key, templates),
        parameterType(type.id === 'MAP' ? type.value : NULL, pattern.value, templates),
      );
    case 'VARCHAR':
    case 'GEOMETRY':
      // The argument keeps its collation or coordinate system.
      return type.id === pattern.id ? type : pattern;
    default:
      return resolvePattern(pattern, templates) ?? type;
  }
}

/** A pattern as errors, help and the reference show it. */
export function patternToString(pattern: TypePattern): string {
  switch (pattern.id) {
    case 'ANY':
    case 'LAMBDA':
      return pattern.id;
    case 'ANY_OF':
      return pattern.family;
    case 'TEMPLATE':
      return pattern.name;
    case 'LIST_OF':
      return `${patternToString(pattern.element)}[]`;
    case 'MAP_OF':
      return `MAP(${patternToString(pattern.key)}, ${patternToString(pattern.value)})`;
    default:
      return typeToString(pattern);
  }
}

function elementOf(type: LogicalType): LogicalType {
  return type.id === 'LIST' || type.id === 'ARRAY' ? type.element : NULL;
}
