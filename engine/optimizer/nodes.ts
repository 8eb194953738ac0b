import { allOf, constant, FALSE, newColumn, passThrough } from '../plan/build.js';
import type { AggregateCall, Assignment, Column, Expression } from '../plan/expression.js';
import { outputOf } from '../plan/output.js';
import type { AggregatePlan, JoinPlan, JoinType, Plan, ProjectPlan, ValuesPlan } from '../plan/plan.js';

/** The input of a SELECT without FROM. */
export function oneRow(): ValuesPlan {
  return { kind: 'values', columns: [], rows: [[]] };
}

export function noRows(columns: readonly Column[]): ValuesPlan {
  return { kind: 'values', columns, rows: [] };
}

export function filter(input: Plan, conditions: readonly Expression[]): Plan {
  return conditions.length === 0 ? input : { kind: 'filter', input, condition: allOf(conditions) };
}

export function project(input: Plan, assignments: readonly Assignment[]): ProjectPlan {
  return { kind: 'project', input, assignments };
}

/** Gives these of the input's columns, in this order. */
export function select(input: Plan, columns: readonly Column[]): ProjectPlan {
  return project(input, columns.map(passThrough));
}

/** Gives the input's columns, then the assigned ones. */
export function extend(input: Plan, assignments: readonly Assignment[]): ProjectPlan {
  return project(input, [...outputOf(input).map(passThrough), ...assignments]);
}

/** Gives the input's columns, then NULL for each of `columns`. */
export function padWithNulls(input: Plan, columns: readonly Column[]): ProjectPlan {
  const nulls = columns.map((column) => ({ column, expression: constant(column.type, null) }));
  return extend(input, nulls);
}

export function join(type: JoinType, left: Plan, right: Plan, conditions: readonly Expression[]): JoinPlan {
  return { kind: 'join', type, left, right, condition: allOf(conditions) };
}

export function aggregate(
  input: Plan,
  groups: readonly Assignment[],
  aggregates: readonly AggregateCall[],
): AggregatePlan {
  return { kind: 'aggregate', input, groups, aggregates };
}

/** A new column with the name and type of another. */
export function twinOf(column: Column): Column {
  return newColumn(column.name, column.type);
}

/** Assigns an expression to a new column. */
export function assign(expression: Expression, name = expression.kind === 'column' ? expression.name : ''): Assignment {
  return { column: newColumn(name, expression.type), expression };
}

export function columnsOf(items: readonly { readonly column: Column }[]): Column[] {
  return items.map((item) => item.column);
}

export function coalesce(first: Expression, second: Expression): Expression {
  return { kind: 'coalesce', type: first.type, operands: [first, second] };
}

/** The OR of conditions; FALSE for none. */
export function anyOf(conditions: readonly Expression[]): Expression {
  if (conditions.length <= 1) return conditions[0] ?? FALSE;
  return { kind: 'or', type: FALSE.type, operands: conditions };
}
