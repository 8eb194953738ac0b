import type { Expression, SortKey } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { collationKey } from '../expression/collation.js';
import type { Scope } from '../scope.js';
import { flagSetting, textSetting } from '../settings.js';
import { isWholeNumber } from '../syntax.js';

export function bindSortKey(item: ast.OrderItem, scope: Scope): SortKey {
  return sortKey(bindScalar(item.expression, scope), item, scope);
}

export function sortKey(expression: Expression, item: ast.OrderItem, scope: Scope): SortKey {
  return { expression: collationKey(expression, scope), ...directionOf(item, scope) };
}

/** Sorting by a constant is most often a column's name in the wrong quotes. */
export function checkSortable(node: ast.Expression, scope: Scope): void {
  const isConstant = node.kind === 'string' || node.kind === 'null' || node.kind === 'parameter';
  if (!isConstant && (node.kind !== 'number' || isWholeNumber(node))) return;
  if (flagSetting(scope, 'order_by_non_integer_literal')) return;
  const advice = 'name a column, or SET order_by_non_integer_literal = true to allow it';
  throw binderError(`ORDER BY a constant that is not a column's number has no effect; ${advice}`, node);
}

/** What the item leaves unsaid comes from the settings. */
export function directionOf(item: ast.OrderItem, scope: Scope): Omit<SortKey, 'expression'> {
  const descending = (item.direction ?? textSetting(scope, 'default_order')).startsWith('desc');
  if (item.nulls) return { descending, nullsFirst: item.nulls === 'first' };
  const rule = textSetting(scope, 'default_null_order');
  const firstWhenAscending = /^(nulls?[ _])?first|sqlite|mysql/.test(rule);
  const turns = /_on_asc|sqlite|mysql|postgres/.test(rule);
  return { descending, nullsFirst: firstWhenAscending !== (turns && descending) };
}
