import { outputOf } from '../../plan/output.js';
import type { CteScanPlan, Plan, WithPlan } from '../../plan/plan.js';
import { nodesOf, transformUp } from '../../plan/walk-plan.js';
import { isVolatilePlan } from '../analysis/effects.js';
import { copyPlan } from '../copy.js';
import { project } from '../nodes.js';

/** The most nodes that a definition may have and still be computed again for each reader. */
const LARGEST_REPEATED = 8;

/**
 * Puts a CTE's definition in place of its readers, where filters and the join order can reach it.
 *
 *     WITH c AS (FROM t WHERE x > 0) FROM c WHERE y = 1  =>  FROM (FROM t WHERE x > 0) WHERE y = 1
 *
 * Always correct when it is read once. When it is read more often, or in each round of a recursion, it must give the
 * same rows each time, and it is inlined only if it does no more than filter a table.
 */
export function inlineCtes(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'with' ? inline(node) : node));
}

function inline(plan: WithPlan): Plan {
  const { cte, definition, input } = plan;
  const isReader = (node: Plan): node is CteScanPlan => node.kind === 'cteScan' && node.cte === cte;
  const nodes = nodesOf(input);
  const readers = nodes.filter(isReader).length;
  if (readers === 0) return input;
  const runsOnce =
    readers === 1 && !nodes.some((node) => node.kind === 'recursive' && nodesOf(node.step).some(isReader));
  if (plan.materialized || !(runsOnce || isCheapToRepeat(definition))) return plan;
  return transformUp(input, (node) =>
    isReader(node) ? read(node, runsOnce ? definition : copyPlan(definition)) : node,
  );
}

function isCheapToRepeat(definition: Plan): boolean {
  const nodes = nodesOf(definition);
  const streams = nodes.every(({ kind }) => kind === 'scan' || kind === 'filter' || kind === 'project');
  return streams && nodes.length <= LARGEST_REPEATED && !isVolatilePlan(definition);
}

function read({ columns, indexes }: CteScanPlan, definition: Plan): Plan {
  const output = outputOf(definition);
  const assignments = columns.map((column, i) => ({ column, expression: output[indexes[i]] }));
  return project(definition, assignments);
}
