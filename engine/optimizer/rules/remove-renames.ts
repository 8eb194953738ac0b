import type { Column, ColumnId } from '../../plan/expression.js';
import { mapDeclarations, mapExpressions } from '../../plan/node-parts.js';
import type { Plan } from '../../plan/plan.js';
import { inputsOf, nodesOf, transformUp } from '../../plan/walk-plan.js';
import { substitute } from '../analysis/columns.js';

/**
 * Drops the projections that only pick and rename columns, so that the joins around them can be ordered together.
 *
 *     FROM (SELECT a.x AS y FROM a JOIN b USING (k)) s JOIN c ON s.y = c.y  =>  FROM a JOIN b USING (k) JOIN c ON a.x = c.y
 *
 * Correct except where columns are taken by position; `pruneColumns` has left a projection at each such place.
 */
export function removeRenames(plan: Plan): Plan {
  const positional = new Set([plan, ...nodesOf(plan).flatMap(positionalInputs)]);
  const renames = new Map<ColumnId, Column>();
  return transformUp(plan, (rebuilt, original) => {
    const node = renames.size > 0 ? mapExpressions(rebuilt, (each) => substitute(each, renames)) : rebuilt;
    const onlyRenames = node.kind === 'project' && node.assignments.every((each) => each.expression.kind === 'column');
    if (onlyRenames && !positional.has(original)) {
      for (const { column, expression } of node.assignments) {
        if (expression.kind === 'column') renames.set(column.id, expression);
      }
      return node.input;
    }
    // A column that this node declares again means itself from here up.
    return mapDeclarations(node, (column) => {
      renames.delete(column.id);
      return column;
    });
  });
}

function positionalInputs(node: Plan): readonly Plan[] {
  if (node.kind === 'with') return [node.definition];
  return node.kind === 'union' || node.kind === 'recursive' ? inputsOf(node) : [];
}
