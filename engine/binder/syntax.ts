// Builders of syntax, for the forms that the binder rewrites into simpler ones.
import type { Expression } from '../plan/expression.js';
import type * as ast from '../sql/ast/index.js';
import type { NamedColumn } from './namespace.js';

import type { Scope } from './scope.js';

/** A name that is already resolved, so that it means the same wherever it is moved. */
export interface PinnedReference extends ast.ColumnReference {
  /** Gives the meaning, and is told where the name has ended up. */
  readonly pinned: (scope: Scope) => Expression;
}

export function pin(name: string, expression: Expression, offset?: number): PinnedReference {
  return { kind: 'column', path: [name], offset, pinned: () => expression };
}

export function pinColumn(column: NamedColumn): PinnedReference {
  return pin(column.name, column.expression);
}

export function isPinned(node: ast.Expression): node is PinnedReference {
  return 'pinned' in node;
}

/** The name, if the node is one unqualified name that is yet to be resolved. */
export function bareName(node: ast.Expression): string | undefined {
  return node.kind === 'column' && node.path.length === 1 && !isPinned(node) ? node.path[0] : undefined;
}

export function isWholeNumber(node: ast.Expression): boolean {
  return node.kind === 'number' && /^-?\d+$/.test(node.text);
}

export function isRow(node: ast.Expression): node is ast.Call & { readonly name: 'row' } {
  return node.kind === 'call' && node.name === 'row';
}

export function callNode(name: string, ...args: ast.Expression[]): ast.Call {
  return { kind: 'call', name, args };
}

export function listNode(elements: readonly ast.Expression[]): ast.Call {
  return { kind: 'call', name: 'list_value', args: elements };
}

export function textNode(value: string): ast.StringLiteral {
  return { kind: 'string', value };
}

export function numberNode(value: number): ast.NumberLiteral {
  return { kind: 'number', text: String(value) };
}

export function castNode(operand: ast.Expression, type: string): ast.Cast {
  return { kind: 'cast', operand, type: { kind: 'named', name: type } };
}

export function aliased<Node extends ast.Expression>(node: Node, alias: string | undefined): Node {
  return node.alias === alias ? node : { ...node, alias };
}

export function isUnnest(node: ast.Expression): node is ast.Call & { readonly name: 'unnest' | 'unlist' } {
  return node.kind === 'call' && !node.qualifier && /^un(nest|list)$/i.test(node.name);
}

export function allOfNodes(operands: readonly ast.Expression[]): ast.Expression {
  return operands.length === 1 ? operands[0] : { kind: 'and', operands };
}
