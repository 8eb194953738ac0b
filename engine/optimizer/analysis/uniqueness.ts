import { conjunctsOf } from '../../plan/build.js';
import type { ColumnId } from '../../plan/expression.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { outputIds, readsAny } from './columns.js';

/** Whether the plan's own shape proves that no two rows agree on these columns. With none: that it has at most one. */
export function isUniqueOn(root: Plan, columns: ReadonlySet<ColumnId>): boolean {
  let keys = columns;
  for (let plan = root; ; plan = plan.input) {
    switch (plan.kind) {
      case 'values':
        return plan.rows.length <= 1;
      case 'aggregate':
        return !plan.groupingSets && plan.groups.every(({ column }) => keys.has(column.id));
      case 'project': {
        const kept = plan.assignments.filter(({ column }) => keys.has(column.id));
        keys = new Set(kept.flatMap(({ expression }) => (expression.kind === 'column' ? [expression.id] : [])));
        break;
      }
      case 'limit':
        if (plan.limit <= 1 && !plan.percent) return true;
        break;
      case 'filter':
      case 'sort':
      case 'window':
      case 'with':
        break;
      case 'join':
        return keepsLeftRowsOnce(plan) && isUniqueOn(plan.left, keys);
      default:
        return false;
    }
  }
}

/** Whether no left row can have two matches. */
export function matchesAtMostOnce({ right, condition }: JoinPlan): boolean {
  const own = outputIds(right);
  const keys = new Set<ColumnId>();
  for (const conjunct of conjunctsOf(condition)) {
    if (conjunct.kind !== 'comparison' || (conjunct.operator !== '=' && conjunct.operator !== 'notDistinct')) continue;
    if (conjunct.left.kind === 'column' && !readsAny(conjunct.right, own)) keys.add(conjunct.left.id);
    if (conjunct.right.kind === 'column' && !readsAny(conjunct.left, own)) keys.add(conjunct.right.id);
  }
  return isUniqueOn(right, keys);
}

function keepsLeftRowsOnce(plan: JoinPlan): boolean {
  if (plan.type === 'inner' || plan.type === 'left') return matchesAtMostOnce(plan);
  return plan.type === 'semi' || plan.type === 'anti' || plan.type === 'mark' || plan.type === 'single';
}
