import type { Assignment, Expression } from '../../plan/expression.js';
import { expressionsOf, mapExpressions } from '../../plan/node-parts.js';
import type { AggregatePlan, Plan, ProjectPlan } from '../../plan/plan.js';
import { childrenOf, mapChildren } from '../../plan/walk-expression.js';
import { withInputs } from '../../plan/walk-plan.js';
import { expressionKey } from '../analysis/identity.js';
import { assign, extend } from '../nodes.js';

/**
 * Computes a call that a projection or an aggregate repeats once, in a projection under it.
 *
 *     SELECT lower(s) || 'a', length(lower(s)) FROM t  =>  SELECT l || 'a', length(l) FROM (SELECT lower(s) AS l FROM t)
 *
 * Correct when it is not volatile and runs for every row anyway: not only in a branch, a lambda, TRY or an aggregate
 * with a FILTER. Plain arithmetic is left alone, being cheaper to repeat in a fused loop than to store.
 */
export function shareSubexpressions(plan: Plan): Plan {
  if (plan.kind !== 'project' && plan.kind !== 'aggregate') return plan;
  const calls: Expression[] = [];
  for (const expression of unconditionalExpressions(plan)) collectCalls(expression, calls);
  if (calls.length < 2) return plan;
  const repeated = new Set<string>();
  const seen = new Set<string>();
  const known = new Map<Expression, string>();
  for (const key of calls.map((call) => expressionKey(call, known))) (seen.has(key) ? repeated : seen).add(key);
  if (repeated.size === 0) return plan;
  const shared = new Map<string, Assignment>();
  const replace = (expression: Expression): Expression => {
    const key = isCostly(expression) ? expressionKey(expression, known) : '';
    if (!repeated.has(key)) return mapChildren(expression, replace);
    const assignment =
      shared.get(key) ?? assign(expression, expression.kind === 'call' ? expression.function.name : '');
    shared.set(key, assignment);
    return assignment.column;
  };
  const rewritten = mapExpressions(plan, replace);
  return withInputs(rewritten, [extend(plan.input, [...shared.values()])]);
}

function unconditionalExpressions(plan: ProjectPlan | AggregatePlan): Expression[] {
  if (plan.kind === 'project') return expressionsOf(plan);
  return expressionsOf({ ...plan, aggregates: plan.aggregates.filter((call) => !call.filter) });
}

function isCostly(expression: Expression): boolean {
  if (expression.kind === 'cast') return expression.operand.type.id === 'VARCHAR';
  return expression.kind === 'call' && !expression.function.primitive;
}

function collectCalls(expression: Expression, calls: Expression[]): void {
  if (isCostly(expression)) calls.push(expression);
  for (const child of unconditionalChildren(expression)) collectCalls(child, calls);
}

function unconditionalChildren(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'lambda':
    case 'try':
      return [];
    case 'case':
    case 'coalesce':
    case 'and':
    case 'or':
    case 'in':
      return childrenOf(expression).slice(0, 1);
    default:
      return childrenOf(expression);
  }
}
