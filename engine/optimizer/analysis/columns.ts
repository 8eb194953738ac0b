import type { Assignment, Column, ColumnId, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { columnsIn, mapChildren, someExpression } from '../../plan/walk-expression.js';

/** A set of columns, or a map from them. */
export interface ColumnSet {
  has(id: ColumnId): boolean;
}

export type Substitution = ReadonlyMap<ColumnId, Expression>;

export function idsOf(columns: readonly Column[]): Set<ColumnId> {
  return new Set(columns.map((column) => column.id));
}

export function outputIds(plan: Plan): Set<ColumnId> {
  return idsOf(outputOf(plan));
}

export function readsAny(expression: Expression, columns: ColumnSet): boolean {
  return someExpression(expression, (each) => each.kind === 'column' && columns.has(each.id));
}

/** Also true of an expression that reads no column. */
export function readsOnly(expression: Expression, columns: ColumnSet): boolean {
  for (const id of columnsIn(expression).keys()) if (!columns.has(id)) return false;
  return true;
}

export function substitute(expression: Expression, substitution: Substitution): Expression {
  if (expression.kind === 'column') return substitution.get(expression.id) ?? expression;
  return mapChildren(expression, (child) => substitute(child, substitution));
}

/** What each assigned column stands for. */
export function definitionsOf(assignments: readonly Assignment[]): Map<ColumnId, Expression> {
  const definitions = new Map<ColumnId, Expression>();
  for (const { column, expression } of assignments) definitions.set(column.id, expression);
  return definitions;
}

/** Maps each column of `from` to what stands at the same position in `to`. */
export function byPosition<Target>(from: readonly Column[], to: readonly Target[]): Map<ColumnId, Target> {
  return new Map(from.map((column, i) => [column.id, to[i]]));
}

/** The items that pass the test, and those that do not. */
export function partition<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const parts: [Item[], Item[]] = [[], []];
  for (const item of items) parts[test(item) ? 0 : 1].push(item);
  return parts;
}
