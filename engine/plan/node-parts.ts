import type { AggregateCall, Assignment, Column, Expression, FrameBound, SortKey, WindowCall } from './expression.js';
import type { Plan } from './plan.js';

type Replace = (expression: Expression) => Expression;

/** The node with each of its own expressions replaced. Its inputs and the columns that it declares stay. */
export function mapExpressions(plan: Plan, replace: Replace): Plan {
  switch (plan.kind) {
    case 'values':
      return { ...plan, rows: plan.rows.map((row) => row.map((cell) => replace(cell))) };
    case 'filter':
      return { ...plan, condition: replace(plan.condition) };
    case 'project':
      return { ...plan, assignments: mapAssignments(plan.assignments, replace) };
    case 'aggregate': {
      const groups = mapAssignments(plan.groups, replace);
      return { ...plan, groups, aggregates: plan.aggregates.map((call) => mapCall(call, replace)) };
    }
    case 'window':
      return {
        ...plan,
        partitionBy: plan.partitionBy.map((key) => replace(key)),
        orderBy: mapSortKeys(plan.orderBy, replace),
        calls: plan.calls.map((call) => mapWindowCall(call, replace)),
      };
    case 'sort':
      return { ...plan, keys: mapSortKeys(plan.keys, replace) };
    case 'join': {
      const mark = plan.mark?.test ? { ...plan.mark, test: replace(plan.mark.test) } : plan.mark;
      return { ...plan, condition: replace(plan.condition), mark };
    }
    case 'asofJoin': {
      const condition = replace(plan.condition);
      return { ...plan, condition, leftKey: replace(plan.leftKey), rightKey: replace(plan.rightKey) };
    }
    case 'unnest':
      return { ...plan, lists: mapAssignments(plan.lists, replace) };
    case 'tableCall':
      return { ...plan, arguments: plan.arguments.map((argument) => replace(argument)) };
    default:
      return plan;
  }
}

/** The node's own expressions. */
export function expressionsOf(plan: Plan): Expression[] {
  if (plan.kind === 'filter') return [plan.condition];
  if (plan.kind === 'project') return plan.assignments.map(({ expression }) => expression);
  const found: Expression[] = [];
  mapExpressions(plan, (expression) => {
    found.push(expression);
    return expression;
  });
  return found;
}

/** The node with each column that it declares replaced. References to columns stay. */
export function mapDeclarations(plan: Plan, replace: (column: Column) => Column): Plan {
  const each = <Item extends { readonly column: Column }>(item: Item): Item => ({
    ...item,
    column: replace(item.column),
  });
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'union':
    case 'cteScan':
    case 'recursive':
      return { ...plan, columns: plan.columns.map((column) => replace(column)) };
    case 'project':
      return { ...plan, assignments: plan.assignments.map(each) };
    case 'aggregate': {
      const groupingSets = plan.groupingSets && each(plan.groupingSets);
      return { ...plan, groups: plan.groups.map(each), aggregates: plan.aggregates.map(each), groupingSets };
    }
    case 'window':
      return { ...plan, calls: plan.calls.map(each) };
    case 'join':
      return plan.mark ? { ...plan, mark: each(plan.mark) } : plan;
    case 'unnest':
      return { ...plan, lists: plan.lists.map(each), ordinality: plan.ordinality && replace(plan.ordinality) };
    case 'tableCall': {
      const columns = plan.columns.map((column) => replace(column));
      return { ...plan, columns, ordinality: plan.ordinality && replace(plan.ordinality) };
    }
    default:
      return plan;
  }
}

function mapAssignments(assignments: readonly Assignment[], replace: Replace): Assignment[] {
  return assignments.map(({ column, expression }) => ({ column, expression: replace(expression) }));
}

function mapSortKeys(keys: readonly SortKey[], replace: Replace): SortKey[] {
  return keys.map((key) => ({ ...key, expression: replace(key.expression) }));
}

function mapCall<Call extends AggregateCall | WindowCall>(call: Call, replace: Replace): Call {
  return {
    ...call,
    arguments: call.arguments.map((argument) => replace(argument)),
    filter: call.filter && replace(call.filter),
    orderBy: call.orderBy && mapSortKeys(call.orderBy, replace),
  };
}

function mapWindowCall(call: WindowCall, replace: Replace): WindowCall {
  const mapBound = (bound: FrameBound): FrameBound =>
    bound.offset ? { ...bound, offset: replace(bound.offset) } : bound;
  const frame = { ...call.frame, start: mapBound(call.frame.start), end: mapBound(call.frame.end) };
  return { ...mapCall(call, replace), frame };
}
