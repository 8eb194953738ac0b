import { newColumn } from '../../plan/build.js';
import type { Assignment, Expression } from '../../plan/expression.js';
import { isVolatile } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { INTEGER } from '../../types/logical-type.js';
import { binderError } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { sameName } from '../names.js';
import { assign } from '../plans.js';
import { columnsRead, expressionKey } from '../references.js';
import type { Collected, Grouping, Scope } from '../scope.js';
import { bareName } from '../syntax.js';
import { ordinalOf } from './order.js';

const MAX_SETS = 65535;

type GroupingSet = readonly number[];

export function bindGroupBy(
  nodes: readonly ast.GroupingItem[],
  items: readonly ast.Expression[],
  outer: Scope,
): Grouping {
  const scope: Scope = { ...outer, clause: 'GROUP BY clause' };
  const groups = new Groups();
  const indexesOf = (node: ast.Expression): number[] => {
    if (node.kind === 'call' && node.name === 'row' && node.syntax) return node.args.flatMap(indexesOf);
    return [groups.add(bindGroup(node, items, scope))];
  };
  const sets = product(nodes.map((node) => setsOf(node, indexesOf)));
  if (sets.length === 1) return { groups: groups.assignments };
  return { groups: groups.assignments, sets: { sets, column: newColumn('grouping_set', INTEGER) } };
}

/** GROUP BY ALL: the select items that read the rows and hold no aggregate. */
export function groupByAll(
  expressions: readonly Expression[],
  collected: Collected,
  scope: Scope,
): Grouping | undefined {
  const groups = new Groups();
  for (const expression of expressions) {
    const read = columnsRead([expression]);
    const reads = ({ column }: Pick<Assignment, 'column'>): boolean => read.has(column.id);
    if (collected.unnests.flat().some(reads))
      throw binderError('GROUP BY ALL cannot group on UNNEST; unnest in a subquery');
    if ([...collected.aggregates.values()].some(reads)) continue;
    if ([...collected.windows.values()].some(({ call }) => reads(call))) continue;
    if (scope.namespace.ownsAny(read) || isVolatile(expression)) groups.add(expression);
  }
  return groups.assignments.length > 0 ? { groups: groups.assignments } : undefined;
}

export function readsOnlyGroups(column: Expression, grouping: Grouping | undefined): boolean {
  const key = expressionKey(column);
  return grouping?.groups.some(({ expression }) => expressionKey(expression) === key) ?? false;
}

/** The alias that `name` or `alias.name` may stand for. */
export function aliasNameOf(node: ast.Expression, scope: Scope): string | undefined {
  if (node.kind !== 'column' || node.path.length !== 2) return bareName(node);
  const [qualifier, name] = node.path;
  return sameName(qualifier, 'alias') && !scope.namespace.find(name, [qualifier], node) ? name : undefined;
}

class Groups {
  readonly assignments: Assignment[] = [];
  readonly #indexes = new Map<string, number>();

  add(expression: Expression): number {
    const key = expressionKey(expression);
    let index = this.#indexes.get(key);
    if (index === undefined) {
      index = this.assignments.push(assign(expression.kind === 'column' ? expression.name : 'group', expression)) - 1;
      this.#indexes.set(key, index);
    }
    return index;
  }
}

/** A number or an alias stands for a select item, but a column of the same name comes before an alias. */
function bindGroup(node: ast.Expression, items: readonly ast.Expression[], scope: Scope): Expression {
  if (node.kind === 'parameter')
    throw binderError('GROUP BY a parameter would group by a constant; name a column', node);
  const name = aliasNameOf(node, scope);
  const isColumn = name === undefined || (bareName(node) !== undefined && scope.namespace.find(name, undefined, node));
  const index = isColumn
    ? ordinalOf(node, items.length, 'GROUP BY')
    : items.findLastIndex(({ alias }) => sameName(name, alias));
  if (index === undefined || index < 0) return bindScalar(node, scope);
  return bindScalar(items[index], { ...scope, aliases: { items, defined: index } });
}

function setsOf(node: ast.GroupingItem, indexesOf: (node: ast.Expression) => number[]): GroupingSet[] {
  switch (node.kind) {
    case 'groupingSet':
      return [node.expressions.flatMap(indexesOf)];
    case 'groupingSets':
      return node.items.flatMap((item) => setsOf(item, indexesOf));
    case 'rollup': {
      const elements = node.elements.map((element) => element.flatMap(indexesOf));
      return [[], ...elements.map((_, i) => elements.slice(0, i + 1).flat())];
    }
    case 'cube':
      return product(node.elements.map((element) => [[], element.flatMap(indexesOf)]));
    default:
      return [indexesOf(node)];
  }
}

/** Every union of one set from each factor. */
function product(factors: readonly (readonly GroupingSet[])[]): GroupingSet[] {
  let sets: GroupingSet[] = [[]];
  for (const factor of factors) {
    if (sets.length * factor.length > MAX_SETS)
      throw binderError(`GROUP BY may have at most ${MAX_SETS} grouping sets`);
    sets = sets.flatMap((set) => factor.map((other) => [...new Set([...set, ...other])]));
  }
  return sets;
}
