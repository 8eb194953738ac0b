import { newId } from '../plan/build.js';
import type { Column, ColumnId, Expression, Subquery } from '../plan/expression.js';
import { mapDeclarations, mapExpressions } from '../plan/node-parts.js';
import { outputOf } from '../plan/output.js';
import type { Plan } from '../plan/plan.js';
import { mapChildren } from '../plan/walk-expression.js';
import { descend, type Descent, inputsOf, withInputs } from '../plan/walk-plan.js';
import { twinOf } from './nodes.js';

/** The copy of each column that is in scope. */
type Scope = Map<ColumnId, Column>;

/** The copy of each CTE's id. */
type CteIds = Map<number, number>;

/** The same plan with a new id for every column and CTE that it declares, even for a column that it passes through. */
export function copyPlan(plan: Plan): Plan {
  return descend(copyNode(plan, new Map(), new Map()));
}

function* copyNode(plan: Plan, outer: Scope, ctes: CteIds): Descent<Plan> {
  if (plan.kind === 'with' || plan.kind === 'recursive') ctes.set(plan.cte, newId());
  const scope = new Map(outer);
  const inputs: Plan[] = [];
  for (const input of inputsOf(plan)) {
    const copy = yield copyNode(input, plan.kind === 'join' && plan.lateral ? scope : outer, ctes);
    addToScope(scope, input, copy);
    inputs.push(copy);
  }
  const copyExpression = expressionCopier(scope, ctes);
  const node = mapDeclarations(mapExpressions(withInputs(plan, inputs), copyExpression), twinOf);
  return 'cte' in node ? { ...node, cte: ctes.get(node.cte) ?? node.cte } : node;
}

function addToScope(scope: Scope, original: Plan, copy: Plan): Scope {
  const copies = outputOf(copy);
  outputOf(original).forEach((column, i) => scope.set(column.id, copies[i]));
  return scope;
}

/** A subquery that a node uses twice, as BETWEEN may, is still one object in the copy. */
function expressionCopier(scope: Scope, ctes: CteIds): (expression: Expression) => Expression {
  const subqueries = new Map<Subquery, Subquery>();
  return function copyExpression(expression): Expression {
    if (expression.kind === 'column') return scope.get(expression.id) ?? expression;
    if (expression.kind !== 'subquery') return mapChildren(expression, copyExpression);
    const copy = subqueries.get(expression) ?? copySubquery(expression, scope, ctes);
    subqueries.set(expression, copy);
    return copy;
  };
}

function copySubquery(subquery: Subquery, scope: Scope, ctes: CteIds): Subquery {
  const plan = descend(copyNode(subquery.plan, scope, ctes));
  const test = subquery.test && expressionCopier(addToScope(new Map(scope), subquery.plan, plan), ctes)(subquery.test);
  return { ...subquery, plan, test };
}
