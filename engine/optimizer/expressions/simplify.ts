import type { Expression } from '../../plan/expression.js';
import { expressionsOf, mapExpressions } from '../../plan/node-parts.js';
import type { Plan } from '../../plan/plan.js';
import { mapChildren } from '../../plan/walk-expression.js';
import { transformUp } from '../../plan/walk-plan.js';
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

/** Simplifies every expression of a plan, those of its subqueries too. */
export function simplifyPlan(plan: Plan): Plan {
  const results: Results = new Map();
  const rewrite = (expression: Expression): Expression => simplify(expression, results);
  return transformUp(plan, (node) =>
    expressionsOf(node).every((each) => rewrite(each) === each) ? node : mapExpressions(node, rewrite),
  );
}

/** What each expression has become. An object that is used twice is simplified once, and stays one object. */
type Results = Map<Expression, Expression>;

/** Applies the expression rules from the leaves up, until none fires. */
export function simplify(expression: Expression, results: Results = new Map()): Expression {
  if (expression.kind === 'column' || expression.kind === 'constant') return expression;
  const known = results.get(expression);
  if (known) return known;
  const result = applyRules(
    mapChildren(expression, (child) => simplify(child, results)),
    results,
  );
  results.set(expression, result).set(result, result);
  return result;
}

function applyRules(node: Expression, results: Results): Expression {
  if (node.kind === 'subquery') return { ...node, plan: simplifyPlan(node.plan) };
  for (const rule of RULES) {
    const rewritten = rule(node);
    if (rewritten) return simplify(rewritten, results);
  }
  return node;
}
