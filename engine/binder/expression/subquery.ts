import { allOf, constant, newColumn, predicate } from '../../plan/build.js';
import type { Column, Expression, SortKey } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { BOOLEAN } from '../../types/logical-type.js';
import { binderError, standingError } from '../errors.js';
import { bindRelation } from '../query/bind.js';
import { rememberSyntax } from '../references.js';
import type { Scope } from '../scope.js';
import { flagSetting } from '../settings.js';
import { isRow } from '../syntax.js';
import { fieldAt } from './access.js';
import { aggregateParts } from './aggregate.js';
import { bindAll, bindScalar } from './bind.js';
import { compare } from './conditions.js';
import { callBuiltin } from './function.js';

export function bindScalarSubquery(node: ast.ScalarSubquery, scope: Scope): Expression {
  const rows = bindPlan(node.query, scope);
  const columns = outputOf(rows);
  if (columns.length !== 1) throw wrongWidth(columns.length, 1);
  const plan = node.array ? collectList(rows, scope) : singleRow(rows, scope);
  rememberSyntax(plan, node);
  const { type } = outputOf(plan)[0];
  const subquery: Expression = { kind: 'subquery', form: 'scalar', type, plan };
  return node.array ? { kind: 'coalesce', type, operands: [subquery, constant(type, [])] } : subquery;
}

export function bindExists(node: ast.ExistsSubquery, scope: Scope): Expression {
  const plan = bindPlan(node.query, scope);
  rememberSyntax(plan, node);
  return { kind: 'subquery', form: 'exists', type: BOOLEAN, plan };
}

export function bindQuantified(node: ast.QuantifiedSubquery, scope: Scope): Expression {
  const plan = bindPlan(node.query, scope);
  rememberSyntax(plan, node);
  const columns = outputOf(plan);
  const test =
    columns.length === 1 && (columns[0].type.id === 'STRUCT' || !isRow(node.operand))
      ? compare(node.operator, bindScalar(node.operand, scope), columns[0], scope)
      : compareRows(node, columns, scope);
  return { kind: 'subquery', form: 'any', type: BOOLEAN, plan, test };
}

function singleRow(input: Plan, scope: Scope): Plan {
  if (flagSetting(scope, 'scalar_subquery_error_on_multiple_rows')) return input;
  return { kind: 'limit', input, limit: 1, offset: 0 };
}

function bindPlan(query: ast.Query, scope: Scope): Plan {
  if (scope.forbidsSubqueries) throw binderError(`The ${scope.clause} cannot contain subqueries`);
  if (scope.lambdaParameters.length > 0) throw standingError('Binder', 'A lambda cannot contain subqueries');
  return bindRelation(query, scope).plan;
}

function compareRows(
  { operand, operator }: ast.QuantifiedSubquery,
  columns: readonly Column[],
  scope: Scope,
): Expression {
  const fields = rowFields(operand, scope);
  if (fields.length !== columns.length) throw wrongWidth(columns.length, fields.length);
  if (operator !== '=' && operator !== '<>') {
    return compare(operator, callBuiltin('row', fields, scope), callBuiltin('row', columns, scope), scope);
  }
  const equal = allOf(fields.map((field, i) => compare('=', field, columns[i], scope)));
  return operator === '=' ? equal : predicate('not', equal);
}

function rowFields(node: ast.Expression, scope: Scope): Expression[] {
  if (isRow(node)) return bindAll(node.args, scope);
  const row = bindScalar(node, scope);
  return row.type.id === 'STRUCT' ? row.type.fields.map((_, i) => fieldAt(row, i, scope)) : [row];
}

/** One row with the list of the plan's values. A final sort moves into the aggregate, where decorrelation keeps it. */
function collectList(rows: Plan, scope: Scope): Plan {
  const { input, value, orderBy } = splitOrder(rows);
  const parts = aggregateParts('list', [value], scope);
  const call = { ...parts, orderBy, column: newColumn('list', parts.function.returns) };
  return { kind: 'aggregate', input, groups: [], aggregates: [call] };
}

function splitOrder(plan: Plan): { input: Plan; value: Expression; orderBy?: readonly SortKey[] } {
  const value = plan.kind === 'project' ? plan.assignments[0].expression : outputOf(plan)[0];
  const below = plan.kind === 'project' ? plan.input : plan;
  if (below.kind === 'sort') return { input: below.input, value, orderBy: below.keys };
  if (below.kind === 'limit' && below.input.kind === 'sort') return { input: below, value, orderBy: below.input.keys };
  return { input: plan, value: outputOf(plan)[0] };
}

function wrongWidth(actual: number, expected: number): Error {
  return binderError(
    `The subquery returns ${actual} columns, where ${expected} ${expected === 1 ? 'is' : 'are'} expected`,
  );
}
