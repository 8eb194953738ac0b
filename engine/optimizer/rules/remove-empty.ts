import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan, UnionPlan } from '../../plan/plan.js';
import { noRows, padWithNulls, project } from '../nodes.js';

/**
 * Drops the work above an input that has no rows.
 *
 *     FROM a JOIN (FROM b WHERE FALSE) USING (k)  =>  no rows
 *     FROM a UNION ALL FROM b WHERE FALSE         =>  FROM a
 *
 * Not for an aggregate without groups, which gives a row all the same, nor for the kept side of an outer join.
 */
export function removeEmpty(plan: Plan): Plan {
  switch (plan.kind) {
    case 'filter':
    case 'project':
    case 'window':
    case 'sort':
    case 'unnest':
    case 'limit':
      return isEmpty(plan.input) ? noRows(outputOf(plan)) : plan;
    case 'aggregate':
      return isEmpty(plan.input) && plan.groups.length > 0 && !plan.groupingSets ? noRows(outputOf(plan)) : plan;
    case 'join':
      return removeEmptySide(plan);
    case 'union':
      return removeEmptyInputs(plan);
    default:
      return plan;
  }
}

function isEmpty(plan: Plan): boolean {
  return plan.kind === 'values' && plan.rows.length === 0;
}

function removeEmptySide(plan: JoinPlan): Plan {
  const { type, left, right } = plan;
  if (isEmpty(left) && type !== 'right' && type !== 'full' && type !== 'rightAnti') return noRows(outputOf(plan));
  if (!isEmpty(right) || type === 'mark') return plan;
  if (type === 'anti') return left;
  const keepsLeft = type === 'left' || type === 'single' || type === 'full';
  return keepsLeft ? padWithNulls(left, outputOf(right)) : noRows(outputOf(plan));
}

function removeEmptyInputs(plan: UnionPlan): Plan {
  const inputs = plan.inputs.filter((input) => !isEmpty(input));
  if (inputs.length === 0) return noRows(plan.columns);
  if (inputs.length > 1) return { ...plan, inputs };
  const sources = outputOf(inputs[0]);
  const assignments = plan.columns.map((column, i) => ({ column, expression: sources[i] }));
  return project(inputs[0], assignments);
}
