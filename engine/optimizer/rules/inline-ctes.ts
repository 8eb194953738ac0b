import { outputOf } from '../../plan/output.js';
import type { CteScanPlan, Plan } from '../../plan/plan.js';
import { descend, descendInputs, type Descent, inputsOf, nodesOf } from '../../plan/walk-plan.js';
import { isVolatilePlan } from '../analysis/effects.js';
import { chooseByCost } from '../choose-by-cost.js';
import { copyPlan } from '../copy.js';
import { rowsOf } from '../cost/estimate.js';
import { pushFilters } from '../filters/push-filters.js';
import { project } from '../nodes.js';

/** The most nodes that a definition may have and still be computed again for each reader. */
const LARGEST_REPEATED = 8;

/** How many rows a join must give for each that it reads to be computed again for each reader. */
const LEAST_GROWTH = 3;

/**
 * Puts a CTE's definition in place of its readers, where filters and the join order can reach it.
 *
 *     WITH c AS (FROM t WHERE x > 0) FROM c WHERE y = 1  =>  FROM (FROM t WHERE x > 0) WHERE y = 1
 *
 * Always correct when it is read once. When it is read more often, or in each round of a recursion, it must give the
 * same rows each time, and it is inlined only if it does no more than filter a table, or if it is a join that has
 * far more rows than it reads: those are dear to store, and a reader's keys may spare most of them.
 */
export function inlineCtes(plan: Plan): Plan {
  const readings = countReadings(plan);
  const inlined = new Map<number, () => Plan>();
  function* visit(node: Plan): Descent<Plan> {
    if (node.kind === 'cteScan') {
      const definition = inlined.get(node.cte)?.();
      return definition ? read(node, definition) : node;
    }
    if (node.kind !== 'with') return yield descendInputs(node, visit);
    const count = readings.get(node.cte) ?? 0;
    if (count === 0) return yield visit(node.input);
    const definition = yield visit(node.definition);
    if (node.materialized || (count > 1 && !isBetterRepeated(definition))) {
      return { ...node, definition, input: yield visit(node.input) };
    }
    inlined.set(node.cte, () => (count > 1 ? copyPlan(definition) : definition));
    return yield visit(node.input);
  }
  return descend(visit(plan));
}

/** How often each CTE is read by what runs. A reader in a recursion that the CTE is outside of counts twice. */
function countReadings(plan: Plan): Map<number, number> {
  const readings = new Map<number, number>();
  const depths = new Map<number, number>();
  function* visit(node: Plan, depth: number): Descent<void> {
    if (node.kind === 'with') {
      depths.set(node.cte, depth);
      yield visit(node.input, depth);
      if (readings.has(node.cte)) yield visit(node.definition, depth);
    } else if (node.kind === 'cteScan') {
      readings.set(node.cte, (readings.get(node.cte) ?? 0) + (depths.get(node.cte) === depth ? 1 : 2));
    } else {
      for (const input of inputsOf(node))
        yield visit(input, depth + Number(node.kind === 'recursive' && input === node.step));
    }
  }
  descend(visit(plan, 0));
  return readings;
}

function isBetterRepeated(definition: Plan): boolean {
  const nodes = nodesOf(definition);
  const streams = nodes.every(
    ({ kind }) => kind === 'scan' || kind === 'filter' || kind === 'project' || kind === 'join',
  );
  if (!streams || nodes.length > LARGEST_REPEATED || isVolatilePlan(definition)) return false;
  if (!nodes.some(({ kind }) => kind === 'join')) return true;
  const rowsRead = nodes.reduce((sum, node) => sum + (node.kind === 'scan' ? node.source.estimateRows() : 0), 0);
  return rowsOf(chooseByCost(pushFilters(definition), 'small')) > LEAST_GROWTH * rowsRead;
}

function read({ columns, indexes }: CteScanPlan, definition: Plan): Plan {
  const output = outputOf(definition);
  const assignments = columns.map((column, i) => ({ column, expression: output[indexes[i]] }));
  return project(definition, assignments);
}
