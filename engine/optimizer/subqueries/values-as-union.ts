import type { UnionPlan, ValuesPlan } from '../../plan/plan.js';
import { assign, oneRow, project } from '../nodes.js';

/**
 * Gives the cells of VALUES an input row, which subqueries and outer columns need.
 *
 *     VALUES (t.x), (2)  =>  SELECT t.x UNION ALL SELECT 2
 */
export function valuesAsUnion({ columns, rows }: ValuesPlan): UnionPlan {
  const inputs = rows.map((row) =>
    project(
      oneRow(),
      row.map((cell) => assign(cell)),
    ),
  );
  return { kind: 'union', inputs, columns };
}
