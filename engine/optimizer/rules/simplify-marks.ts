import { allOf, conjunctsOf, FALSE, TRUE } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import type { FilterPlan, JoinPlan, Plan } from '../../plan/plan.js';
import { outputIds, readsOnly } from '../analysis/columns.js';
import { isNeverNull } from '../analysis/never-null.js';
import { extend, filter } from '../nodes.js';

/**
 * Spares IN and NOT IN their search for NULLs where there can be none, and makes a filter on a mark the join itself.
 *
 *     FROM a WHERE k NOT IN (SELECT k FROM b)  =>  FROM a ANTI JOIN b ON a.k = b.k
 *
 * Correct when it is proven that no compared value is NULL: a single NULL in `b` would leave no rows at all.
 */
export function simplifyMarks(plan: Plan): Plan {
  if (plan.kind === 'join') return dropTest(plan);
  return plan.kind === 'filter' ? filterByJoin(plan) : plan;
}

function dropTest(join: JoinPlan): JoinPlan {
  if (!join.mark?.test) return join;
  const { column, test } = join.mark;
  const isPresent = (value: Expression): boolean =>
    [join.left, join.right].some((side) => readsOnly(value, outputIds(side)) && isNeverNull(value, side));
  const tests = conjunctsOf(test);
  if (!tests.every((each) => each.kind === 'comparison' && isPresent(each.left) && isPresent(each.right))) return join;
  return { ...join, condition: allOf([...conjunctsOf(join.condition), ...tests]), mark: { column } };
}

function filterByJoin(plan: FilterPlan): Plan {
  const { input } = plan;
  if (input.kind !== 'join' || !input.mark || input.mark.test) return plan;
  const { column } = input.mark;
  const isMark = (each: Expression): boolean => each.kind === 'column' && each.id === column.id;
  const conditions = conjunctsOf(plan.condition);
  const test = conditions.find((each) => isMark(each.kind === 'not' ? each.operand : each));
  if (!test) return plan;
  const joined: Plan = { ...input, type: isMark(test) ? 'semi' : 'anti', mark: undefined };
  const marked = extend(joined, [{ column, expression: isMark(test) ? TRUE : FALSE }]);
  return filter(
    marked,
    conditions.filter((each) => each !== test),
  );
}
