import type { Assignment, ColumnId, Expression } from '../../plan/expression.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { outputIds } from './columns.js';
import { isWidening } from './effects.js';
import { rejectsNulls } from './nulls.js';

/** Whether it is proven that an expression is not NULL in any of a plan's rows. */
export function isNeverNull(expression: Expression, root: Plan): boolean {
  let [value, plan]: [Expression | undefined, Plan | undefined] = [expression, root];
  while (value && plan) {
    while (value.kind === 'cast' && !value.lenient && isWidening(value.operand.type, value.type)) value = value.operand;
    if (value.kind !== 'column') return value.kind === 'constant' && value.value !== null;
    const id: ColumnId = value.id;
    switch (plan.kind) {
      case 'scan': {
        const at = plan.columns.findIndex((column) => column.id === id);
        return at >= 0 && plan.source.hasNoNulls?.(plan.indexes[at]) === true;
      }
      case 'filter':
        if (rejectsNulls(plan.condition, new Set([id]))) return true;
        plan = plan.input;
        break;
      case 'project':
      case 'aggregate': {
        const assignments: readonly Assignment[] =
          plan.kind === 'project' ? plan.assignments : plan.groupingSets ? [] : plan.groups;
        [value, plan] = [assignments.find(({ column }) => column.id === id)?.expression, plan.input];
        break;
      }
      case 'sort':
      case 'limit':
      case 'window':
        plan = plan.input;
        break;
      case 'join':
        plan = unpaddedSide(plan, id);
        break;
      default:
        return false;
    }
  }
  return false;
}

function unpaddedSide({ type, left, right }: JoinPlan, column: ColumnId): Plan | undefined {
  if (type === 'inner') return outputIds(left).has(column) ? left : right;
  const kept = type.startsWith('right') ? right : left;
  return type !== 'full' && outputIds(kept).has(column) ? kept : undefined;
}
