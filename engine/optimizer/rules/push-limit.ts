import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { noRows } from '../nodes.js';
import { deferProjection } from './defer-projection.js';
import { pushTop } from './push-top.js';

/** How many nodes a limit moves down at most, which bounds the work on a long chain. */
const FARTHEST = 16;

/**
 * Lets the nodes under a limit stop early, and turns a sort under one into a top-N.
 *
 *     SELECT f(x) FROM t ORDER BY x LIMIT 5 OFFSET 2  =>  SELECT f(x) FROM (the top 7 of t by x) OFFSET 2
 *     (FROM a UNION ALL FROM b) LIMIT 5               =>  (FROM a LIMIT 5) UNION ALL (FROM b LIMIT 5) LIMIT 5
 *
 * Correct through nodes that give at least one row for each input row, in the input's order.
 */
export function pushLimit(plan: Plan, reach = FARTHEST): Plan {
  if (plan.kind !== 'limit' || plan.percent || reach === 0) return plan;
  if (plan.limit === 0) return noRows(outputOf(plan));
  const { input } = plan;
  const wanted = plan.limit + plan.offset;
  if (!Number.isSafeInteger(wanted)) return plan;
  const first = (rows: Plan): Plan => pushLimit({ kind: 'limit', input: rows, limit: wanted, offset: 0 }, reach - 1);
  switch (input.kind) {
    case 'project':
      if (input.assignments.some(({ expression }) => isVolatile(expression))) return plan;
      return { ...input, input: pushLimit({ ...plan, input: input.input }, reach - 1) };
    case 'with':
      return { ...input, input: pushLimit({ ...plan, input: input.input }, reach - 1) };
    case 'sort': {
      const top = deferProjection(pushTop({ ...input, limit: Math.min(wanted, input.limit ?? Infinity) }));
      return plan.offset === 0 ? top : { ...plan, input: top };
    }
    case 'union':
      return { ...plan, input: { ...input, inputs: input.inputs.map(first) } };
    case 'join':
      return input.type === 'left' || input.type === 'mark'
        ? { ...plan, input: { ...input, left: first(input.left) } }
        : plan;
    default:
      return plan;
  }
}
