// How verbs and windows read their arguments: a plain string is a column's name, and is never parsed.
import { SmewError } from '../../engine/errors/error.js';
import { describeKind } from '../../engine/host/value-kind.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { AS_EXPRESSION, isEmbeddable } from '../query/embed.js';
import { columnNode } from '../query/nodes.js';

/** The method by which an ordering, or a fragment, gives the items of an ORDER BY. */
export const AS_ORDER = Symbol('asOrder');

export function listOf<Item>(items: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(items) ? items : [items as Item];
}

export function keyNode(key: unknown): ast.Expression {
  if (typeof key === 'string') return columnNode(key);
  if (isEmbeddable(key)) return key[AS_EXPRESSION]();
  const fix = Array.isArray(key) ? 'Spread it: ...names' : 'A constant is lit(value)';
  const reason = `Expected a column's name or an expression, not ${describeKind(key)}. ${fix}`;
  throw new SmewError('InvalidInput', reason);
}

export function orderItems(key: unknown): readonly ast.OrderItem[] {
  if (typeof key !== 'object' || key === null || !(AS_ORDER in key)) return [{ expression: keyNode(key) }];
  return (key as { [AS_ORDER](): readonly ast.OrderItem[] })[AS_ORDER]();
}
