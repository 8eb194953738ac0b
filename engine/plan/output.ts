import { required } from '../errors/error.js';
import type { Column } from './expression.js';
import type { JoinPlan, AsofJoinPlan, Plan } from './plan.js';

const outputs = new WeakMap<Plan, readonly Column[]>();

/** The columns that a plan gives, in order. No id appears twice. */
export function outputOf(plan: Plan): readonly Column[] {
  if (plan.kind === 'scan' || plan.kind === 'values') return plan.columns;
  // For a few columns, an entry in a weak map costs more than it saves.
  if (plan.kind === 'project' && plan.assignments.length <= 8) return columnsOf(plan.assignments);
  let columns = outputs.get(plan);
  if (!columns) outputs.set(plan, (columns = computeOutput(plan)));
  return columns;
}

function computeOutput(plan: Plan): readonly Column[] {
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'union':
    case 'cteScan':
    case 'recursive':
      return plan.columns;
    case 'filter':
    case 'sort':
    case 'limit':
    case 'sample':
    case 'with':
      return outputOf(plan.input);
    case 'project':
      return columnsOf(plan.assignments);
    case 'aggregate':
      return [...columnsOf(plan.groups), ...columnsOf(plan.aggregates), ...optional(plan.groupingSets?.column)];
    case 'window':
      return [...outputOf(plan.input), ...columnsOf(plan.calls)];
    case 'unnest':
      return [...outputOf(plan.input), ...columnsOf(plan.lists), ...optional(plan.ordinality)];
    case 'tableCall':
      return [...outputOf(plan.input), ...plan.columns, ...optional(plan.ordinality)];
    case 'positionalJoin':
      return [...outputOf(plan.left), ...outputOf(plan.right)];
    case 'join':
    case 'asofJoin':
      return joinOutput(plan);
  }
}

function joinOutput(plan: JoinPlan | AsofJoinPlan): readonly Column[] {
  switch (plan.type) {
    case 'semi':
    case 'anti':
      return outputOf(plan.left);
    case 'rightSemi':
    case 'rightAnti':
      return outputOf(plan.right);
    case 'mark':
      return [...outputOf(plan.left), required(plan.mark, 'The mark of a mark join').column];
    default:
      return [...outputOf(plan.left), ...outputOf(plan.right)];
  }
}

function columnsOf(items: readonly { readonly column: Column }[]): Column[] {
  return items.map((item) => item.column);
}

function optional(column: Column | undefined): Column[] {
  return column ? [column] : [];
}
