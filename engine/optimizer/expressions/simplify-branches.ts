import type { Case, Expression, Variadic } from '../../plan/expression.js';

/**
 * Drops the branches that can never be taken.
 *
 *     CASE WHEN FALSE THEN a WHEN TRUE THEN b ELSE c END  =>  b
 *     COALESCE(NULL, x, 0, y)                             =>  COALESCE(x, 0)
 *
 * Always correct, since such branches are never evaluated.
 */
export function simplifyBranches(expression: Expression): Expression | undefined {
  if (expression.kind === 'case') return simplifyCase(expression);
  return expression.kind === 'coalesce' ? simplifyCoalesce(expression) : undefined;
}

function simplifyCase(expression: Case): Expression | undefined {
  if (!expression.branches.some(({ when }) => when.kind === 'constant')) return undefined;
  const possible = expression.branches.filter(({ when }) => when.kind !== 'constant' || when.value === true);
  const certain = possible.findIndex(({ when }) => when.kind === 'constant');
  const branches = certain < 0 ? possible : possible.slice(0, certain);
  const otherwise = certain < 0 ? expression.otherwise : possible[certain].result;
  return branches.length === 0 ? otherwise : { ...expression, branches, otherwise };
}

function simplifyCoalesce(expression: Variadic): Expression | undefined {
  const possible = expression.operands.filter((operand) => operand.kind !== 'constant' || operand.value !== null);
  const certain = possible.findIndex((operand) => operand.kind === 'constant');
  const operands = certain < 0 ? possible : possible.slice(0, certain + 1);
  if (operands.length <= 1) return operands[0] ?? expression.operands[0];
  return operands.length < expression.operands.length ? { ...expression, operands } : undefined;
}
