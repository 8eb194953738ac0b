import { constant } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { someExpression } from '../../plan/walk-expression.js';
import { type ColumnSet, outputIds, readsAny, substitute } from '../analysis/columns.js';
import { rejectsNulls } from '../analysis/nulls.js';
import { simplify } from '../expressions/simplify.js';

/**
 * Stops an outer join from making padded rows that a condition above it drops.
 *
 *     a LEFT JOIN b ON a.k = b.k WHERE b.x > 0  =>  a JOIN b ON a.k = b.k WHERE b.x > 0
 *
 * Correct when the condition cannot be TRUE with that side's columns NULL, as `coalesce(b.x, 1) > 0` can.
 */
export function outerJoinToInner(plan: JoinPlan, conditions: readonly Expression[]): JoinPlan {
  if (plan.type !== 'left' && plan.type !== 'right' && plan.type !== 'full') return plan;
  const keepsPadded = (side: Plan): boolean => {
    const columns = outputIds(side);
    return !conditions.some(
      (condition) => rejectsNulls(condition, columns) || failsWhenPadded(condition, side, columns),
    );
  };
  const keepsLeft = plan.type !== 'right' && keepsPadded(plan.right);
  const keepsRight = plan.type !== 'left' && keepsPadded(plan.left);
  if (keepsLeft) return { ...plan, type: keepsRight ? 'full' : 'left' };
  return { ...plan, type: keepsRight ? 'right' : 'inner' };
}

/** Finds out by trying, for a condition that stands in for NULLs: `coalesce(b.n, 0) > 0`. */
function failsWhenPadded(condition: Expression, side: Plan, columns: ColumnSet): boolean {
  const replacesNulls = someExpression(condition, ({ kind }) => kind === 'coalesce' || kind === 'case');
  if (!replacesNulls || !readsAny(condition, columns)) return false;
  const nulls = new Map(outputOf(side).map(({ id, type }) => [id, constant(type, null)]));
  const padded = simplify(substitute(condition, nulls));
  return padded.kind === 'constant' && padded.value !== true;
}

/**
 * The same for the outer joins directly under a join, whose own condition drops the rows that do not match.
 *
 *     (a LEFT JOIN b ON a.k = b.k) JOIN c ON b.x = c.x  =>  a JOIN b ON a.k = b.k JOIN c ON b.x = c.x
 */
export function narrowOuterJoins(side: Plan, on: readonly Expression[]): Plan {
  if (side.kind !== 'join' || on.length === 0) return side;
  const narrowed = outerJoinToInner(side, on);
  const follows = narrowed.type === 'inner' || narrowed.type === 'left';
  return follows ? { ...narrowed, left: narrowOuterJoins(narrowed.left, on) } : narrowed;
}
