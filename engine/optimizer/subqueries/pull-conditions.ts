import { conjunctsOf } from '../../plan/build.js';
import type { Column, ColumnId, Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan, ProjectPlan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { partition } from '../analysis/columns.js';
import { parsesText } from '../analysis/effects.js';
import { filter, join, project } from '../nodes.js';
import type { Correlation } from './correlation.js';

/** An uncorrelated plan, and the conditions that pick an outer row's share of it. */
export interface Pulled {
  readonly plan: Plan;
  readonly conditions: readonly Expression[];
}

/**
 * Moves the correlated conditions out of an inner plan, so that they can be the condition of its join.
 *
 *     EXISTS (FROM s WHERE s.k = t.k AND s.x <> t.x AND s.y > 0)
 *     =>  SEMI JOIN (FROM s WHERE y > 0) s ON s.k = t.k AND s.x <> t.x
 *
 * Correct when only conditions are correlated, and everything above them treats each row on its own. Those nodes now
 * see more rows, so they must not be volatile or parse text. Gives `undefined` otherwise.
 */
export function pullConditions(plan: Plan, correlation: Correlation): Pulled | undefined {
  if (!correlation.affects(plan)) return { plan, conditions: [] };
  if (expressionsOf(plan).some((expression) => isVolatile(expression) || parsesText(expression))) return undefined;
  switch (plan.kind) {
    case 'filter': {
      const below = pullConditions(plan.input, correlation);
      const [pulled, kept] = partition(conjunctsOf(plan.condition), (each) => correlation.isIn(each));
      return below && { plan: filter(below.plan, kept), conditions: [...below.conditions, ...pulled] };
    }
    case 'project':
      return pullThroughProjection(plan, correlation);
    case 'join':
      return pullThroughJoin(plan, correlation);
    default:
      return undefined;
  }
}

function pullThroughProjection(plan: ProjectPlan, correlation: Correlation): Pulled | undefined {
  if (plan.assignments.some(({ expression }) => correlation.isIn(expression))) return undefined;
  const below = pullConditions(plan.input, correlation);
  if (!below) return undefined;
  const missing = new Map<ColumnId, Column>();
  for (const condition of below.conditions) columnsIn(condition, missing);
  for (const { column } of plan.assignments) missing.delete(column.id);
  const carried = outputOf(below.plan).filter(({ id }) => missing.has(id));
  const assignments = [...plan.assignments, ...carried.map((column) => ({ column, expression: column }))];
  return { plan: project(below.plan, assignments), conditions: below.conditions };
}

function pullThroughJoin(plan: JoinPlan, correlation: Correlation): Pulled | undefined {
  const left = pullConditions(plan.left, correlation);
  if (!left) return undefined;
  if (plan.type === 'inner') {
    const right = pullConditions(plan.right, correlation);
    if (!right) return undefined;
    const [pulled, kept] = partition(conjunctsOf(plan.condition), (each) => correlation.isIn(each));
    const conditions = [...left.conditions, ...right.conditions, ...pulled];
    return { plan: join('inner', left.plan, right.plan, kept), conditions };
  }
  const followsLeft = plan.type === 'left' || plan.type === 'semi' || plan.type === 'anti' || plan.type === 'mark';
  const restIsCorrelated =
    correlation.affects(plan.right) || expressionsOf(plan).some((each) => correlation.isIn(each));
  return followsLeft && !restIsCorrelated ? { ...left, plan: { ...plan, left: left.plan } } : undefined;
}
