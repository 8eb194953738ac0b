import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { bindCondition } from '../expression/bind.js';
import { Namespace } from '../namespace.js';
import { filter, ONE_ROW, project } from '../plans.js';
import { Collected, innerScope, type BoundTable, type Relation, type Scope } from '../scope.js';
import { bindTable } from '../table/bind.js';
import { applySample } from '../table/sample.js';
import { planAggregation, planUnnests, planWindows } from './collected.js';
import { distinctRows, firstRows } from './distinct.js';
import { bindGroupBy, groupByAll, readsOnlyGroups } from './group-by.js';
import { resolveKeys, sortAndLimit, sortKeysOf } from './order.js';
import { SelectList } from './select-list.js';
import { expandCondition, expandStars } from './star.js';

const NO_TABLE: BoundTable = { plan: ONE_ROW, namespace: Namespace.EMPTY };

export function bindSelect(node: ast.Select, outer: Scope): Relation {
  return bindSelectFrom(node, node.from ? bindTable(node.from, { ...outer, unnamed: { count: 0 } }) : NO_TABLE, outer);
}

/** The clauses apply in the order: sample, WHERE, groups, HAVING, windows, QUALIFY, UNNEST, DISTINCT, ORDER BY, LIMIT. */
export function bindSelectFrom(node: ast.Select, from: BoundTable, outer: Scope): Relation {
  const collected = new Collected(from.plan);
  const base: Scope = { ...innerScope(outer, from.namespace, 'select list'), collected };
  const items = node.items.flatMap((item) => expandStars(item, base));
  if (items.length === 0) throw binderError('The select list is empty once its stars are expanded', node.items[0]);
  const scope: Scope = { ...base, aliases: { items } };

  const where = node.where && bindCondition(expandCondition(node.where, base), { ...scope, clause: 'WHERE clause' });
  if (node.groupBy && node.groupBy !== 'all') collected.grouping = bindGroupBy(node.groupBy, items, base);
  const list = new SelectList(items, base);
  if (node.groupBy === 'all') collected.grouping = groupByAll(list.expressions, collected, base);
  const having = node.having && bindHaving(node.having, items, scope);
  const qualify =
    node.qualify && bindCondition(node.qualify, { ...scope, clause: 'QUALIFY clause', allowed: 'windows' });
  if (qualify && collected.windows.size === 0) {
    throw binderError('QUALIFY needs a window function, in itself or in the select list', node.qualify);
  }
  const order = resolveKeys(node.orderBy ?? [], list, scope);
  const distinctOn =
    node.distinctOn &&
    resolveKeys(
      node.distinctOn.map((expression) => ({ expression })),
      list,
      scope,
    );

  const rows = filter(applySample(from.plan, node.sample), where);
  const { plan: groups, regroup } = planAggregation(rows, collected, having !== undefined, base);
  const windows = planWindows(filter(groups, having && regroup(having, node.having)), collected, regroup);
  const unnested = planUnnests(filter(windows, qualify && regroup(qualify, node.qualify)), collected, regroup);
  const expressions = list.expressions.map((expression, i) => regroup(expression, list.nodes[i]));
  let plan = project(unnested, expressions, list.names);

  const hasExtraKeys = expressions.length > list.width;
  if (distinctOn || (node.distinct && hasExtraKeys)) {
    const keys = distinctOn ?? resolveKeys([{ expression: { kind: 'star' } }], list, scope);
    const partitionBy = sortKeysOf(plan, keys, scope).map((key) => key.expression);
    plan = firstRows(plan, partitionBy, sortKeysOf(plan, order, scope));
  } else if (node.distinct) {
    plan = distinctRows(plan, scope);
  }
  plan = sortAndLimit(plan, order, node.limit, outer);
  if (hasExtraKeys) plan = project(plan, outputOf(plan).slice(0, list.width));
  return { plan, names: list.names, locate: (expression) => list.written(expression) };
}

/** In HAVING an alias hides a column that is not grouped, since that column could not be used there. */
function bindHaving(node: ast.Expression, items: readonly ast.Expression[], scope: Scope): Expression {
  const hides = (column: Expression): boolean => !readsOnlyGroups(column, scope.collected?.grouping);
  return bindCondition(node, { ...scope, clause: 'HAVING clause', allowed: 'aggregates', aliases: { items, hides } });
}
