import type { Plan } from '../plan/plan.js';
import { isDependent } from './subqueries/remove-subqueries.js';

const MOST_ROWS = 256;

/** The nodes of one SELECT over one table, from the top down. Any of them may be missing. */
const CLAUSES = ['project', 'limit', 'project', 'sort', 'project', 'filter', 'aggregate', 'filter'] as const;

/** Whether a plan is one SELECT over so few rows that rewriting it would take longer than running it as it is. */
export function isTrivial(root: Plan): boolean {
  let plan = root;
  for (const kind of CLAUSES) {
    if (plan.kind !== kind) continue;
    if (isDependent(plan)) return false;
    plan = plan.input;
  }
  if (plan.kind === 'values') return plan.rows.length <= MOST_ROWS && !isDependent(plan);
  return plan.kind === 'scan' && plan.source.estimateRows() <= MOST_ROWS;
}
