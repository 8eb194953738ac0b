// Small builders of plan nodes.
import { newColumn, passThrough } from '../plan/build.js';
import type { Assignment, Column, Expression } from '../plan/expression.js';
import { outputOf } from '../plan/output.js';
import type { Plan } from '../plan/plan.js';

/** What a SELECT without FROM reads. */
export const ONE_ROW: Plan = { kind: 'values', columns: [], rows: [[]] };

export function assign(name: string, expression: Expression): Assignment {
  return { column: newColumn(name, expression.type), expression };
}

/** A plan that gives one column for each expression. The input's own columns keep their ids. */
export function project(input: Plan, expressions: readonly Expression[], names: readonly string[] = []): Plan {
  const columns = outputOf(input);
  if (columns.length === expressions.length && columns.every((column, i) => column === expressions[i])) return input;
  const unused = new Set<Expression>(columns);
  const assignments = expressions.map((expression, i) =>
    unused.delete(expression) ? passThrough(expression as Column) : assign(names[i] ?? 'value', expression),
  );
  return { kind: 'project', input, assignments };
}

/** The input's columns, then the assigned ones. */
export function extend(input: Plan, assignments: readonly Assignment[]): Plan {
  if (assignments.length === 0) return input;
  return { kind: 'project', input, assignments: [...outputOf(input).map(passThrough), ...assignments] };
}

export function filter(input: Plan, condition: Expression | undefined): Plan {
  return condition ? { kind: 'filter', input, condition } : input;
}

export function copyOf(column: Column): Column {
  return newColumn(column.name, column.type);
}
