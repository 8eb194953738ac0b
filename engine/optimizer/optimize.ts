import type { Plan } from '../plan/plan.js';
import { nodesOf, transformUp } from '../plan/walk-plan.js';
import { cascadeGroupingSets } from './aggregates/cascade-grouping-sets.js';
import { splitDistinct } from './aggregates/split-distinct.js';
import { chooseByCost, type Effort } from './choose-by-cost.js';
import { simplifyPlan } from './expressions/simplify.js';
import { pushFilters } from './filters/push-filters.js';
import { inlineCtes } from './rules/inline-ctes.js';
import { mergeAggregates } from './rules/merge-aggregates.js';
import { mergeProjections } from './rules/merge-projections.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushLimit } from './rules/push-limit.js';
import { removeRenames } from './rules/remove-renames.js';
import { shareAggregates } from './rules/share-aggregates.js';
import { shareSubexpressions } from './rules/share-subexpressions.js';
import { simplifyMarks } from './rules/simplify-marks.js';
import { isTrivial } from './trivial.js';
import { removeSubqueries } from './subqueries/remove-subqueries.js';

export interface OptimizerOptions {
  /** When false, the plan is changed only as far as execution needs. */
  readonly enabled: boolean;
  /** For tests: makes the rewrites that pay only on large tables wherever they are correct. */
  readonly eager?: boolean;
  /** The plan will be shown, so it is rewritten and estimated even if it is too small to be worth that. */
  readonly explaining?: boolean;
}

interface Pass {
  readonly run: (plan: Plan, effort: Effort) => Plan;
  /** The pass is skipped for a plan with no node of these kinds, so a small query pays only for what it has. */
  readonly needs?: readonly Plan['kind'][];
  /** The pass is skipped for a plan that reads no large table. */
  readonly forLarge?: boolean;
}

const FEWEST_ROWS_OF_LARGE = 20_000;

/** Applies a rule to each node, from the leaves up. */
function eachNode(rule: (node: Plan) => Plan): Pass['run'] {
  return (plan) => transformUp(plan, (node) => rule(node));
}

const PASSES: readonly Pass[] = [
  { run: inlineCtes, needs: ['with'] },
  { run: pushFilters, needs: ['filter', 'join', 'values'] },
  { run: eachNode(simplifyMarks), needs: ['join'], forLarge: true },
  { run: shareAggregates, needs: ['aggregate'], forLarge: true },
  { run: pruneColumns },
  { run: eachNode(pushLimit), needs: ['limit'] },
  { run: eachNode(mergeAggregates), needs: ['aggregate'] },
  { run: eachNode((node) => cascadeGroupingSets(splitDistinct(node))), needs: ['aggregate'], forLarge: true },
  { run: removeRenames, needs: ['join', 'aggregate'] },
  { run: eachNode(mergeProjections) },
  { run: eachNode(shareSubexpressions) },
  { run: chooseByCost },
];

/** Rewrites a bound plan into one that execution can run, and that gives the same columns and rows. */
export function optimize(bound: Plan, { enabled, eager, explaining }: OptimizerOptions): Plan {
  if (!enabled) return removeSubqueries(bound);
  if (!eager && !explaining && isTrivial(bound)) return bound;
  let plan = removeSubqueries(simplifyPlan(bound));
  const nodes = nodesOf(plan);
  const isLarge = nodes.some((node) => node.kind === 'scan' && node.source.estimateRows() >= FEWEST_ROWS_OF_LARGE);
  const effort = eager ? 'eager' : isLarge ? 'large' : 'small';
  for (const { run, needs, forLarge } of PASSES) {
    const isNeeded = !needs || nodes.some(({ kind }) => needs.includes(kind));
    if (isNeeded && !(forLarge && effort === 'small')) plan = run(plan, effort);
  }
  return plan;
}
