import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { selectAll, valueNode } from './nodes.js';
import type { Node } from './rewrite.js';

/** The method by which an expression, or a relation, says what it is inside another expression. */
export const AS_EXPRESSION = Symbol('asExpression');

export interface Embeddable {
  [AS_EXPRESSION](): ast.Expression;
}

export function isEmbeddable(value: unknown): value is Embeddable {
  return typeof value === 'object' && value !== null && AS_EXPRESSION in value;
}

/** An expression as itself, a relation as a subquery, and anything else as a constant. */
export function operandNode(value: unknown): ast.Expression {
  if (!isEmbeddable(value)) return valueNode(value);
  const node = value[AS_EXPRESSION]();
  // Inside a call, an alias would be taken for the name of an argument.
  return node.alias === undefined ? node : { ...node, alias: undefined };
}

/** As `operandNode`, but a constant stays data, as a parameter does: `ORDER BY ${1}` is no position. */
export function boundNode(value: unknown): ast.Expression {
  return isEmbeddable(value) ? value[AS_EXPRESSION]() : { kind: 'hostValue', value };
}

/** Refuses a bound string as a sort key: it is meant for a column's name, and as a constant it would sort nothing. */
export function checkSortKeys(node: Node, boundTo: (key: ast.Expression) => unknown): void {
  for (const { expression } of ('orderBy' in node && node.orderBy) || []) {
    const value = boundTo(expression);
    if (typeof value !== 'string') continue;
    const fix = `To sort by a column, give col(${JSON.stringify(value)})`;
    throw new SmewError('InvalidInput', `A string in ORDER BY is a constant, which sorts nothing. ${fix}`);
  }
}

export function subqueryNode(table: unknown): ast.ScalarSubquery {
  return { kind: 'subquery', query: selectAll({ kind: 'hostTable', value: table }) };
}

/** `operand IN values`, for a relation of one column, or for a list of constants or expressions. */
export function membershipNode(operand: ast.Expression, values: unknown): ast.Expression {
  if (!isEmbeddable(values)) {
    const list = Array.from(values as Iterable<unknown>, operandNode);
    return list.length === 0 ? valueNode(false) : { kind: 'in', operand, list };
  }
  const node = values[AS_EXPRESSION]();
  if (node.kind === 'subquery') return { kind: 'any', operator: '=', operand, query: node.query };
  return { kind: 'call', name: 'contains', args: [node, operand] };
}
