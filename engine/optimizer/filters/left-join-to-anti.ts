import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { outputIds } from '../analysis/columns.js';
import { rejectsNulls } from '../analysis/nulls.js';
import { padWithNulls } from '../nodes.js';

/**
 * Recognises the search for rows without a match.
 *
 *     a LEFT JOIN b ON a.k = b.k WHERE b.k IS NULL  =>  SELECT a.*, NULL FROM a ANTI JOIN b ON a.k = b.k
 *
 * Correct when the join's condition rules out a NULL in that column, so that only padded rows have one.
 */
export function leftJoinToAnti(plan: JoinPlan, conditions: readonly Expression[]): Plan | undefined {
  if (plan.type !== 'left') return undefined;
  const picksPadded = (condition: Expression): boolean =>
    condition.kind === 'isNull' &&
    condition.operand.kind === 'column' &&
    outputIds(plan.right).has(condition.operand.id) &&
    rejectsNulls(plan.condition, new Set([condition.operand.id]));
  if (!conditions.some(picksPadded)) return undefined;
  return padWithNulls({ ...plan, type: 'anti' }, outputOf(plan.right));
}
