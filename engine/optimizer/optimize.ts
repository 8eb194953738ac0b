import type { Plan } from '../plan/plan.js';
import { removeSubqueries } from './subqueries/remove-subqueries.js';

export interface OptimizerOptions {
  /** When false, the plan is changed only as far as execution needs. */
  readonly enabled: boolean;
}

/** Rewrites a bound plan into one that gives the same columns and rows, and that execution can run. */
export function optimize(plan: Plan, _options: OptimizerOptions): Plan {
  return removeSubqueries(plan);
}
