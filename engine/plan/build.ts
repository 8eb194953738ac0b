import { BOOLEAN, type LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type { Assignment, Column, Comparison, ComparisonOperator, Constant, Expression, Unary } from './expression.js';

let lastId = 0;

/** An id for a column or a CTE that no other has. */
export function newId(): number {
  return ++lastId;
}

export function newColumn(name: string, type: LogicalType): Column {
  return { kind: 'column', type, id: newId(), name };
}

export function passThrough(column: Column): Assignment {
  return { column, expression: column };
}

export function constant(type: LogicalType, value: Value): Constant {
  return { kind: 'constant', type, value };
}

export const TRUE = constant(BOOLEAN, true);
export const FALSE = constant(BOOLEAN, false);

export function comparison(operator: ComparisonOperator, left: Expression, right: Expression): Comparison {
  return { kind: 'comparison', type: BOOLEAN, operator, left, right };
}

export function predicate(kind: 'not' | 'isNull' | 'isNotNull', operand: Expression): Unary {
  return { kind, type: BOOLEAN, operand };
}

/** The AND of conditions; TRUE for none. */
export function allOf(conditions: readonly Expression[]): Expression {
  if (conditions.length <= 1) return conditions[0] ?? TRUE;
  return { kind: 'and', type: BOOLEAN, operands: conditions };
}

/** The conditions whose AND this is; none for TRUE. */
export function conjunctsOf(condition: Expression): Expression[] {
  if (condition.kind === 'and') return condition.operands.flatMap(conjunctsOf);
  return condition.kind === 'constant' && condition.value === true ? [] : [condition];
}

/** The operator that says the same with its sides exchanged. */
export const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  distinct: 'distinct',
  notDistinct: 'notDistinct',
};
