// What bound expressions read, and when two are the same, subqueries included.
import { expressionKey as structureKey } from '../optimizer/analysis/identity.js';
import { constant } from '../plan/build.js';
import type { Column, ColumnId, Expression, SortKey } from '../plan/expression.js';
import { expressionsOf, mapExpressions } from '../plan/node-parts.js';
import { outputOf } from '../plan/output.js';
import type { Plan } from '../plan/plan.js';
import { childrenOf, mapChildren, someExpression } from '../plan/walk-expression.js';
import { nodesOf, transformUp } from '../plan/walk-plan.js';
import type * as ast from '../sql/ast/index.js';
import { VARCHAR } from '../types/logical-type.js';

export function hasSubquery(expression: Expression): boolean {
  return someExpression(expression, (each) => each.kind === 'subquery');
}

/** The columns that expressions read from outside themselves. */
export function columnsRead(expressions: readonly Expression[], found = new Set<ColumnId>()): Set<ColumnId> {
  for (const expression of expressions) {
    if (expression.kind === 'column') found.add(expression.id);
    columnsRead(childrenOf(expression), found);
    if (expression.kind === 'lambda') for (const { id } of expression.parameters) found.delete(id);
    if (expression.kind !== 'subquery') continue;
    for (const { id } of outputOf(expression.plan)) found.delete(id);
    for (const id of freeColumns(expression.plan)) found.add(id);
  }
  return found;
}

/** The columns of outer queries that a plan reads. */
export function freeColumns(plan: Plan): Set<ColumnId> {
  const nodes = nodesOf(plan).reverse();
  const free = columnsRead(nodes.flatMap(expressionsOf));
  for (const node of nodes) for (const { id } of outputOf(node)) free.delete(id);
  return free;
}

export function mapPlanExpressions(plan: Plan, replace: (expression: Expression) => Expression): Plan {
  return transformUp(plan, (node) => mapExpressions(node, replace));
}

const subquerySyntax = new WeakMap<Plan, ast.Expression>();

/** Each binding of a subquery has its own column ids, so subqueries are compared by what was written. */
export function rememberSyntax(plan: Plan, node: ast.Expression): void {
  subquerySyntax.set(plan, node);
}

/** Text that is equal for expressions that were written alike, as GROUP BY and ORDER BY match them. */
export function expressionKey(expression: Expression): string {
  return structureKey(canonical(expression, []));
}

export function sortKeysKey(keys: readonly SortKey[]): string {
  return keys.map((key) => `${expressionKey(key.expression)} ${key.descending} ${key.nullsFirst}`).join();
}

/** Removes what differs between two bindings of the same text. */
function canonical(expression: Expression, parameters: readonly Column[]): Expression {
  if (expression.kind === 'column') {
    const position = parameters.findIndex(({ id }) => id === expression.id);
    return position < 0 ? expression : { ...expression, id: -1 - position };
  }
  if (expression.kind === 'lambda') {
    return {
      ...expression,
      parameters: [],
      body: canonical(expression.body, [...parameters, ...expression.parameters]),
    };
  }
  const syntax = expression.kind === 'subquery' && subquerySyntax.get(expression.plan);
  if (syntax) {
    const text = JSON.stringify({ ...syntax, alias: undefined }, comparableSyntax);
    return constant(VARCHAR, `${text} reading ${[...columnsRead([expression])]}`);
  }
  const mapped = mapChildren(expression, (child) => canonical(child, parameters));
  if (mapped.kind !== 'call' || !mapped.function.volatile) return mapped;
  return { ...mapped, function: { ...mapped.function, volatile: false } };
}

const opaqueNodes = new WeakMap<object, number>();
let lastOpaqueNode = 0;

/** Leaves out positions, and stands a serial number for each node that holds host data. */
function comparableSyntax(key: string, value: unknown): unknown {
  if (key === 'offset' || key === 'expanding') return undefined;
  if (typeof value !== 'object' || value === null || !('kind' in value)) return value;
  if (value.kind !== 'hostValue' && value.kind !== 'hostTable' && !('record' in value)) return value;
  if (!opaqueNodes.has(value)) opaqueNodes.set(value, ++lastOpaqueNode);
  return opaqueNodes.get(value);
}
