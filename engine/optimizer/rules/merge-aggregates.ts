import type { AggregateCall, Column, ColumnId } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { callKey } from '../analysis/identity.js';
import { project } from '../nodes.js';

/**
 * Computes an aggregate once however often it is asked for.
 *
 *     SELECT sum(x), sum(x) / 2 FROM t  =>  SELECT s, s / 2 FROM (SELECT sum(x) AS s FROM t)
 *
 * Correct when function, arguments, DISTINCT, FILTER and ORDER BY agree, and none of them is volatile.
 */
export function mergeAggregates(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || plan.aggregates.length < 2) return plan;
  const distinct = new Map<string, AggregateCall>();
  const originals = new Map<ColumnId, Column>();
  for (const call of plan.aggregates) {
    const key = callKey(call);
    const original = distinct.get(key);
    if (original) originals.set(call.column.id, original.column);
    else distinct.set(key, call);
  }
  if (originals.size === 0) return plan;
  const assignments = outputOf(plan).map((column) => ({ column, expression: originals.get(column.id) ?? column }));
  return project({ ...plan, aggregates: [...distinct.values()] }, assignments);
}
