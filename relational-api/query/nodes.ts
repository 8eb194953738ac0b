import type * as ast from '../../engine/sql/ast/index.js';

export const STAR: ast.Star = { kind: 'star' };

export function columnNode(...path: string[]): ast.ColumnReference {
  return { kind: 'column', path };
}

export function numberNode(value: number | bigint): ast.NumberLiteral {
  return { kind: 'number', text: String(value) };
}

export function callNode(name: string, ...args: ast.Expression[]): ast.Call {
  return { kind: 'call', name, args };
}

export function selectAll(from: ast.TableExpression): ast.Select {
  return { kind: 'select', items: [STAR], from };
}

/** Operands of the same kind are taken in, so that a long chain stays shallow. */
export function conjunction(kind: 'and' | 'or', operands: readonly ast.Expression[]): ast.Expression {
  const flat = operands.flatMap((operand) => (operand.kind === kind ? operand.operands : [operand]));
  return flat.length === 1 ? flat[0] : { kind, operands: flat };
}

/** Values that SQL can spell become literals, which adapt to the type beside them as literals in text do. */
export function valueNode(value: unknown): ast.Expression {
  if (value === null || value === undefined) return { kind: 'null' };
  if (typeof value === 'string') return { kind: 'string', value };
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  return Number.isSafeInteger(value) ? numberNode(value as number) : { kind: 'hostValue', value };
}
