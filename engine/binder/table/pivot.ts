import { formatter } from '../../casts/format.js';
import { constant } from '../../plan/build.js';
import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import { visit } from '../../sql/walk.js';
import { binderError } from '../errors.js';
import { expressionsOfCall } from '../expression/aggregate.js';
import { bindAll, bindScalar } from '../expression/bind.js';
import { changeAggregate } from '../macro/expand.js';
import { columnName, uniqueNames } from '../names.js';
import type { NamedColumn } from '../namespace.js';
import { bindRelation } from '../query/bind.js';
import { bindSelectFrom } from '../query/select.js';
import { expandStars } from '../query/star.js';
import { columnsRead, hasSubquery } from '../references.js';
import { evaluateNow, runNow } from '../run.js';
import { Collected, detachedScope, innerScope, type BoundTable, type Relation, type Scope } from '../scope.js';
import { textSetting } from '../settings.js';
import { aliased, allOfNodes, callNode, castNode, pin, pinColumn, textNode } from '../syntax.js';
import { bindTable, tableOf } from './bind.js';

/** One column of the result for each aggregate: its name, and the conditions on the rows that it sums up. */
interface Cell {
  readonly name: string;
  readonly conditions: readonly ast.Expression[];
}

/** Becomes a grouped SELECT in which each aggregate is filtered to one combination of the pivot's values. */
export function bindPivot(node: ast.Pivot, outer: Scope): Relation {
  const source = bindTable(node.source, outer);
  const scope = innerScope(outer, source.namespace, 'ON clause of PIVOT');
  const written = node.aggregates.length > 0 || node.on.length === 0 ? node.aggregates : [callNode('count_star')];
  const aggregates = written.flatMap((each) => expandStars(each, scope));
  const keys = node.on.flatMap((column) => column.expressions);
  for (const key of keys) checkKey(key, scope);
  const groups: ast.Expression[] =
    node.groupBy?.map((name) => ({ kind: 'column', path: [name] })) ?? otherColumns([...keys, ...aggregates], scope);

  const limit = Number(textSetting(scope, 'pivot_limit'));
  const factors = node.on.map((column) => cellsOf(column, source, outer));
  if (factors.reduce((count, factor) => count * factor.length, 1) >= limit) {
    throw binderError(`This PIVOT would have ${limit} columns or more; raise the limit with SET pivot_limit`);
  }
  const values =
    factors.length === 0 ? aggregates : factors.reduce(product).flatMap((cell) => cellItems(cell, aggregates, scope));
  const groupBy = groups.length > 0 ? groups : undefined;
  const { plan, names } = bindSelectFrom({ kind: 'select', items: [...groups, ...values], groupBy }, source, outer);
  return { plan, names: uniqueNames(names) };
}

/** Raises an error for a PIVOT whose columns depend on the data, which a stored view or macro must not have. */
export function checkFixedColumns(root: ast.Query | ast.Expression): void {
  const table = (node: ast.TableExpression): void => {
    if (node.kind !== 'pivot' || node.on.every(({ entries, enumName }) => entries ?? enumName)) return;
    throw binderError('A PIVOT in a view or a macro must list its values, as in ON year IN (2020, 2021)', node);
  };
  visit(root, { table });
}

/** The source's columns that the expressions do not read. */
export function otherColumns(nodes: readonly ast.Expression[], outer: Scope): ast.Expression[] {
  const collected = new Collected();
  const bound = bindAll(nodes, { ...outer, collected, allowed: 'aggregates' });
  const read = columnsRead([...bound, ...[...collected.aggregates.values()].flatMap(expressionsOfCall)]);
  const isRead = (column: NamedColumn): boolean => [...columnsRead([column.expression])].some((id) => read.has(id));
  return outer.namespace.visible().flatMap((column) => (isRead(column) ? [] : pinColumn(column)));
}

function checkKey(node: ast.Expression, scope: Scope): void {
  const key = bindScalar(node, scope);
  if (hasSubquery(key)) throw binderError('PIVOT cannot be ON a subquery', node);
  if (columnsRead([key]).size === 0)
    throw binderError('PIVOT cannot be ON a constant; put a column name in double quotes', node);
}

function product(left: readonly Cell[], right: readonly Cell[]): Cell[] {
  return left.flatMap((a) =>
    right.map((b) => ({ name: `${a.name}_${b.name}`, conditions: [...a.conditions, ...b.conditions] })),
  );
}

function cellItems({ name, conditions }: Cell, aggregates: readonly ast.Expression[], scope: Scope): ast.Expression[] {
  const filtered = (call: ast.Call): ast.Call => ({
    ...call,
    filter: allOfNodes(conditions.concat(call.filter ?? [])),
  });
  return aggregates.map((written) => {
    const item = changeAggregate(written, filtered, { ...scope, allowed: 'aggregates', collected: new Collected() });
    if (!item) throw binderError('Each expression in the USING of PIVOT must hold exactly one aggregate', written);
    const suffix = aggregates.length > 1 || written.alias !== undefined ? `_${columnName(written)}` : '';
    return aliased(item, name + suffix);
  });
}

function cellsOf(column: ast.PivotColumn, source: BoundTable, outer: Scope): Cell[] {
  if (!column.entries) {
    const key = castNode(column.expressions[0], 'VARCHAR');
    return labelsOf(column, source, outer).map((name) => ({ name, conditions: [matches(key, textNode(name))] }));
  }
  const scope: Scope = { ...detachedScope(outer, 'IN list of PIVOT'), namesAreText: true, forbidsSubqueries: true };
  const { timeZone } = scope.context.session;
  const seen = new Set<string>();
  return column.entries.map(({ values, alias }) => {
    if (values.length !== column.expressions.length) {
      throw binderError(
        `Each entry of this PIVOT needs ${column.expressions.length} values, not ${values.length}`,
        values[0],
      );
    }
    const constants = bindAll(values, scope).map((each) => constant(each.type, evaluateNow(each, scope)));
    const texts = constants.map(({ type, value }) => (value === null ? 'NULL' : formatter(type, timeZone)(value)));
    if (seen.size === seen.add(JSON.stringify(texts)).size) {
      throw binderError(`The value "${texts.join(', ')}" is listed twice in this PIVOT`, values[0]);
    }
    const conditions = constants.map((value, i) => matches(column.expressions[i], pin(texts[i], value)));
    return { name: alias ?? texts.join('_'), conditions };
  });
}

function matches(left: ast.Expression, right: ast.Expression): ast.Expression {
  return { kind: 'comparison', operator: 'IS NOT DISTINCT FROM', left, right };
}

/** The values to pivot on, as text: an enum's labels, a query's rows, or the distinct values in the source. */
function labelsOf(
  { expressions, enumName, query }: ast.PivotColumn,
  source: BoundTable,
  scope: Scope,
): readonly string[] {
  if (enumName !== undefined) {
    const type = scope.context.resolveType({ kind: 'named', name: enumName });
    if (type.id !== 'ENUM') throw binderError(`PIVOT can take its values from an ENUM, which "${enumName}" is not`);
    return type.labels;
  }
  const from = query ? tableOf(bindRelation(query, scope), {}, { alias: 'pivot_values' }) : source;
  if (query && outputOf(from.plan).length !== 1)
    throw binderError('The query that gives the values of PIVOT must have one column');
  const items = [castNode(query ? { kind: 'positional', position: 1 } : expressions[0], 'VARCHAR')];
  const order = query ? {} : { distinct: true, orderBy: [{ expression: items[0] }] };
  const rows = runNow(
    bindSelectFrom({ kind: 'select', items, ...order }, from, scope).plan,
    scope,
    'The values of PIVOT',
  );
  return [...new Set(rows.flatMap(([label]) => (label === null ? [] : String(label))))];
}
