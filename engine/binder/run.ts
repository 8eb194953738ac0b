import { evaluateConstant } from '../compile/interpret.js';
import type { Expression } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import { isFoldable } from '../plan/walk-expression.js';
import type { Value } from '../types/value.js';
import { binderError } from './errors.js';
import { ONE_ROW, project } from './plans.js';
import { freeColumns } from './references.js';
import type { CommonTable, Scope } from './scope.js';

/** Puts the definitions of the used CTEs from `last` back to `until` (exclusive) round a plan. */
export function withCommonTables(input: Plan, last: CommonTable | undefined, until?: CommonTable): Plan {
  let plan = input;
  for (let table = last; table && table !== until; table = table.previous) {
    const { id, name, definition, materialized } = table;
    if (!table.used || table.recursing || definition instanceof Error) continue;
    plan = { kind: 'with', cte: id, name, definition: definition.plan, input: plan, materialized };
  }
  return plan;
}

/** Runs a plan whose rows the binder needs. `what` names those rows in errors. */
export function runNow(input: Plan, scope: Scope, what: string): Value[][] {
  if (scope.statement.checking) throw binderError(`${what} cannot be computed yet`);
  const plan = withCommonTables(input, scope.commonTables);
  if (freeColumns(plan).size > 0) throw binderError(`${what} cannot depend on the columns of an outer query`);
  return scope.context.run(plan);
}

/** The value of an expression that reads no row, though it may hold subqueries and volatile calls. */
export function evaluateNow(expression: Expression, scope: Scope): Value {
  if (expression.kind === 'constant') return expression.value;
  if (isFoldable(expression)) return evaluateConstant(expression);
  return runNow(project(ONE_ROW, [expression]), scope, `The ${scope.clause}`)[0][0];
}
