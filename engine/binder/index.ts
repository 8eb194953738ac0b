import type { Column, Expression } from '../plan/expression.js';
import type * as ast from '../sql/ast/index.js';
import type { LogicalType } from '../types/logical-type.js';

import type { BindContext, BoundQuery, InsertTarget, SuppliedValue } from './context.js';
import { bindScalar } from './expression/bind.js';
import { castTo, isLiteral } from './expression/coerce.js';
import { namedColumn, Namespace } from './namespace.js';
import { bindRelation } from './query/bind.js';
import { evaluateNow } from './run.js';
import { rootScope, type Scope } from './scope.js';

export { withoutNullType } from './expression/coerce.js';
export { WINDOW_FUNCTION_NAMES } from './expression/window.js';
export { checkMacro } from './macro/check.js';
export { columnName, uniqueNames } from './names.js';

export { checkFixedColumns } from './table/pivot.js';

/** Where an expression outside any query stands. */
export interface ExpressionPlace {
  /** Names the place in errors: "CHECK constraint". */
  readonly clause?: string;
  readonly table?: string;
  /** The columns in view, found by their names. */
  readonly columns?: readonly Column[];
  readonly subqueries?: boolean;
}

/** With `targets`, a query that is only VALUES is cast cell by cell to their types, and may hold DEFAULT. */
export function bindQuery(query: ast.Query, context: BindContext, targets?: readonly InsertTarget[]): BoundQuery {
  const { plan, names } = bindRelation(query, rootScope(context), targets);
  return { plan, names };
}

export function bindExpression(
  expression: ast.Expression,
  context: BindContext,
  place: ExpressionPlace = {},
): Expression {
  return bindScalar(expression, scopeAt(place, context));
}

/** The value of an expression that reads no row. Its subqueries are run. */
export function bindConstant(expression: ast.Expression, context: BindContext, clause?: string): SuppliedValue {
  const scope = scopeAt({ clause, subqueries: true }, context);
  const bound = bindScalar(expression, scope);
  return { type: bound.type, value: evaluateNow(bound, scope), typed: !isLiteral(bound) };
}

export function castExpression(expression: Expression, type: LogicalType, context: BindContext): Expression {
  return castTo(expression, type, rootScope(context));
}

function scopeAt(
  { clause = 'expression', table = '', columns = [], subqueries }: ExpressionPlace,
  context: BindContext,
): Scope {
  const name = { alias: table };
  const namespace = new Namespace(columns.map((column) => namedColumn(column.name, column, name)));
  return { ...rootScope(context), namespace, clause, forbidsSubqueries: !subqueries };
}
