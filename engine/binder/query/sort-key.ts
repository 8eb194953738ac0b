import type { Expression, SortKey } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { bindScalar } from '../expression/bind.js';
import { collationKey } from '../expression/collation.js';
import type { Scope } from '../scope.js';
import { textSetting } from '../settings.js';

export function bindSortKey(item: ast.OrderItem, scope: Scope): SortKey {
  return sortKey(bindScalar(item.expression, scope), item, scope);
}

export function sortKey(expression: Expression, item: ast.OrderItem, scope: Scope): SortKey {
  return { expression: collationKey(expression, scope), ...directionOf(item, scope) };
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
