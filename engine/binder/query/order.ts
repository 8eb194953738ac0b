import type { Expression, SortKey } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { bindCollate } from '../expression/collation.js';
import { columnName, sameName } from '../names.js';
import { innerScope, type Relation, type Scope } from '../scope.js';

import { bareName, isWholeNumber } from '../syntax.js';
import { tableOf } from '../table/bind.js';
import { bindLimit } from './limit.js';
import { checkSortable, sortKey } from './sort-key.js';
import { expandStars } from './star.js';

/** A key of ORDER BY or DISTINCT ON, as a position among the computed columns. */
export interface KeyPosition {
  readonly position: number;
  readonly collation?: string;
  readonly item: ast.OrderItem;
}

/** How a query finds the columns that its keys name. */
export interface KeyResolver {
  /** The number of columns in the result. */
  readonly width: number;
  /** A column of the result that the expression names. */
  named(expression: ast.Expression): number | undefined;
  /** Any other expression: one position for each column that it expands to. */
  computed(expression: ast.Expression): number[];
}

export function resolveKeys(items: readonly ast.OrderItem[], resolver: KeyResolver, scope: Scope): KeyPosition[] {
  return items.flatMap((item): KeyPosition[] => {
    const { expression } = item;
    if (isEveryColumn(expression)) return Array.from({ length: resolver.width }, (_, position) => ({ position, item }));
    const [operand, collation] =
      expression.kind === 'collate' ? [expression.operand, expression.collation] : [expression];
    const position = ordinalOf(operand, resolver.width, 'ORDER BY') ?? resolver.named(operand);
    if (position !== undefined) return [{ position, collation, item }];
    checkSortable(expression, scope);
    return resolver.computed(expression).map((each) => ({ position: each, item }));
  });
}

/** The position that a whole number stands for, counted from 0. */
export function ordinalOf(node: ast.Expression, width: number, clause: string): number | undefined {
  if (node.kind !== 'positional' && (node.kind !== 'number' || !isWholeNumber(node))) return undefined;
  const ordinal = node.kind === 'number' ? Number(node.text) : node.position;
  if (ordinal >= 1 && ordinal <= width) return ordinal - 1;
  throw binderError(`${clause} term out of range: it should be between 1 and ${width}`, node);
}

export function sortKeysOf(plan: Plan, keys: readonly KeyPosition[], scope: Scope): SortKey[] {
  const columns: readonly Expression[] = outputOf(plan);
  return keys.map(({ position, collation, item }) =>
    sortKey(collation ? bindCollate(columns[position], collation) : columns[position], item, scope),
  );
}

export function sortAndLimit(
  input: Plan,
  keys: readonly KeyPosition[],
  limit: ast.Limit | undefined,
  scope: Scope,
): Plan {
  const sorted: Plan = keys.length > 0 ? { kind: 'sort', input, keys: sortKeysOf(input, keys, scope) } : input;
  return limit ? bindLimit(sorted, limit, scope) : sorted;
}

/** Applies the ORDER BY and LIMIT of a set operation or VALUES, which can only name the result's columns. */
export function finishRelation(relation: Relation, query: ast.QueryNode, scope: Scope): Relation {
  if (!query.orderBy && !query.limit) return relation;
  const resolver: KeyResolver = {
    width: relation.names.length,
    named: (expression) => locateColumn(relation, expression),
    computed: (expression) => {
      if (expression.kind !== 'star') {
        throw binderError(
          'This ORDER BY can only name columns of the result; to sort by more, put the query in FROM',
          expression,
        );
      }
      const { namespace } = tableOf(relation, {}, { alias: '' });
      const chosen = expandStars(expression, innerScope(scope, namespace, 'ORDER BY clause'));
      return chosen.map((node) => namespace.qualified.findIndex(({ name }) => sameName(name, columnName(node))));
    },
  };
  const keys = resolveKeys(query.orderBy ?? [], resolver, scope);
  return { ...relation, plan: sortAndLimit(relation.plan, keys, query.limit, scope) };
}

export function locateColumn(relation: Relation, expression: ast.Expression): number | undefined {
  const name = bareName(expression);
  const position = name === undefined ? -1 : relation.names.findIndex((each) => sameName(each, name));
  return position >= 0 ? position : relation.locate?.(expression);
}

function isEveryColumn(node: ast.Expression): boolean {
  if (node.kind !== 'star') return false;
  return !node.qualifier && !node.selector && !node.exclude?.length && !node.replace?.length && !node.rename?.length;
}
