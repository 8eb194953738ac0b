import { conjunctsOf, predicate } from '../../plan/build.js';
import type { Column, ColumnId, Expression } from '../../plan/expression.js';
import type { FilterPlan, Plan } from '../../plan/plan.js';
import { idsOf, outputIds, readsOnly } from '../analysis/columns.js';
import { assign, extend } from '../nodes.js';
import type { Correlation } from './correlation.js';

/**
 * Spares the join with the domain where a filter equates every outer column with a value of its own input.
 *
 *     SELECT d.k, s.* FROM domain d, s WHERE s.k = d.k  =>  SELECT s.k, s.* FROM s WHERE s.k IS NOT NULL
 *
 * The result also has rows for values that are not in the domain; the join with the outer rows drops them. So it is
 * correct when nothing in between can fail on such rows.
 */
export function domainFromEqualities(
  { input, condition }: FilterPlan,
  correlation: Correlation,
): { plan: Plan; domain: Column[]; conditions: Expression[] } | undefined {
  const own = outputIds(input);
  const outer = idsOf(correlation.columns);
  const values = new Map<ColumnId, Expression>();
  const equates = (column: Expression, value: Expression): boolean => {
    if (column.kind !== 'column' || !outer.has(column.id) || values.has(column.id)) return false;
    if (!readsOnly(value, own)) return false;
    values.set(column.id, value);
    return true;
  };
  const conditions = conjunctsOf(condition).flatMap((each) => {
    if (each.kind !== 'comparison' || (each.operator !== '=' && each.operator !== 'notDistinct')) return [each];
    if (!equates(each.left, each.right) && !equates(each.right, each.left)) return [each];
    return each.operator === '=' ? [predicate('isNotNull', each.left)] : [];
  });
  if (values.size < outer.size) return undefined;
  const assignments = correlation.columns.map((column) => assign(values.get(column.id) ?? column));
  return { plan: extend(input, assignments), domain: assignments.map(({ column }) => column), conditions };
}
