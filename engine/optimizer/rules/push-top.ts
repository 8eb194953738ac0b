import type { SortKey } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import type { Plan, SortPlan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { definitionsOf, outputIds, readsOnly, substitute } from '../analysis/columns.js';

/** How many nodes a top-N is looked past, which bounds the work on a long chain. */
const FARTHEST = 16;

/**
 * Picks the top rows before the joins that only add columns to them, such as those of subqueries in a SELECT list.
 *
 *     FROM a LEFT JOIN b USING (k) ORDER BY a.x LIMIT 5
 *     =>  FROM (FROM a ORDER BY x LIMIT 5) LEFT JOIN b USING (k) ORDER BY x LIMIT 5
 *
 * Correct when the keys are of the left side alone, and the join gives at least one row for each of its rows.
 */
export function pushTop(top: SortPlan): SortPlan {
  const cut = (plan: Plan, keys: readonly SortKey[], reach: number): Plan | undefined => {
    if (reach === 0 || (plan.kind !== 'project' && plan.kind !== 'join') || expressionsOf(plan).some(isVolatile))
      return undefined;
    if (plan.kind === 'project') {
      const definitions = definitionsOf(plan.assignments);
      const input = cut(
        plan.input,
        keys.map((key) => ({ ...key, expression: substitute(key.expression, definitions) })),
        reach - 1,
      );
      return input && { ...plan, input };
    }
    const columns = outputIds(plan.left);
    const keepsRows = plan.type === 'left' || plan.type === 'mark';
    if (!keepsRows || !keys.every(({ expression }) => readsOnly(expression, columns))) return undefined;
    return { ...plan, left: cut(plan.left, keys, reach - 1) ?? { ...top, keys, input: plan.left } };
  };
  const input = expressionsOf(top).some(isVolatile) ? undefined : cut(top.input, top.keys, FARTHEST);
  return input ? { ...top, input } : top;
}
