import type { Expression } from '../../plan/expression.js';
import { mapChildren } from '../../plan/walk-expression.js';
import { factorDisjunction } from './factor-disjunction.js';
import { foldConstants } from './fold-constants.js';
import { mergeEqualities } from './merge-equalities.js';
import { moveComparisonCast } from './move-comparison-cast.js';
import { propagateNull } from './propagate-null.js';
import { simplifyBranches } from './simplify-branches.js';
import { simplifyLogic } from './simplify-logic.js';

/** Gives a simpler expression with the same value, NULL included, or `undefined` where it does not apply. */
type ExpressionRule = (expression: Expression) => Expression | undefined;

const RULES: readonly ExpressionRule[] = [
  foldConstants,
  propagateNull,
  simplifyLogic,
  simplifyBranches,
  moveComparisonCast,
  factorDisjunction,
  mergeEqualities,
];

/** Applies the expression rules from the leaves up, until none fires. */
export function simplify(expression: Expression): Expression {
  return simplifyOnce(expression, new Set());
}

function simplifyOnce(expression: Expression, settled: Set<Expression>): Expression {
  if (expression.kind === 'column' || expression.kind === 'constant' || settled.has(expression)) return expression;
  const node = mapChildren(expression, (child) => simplifyOnce(child, settled));
  for (const rule of RULES) {
    const rewritten = rule(node);
    if (rewritten) return simplifyOnce(rewritten, settled);
  }
  settled.add(node);
  return node;
}
