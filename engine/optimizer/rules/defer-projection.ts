import type { Column, ColumnId } from '../../plan/expression.js';
import type { Plan, SortPlan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { passThrough } from '../../plan/build.js';
import { partition } from '../analysis/columns.js';
import { project } from '../nodes.js';

/**
 * Computes the columns that a top-N does not sort by after it, for the few rows that it keeps.
 *
 *     (SELECT md5(s), x FROM t) ORDER BY x LIMIT 5  =>  SELECT md5(s), x FROM (FROM t ORDER BY x LIMIT 5)
 *
 * Correct when they are not volatile.
 */
export function deferProjection(top: SortPlan): Plan {
  const { input } = top;
  if (input.kind !== 'project') return top;
  const sorted = new Map<ColumnId, Column>();
  for (const { expression } of top.keys) columnsIn(expression, sorted);
  const [early, late] = partition(
    input.assignments,
    ({ column, expression }) => sorted.has(column.id) || expression.kind === 'column' || isVolatile(expression),
  );
  if (late.length === 0) return top;
  const carried = new Map<ColumnId, Column>();
  for (const { expression } of late) columnsIn(expression, carried);
  for (const { column } of early) carried.delete(column.id);
  const narrowed = project(input.input, [...early, ...[...carried.values()].map(passThrough)]);
  const results = input.assignments.map((each) => (late.includes(each) ? each : passThrough(each.column)));
  return project({ ...top, input: narrowed }, results);
}
