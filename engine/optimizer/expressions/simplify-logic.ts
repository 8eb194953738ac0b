import { allOf, comparison, MIRRORED, predicate } from '../../plan/build.js';
import type { ComparisonOperator, Expression, Variadic } from '../../plan/expression.js';
import { anyOf } from '../nodes.js';

const NEGATED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  distinct: 'notDistinct',
  notDistinct: 'distinct',
};

/**
 * Brings conditions to the one form that the other rules look for.
 *
 *     a AND (b AND TRUE)  =>  a AND b         NOT (x < 1 OR y IS NULL)  =>  x >= 1 AND y IS NOT NULL
 *     a OR TRUE           =>  TRUE            1 < x                     =>  x > 1
 *
 * These hold in three-valued logic, and because every type has a total order.
 */
export function simplifyLogic(expression: Expression): Expression | undefined {
  switch (expression.kind) {
    case 'and':
    case 'or':
      return simplifyConnective(expression);
    case 'not':
      return negate(expression.operand);
    case 'comparison': {
      const { operator, left, right } = expression;
      const isBackwards = left.kind === 'constant' && right.kind !== 'constant';
      return isBackwards ? comparison(MIRRORED[operator], right, left) : undefined;
    }
    default:
      return undefined;
  }
}

function simplifyConnective({ kind, operands }: Variadic): Expression | undefined {
  const neutral = kind === 'and';
  const decisive = operands.find((operand) => operand.kind === 'constant' && operand.value === !neutral);
  if (decisive) return decisive;
  const isNeutral = (operand: Expression): boolean => operand.kind === 'constant' && operand.value === neutral;
  if (!operands.some((operand) => operand.kind === kind || isNeutral(operand))) return undefined;
  const flat = operands.flatMap((operand) => (operand.kind === kind ? operand.operands : operand));
  return (kind === 'and' ? allOf : anyOf)(flat.filter((operand) => !isNeutral(operand)));
}

function negate(condition: Expression): Expression | undefined {
  switch (condition.kind) {
    case 'not':
      return condition.operand;
    case 'isNull':
      return predicate('isNotNull', condition.operand);
    case 'isNotNull':
      return predicate('isNull', condition.operand);
    case 'comparison':
      return { ...condition, operator: NEGATED[condition.operator] };
    case 'and':
    case 'or':
      return (condition.kind === 'and' ? anyOf : allOf)(condition.operands.map((each) => predicate('not', each)));
    default:
      return undefined;
  }
}
