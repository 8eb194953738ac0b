import type { Expression } from '../../plan/expression.js';
import { childrenOf } from '../../plan/walk-expression.js';
import type { ColumnSet } from './columns.js';

/** The operands of which any one, when NULL, makes the expression NULL. */
export function strictOperandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'call':
      return expression.function.strict ? expression.arguments : [];
    case 'comparison':
      return expression.operator === 'distinct' || expression.operator === 'notDistinct' ? [] : childrenOf(expression);
    case 'cast':
    case 'not':
    case 'try':
    case 'in':
      return [expression.operand];
    default:
      return [];
  }
}

/** Whether a condition cannot be TRUE for a row in which all of these columns are NULL. */
export function rejectsNulls(condition: Expression, columns: ColumnSet): boolean {
  switch (condition.kind) {
    case 'and':
      return condition.operands.some((operand) => rejectsNulls(operand, columns));
    case 'or':
      return condition.operands.every((operand) => rejectsNulls(operand, columns));
    case 'isNotNull':
      return isNullWith(condition.operand, columns);
    default:
      return isNullWith(condition, columns);
  }
}

/** Whether an expression is NULL for a row in which all of these columns are. */
export function isNullWith(expression: Expression, columns: ColumnSet): boolean {
  if (expression.kind === 'column') return columns.has(expression.id);
  return strictOperandsOf(expression).some((operand) => isNullWith(operand, columns));
}
