import type { ColumnId, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { childrenOf, isVolatile } from '../../plan/walk-expression.js';
import { definitionsOf, substitute } from '../analysis/columns.js';
import { sizeOf } from '../analysis/effects.js';
import { project } from '../nodes.js';

/** Merging stops where it would nest computations into an expression of more nodes than this. */
const LARGEST_MERGED = 64;

/**
 * Makes one projection of two.
 *
 *     SELECT y * 2 FROM (SELECT x + 1 AS y FROM t)  =>  SELECT (x + 1) * 2 FROM t
 *
 * Done when each computed column is used once, and is not volatile. It does not move into a lambda, which would repeat
 * it, or into TRY, which would hide its errors.
 */
export function mergeProjections(plan: Plan): Plan {
  if (plan.kind !== 'project' || plan.input.kind !== 'project') return plan;
  const definitions = definitionsOf(plan.input.assignments);
  const uses = new Map<ColumnId, number>();
  for (const { expression } of plan.assignments) countUses(expression, uses, 1);
  for (const [id, definition] of definitions) {
    if (isComputed(definition) && (uses.get(id) ?? 0) > 1) return plan;
  }
  const assignments = [];
  for (const { column, expression } of plan.assignments) {
    const merged = substitute(expression, definitions);
    if (isComputed(expression) && merged !== expression && isUnsafe(expression, merged)) return plan;
    assignments.push({ column, expression: merged });
  }
  return project(plan.input.input, assignments);
}

/** Drops a projection that gives its input as it is. */
export function removeIdentityProjection(plan: Plan): Plan {
  if (plan.kind !== 'project') return plan;
  const input = outputOf(plan.input);
  const isIdentity =
    input.length === plan.assignments.length &&
    plan.assignments.every(
      ({ column, expression }, i) =>
        column.id === input[i].id && expression.kind === 'column' && expression.id === column.id,
    );
  return isIdentity ? plan.input : plan;
}

function isComputed(expression: Expression): boolean {
  return expression.kind !== 'column' && expression.kind !== 'constant';
}

function isUnsafe(expression: Expression, merged: Expression): boolean {
  const size = sizeOf(merged);
  return size > sizeOf(expression) && (size > LARGEST_MERGED || isVolatile(merged));
}

function countUses(expression: Expression, uses: Map<ColumnId, number>, weight: number): void {
  if (expression.kind === 'column') uses.set(expression.id, (uses.get(expression.id) ?? 0) + weight);
  const inner = expression.kind === 'lambda' || expression.kind === 'try' ? Infinity : weight;
  for (const child of childrenOf(expression)) countUses(child, uses, inner);
}
