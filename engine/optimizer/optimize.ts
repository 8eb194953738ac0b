import type { Plan } from '../plan/plan.js';
import { nodesOf, transformUp } from '../plan/walk-plan.js';
import { simplifyPlan } from './expressions/simplify.js';
import { pushFilters } from './filters/push-filters.js';
import { orderJoins } from './joins/order-joins.js';
import { inlineCtes } from './rules/inline-ctes.js';
import { mergeAggregates } from './rules/merge-aggregates.js';
import { mergeProjections } from './rules/merge-projections.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushLimit } from './rules/push-limit.js';
import { removeRenames } from './rules/remove-renames.js';
import { shareSubexpressions } from './rules/share-subexpressions.js';
import { removeSubqueries } from './subqueries/remove-subqueries.js';

export interface OptimizerOptions {
  /** When false, the plan is changed only as far as execution needs. */
  readonly enabled: boolean;
}

interface Pass {
  readonly run: (plan: Plan) => Plan;
  /** The pass is skipped for a plan with no node of these kinds, so a small query pays only for what it has. */
  readonly needs?: readonly Plan['kind'][];
}

/** A pass that applies a rule to each node, from the leaves up. */
function eachNode(rule: (node: Plan) => Plan, needs?: Pass['needs']): Pass {
  return { run: (plan) => transformUp(plan, (node) => rule(node)), needs };
}

const PASSES: readonly Pass[] = [
  { run: inlineCtes, needs: ['with'] },

  { run: pushFilters },
  { run: pruneColumns },
  eachNode(pushLimit, ['limit']),
  { run: removeRenames, needs: ['join', 'aggregate'] },
  eachNode(mergeAggregates, ['aggregate']),
  eachNode(mergeProjections),
  eachNode(shareSubexpressions),
  { run: orderJoins },
];

/** Rewrites a bound plan into one that execution can run, and that gives the same columns and rows. */
export function optimize(bound: Plan, { enabled }: OptimizerOptions): Plan {
  if (!enabled) return removeSubqueries(bound);
  const flat = removeSubqueries(simplifyPlan(bound));
  const kinds = new Set(nodesOf(flat).map((node) => node.kind));
  return PASSES.reduce(
    (plan, { run, needs }) => (needs && !needs.some((kind) => kinds.has(kind)) ? plan : run(plan)),
    flat,
  );
}
