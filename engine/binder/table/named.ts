import { didYouMean } from '../../errors/suggest.js';
import { newColumn } from '../../plan/build.js';
import type { Assignment, Column } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import type { TableSource } from '../../vector/source.js';
import type { RelationEntry, TableColumn, TableEntry, ViewEntry } from '../context.js';
import { binderError, movedTo, standingError } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { castTo } from '../expression/coerce.js';
import { lastPart } from '../names.js';
import { namedColumn, Namespace, type TableName } from '../namespace.js';
import { extend } from '../plans.js';
import { bindRelation } from '../query/bind.js';
import { scanCommonTable } from '../query/common-tables.js';
import { detachedScope, type BoundTable, type Scope } from '../scope.js';
import { columnNames, tableName, tableOf } from './bind.js';
import { rememberDeclaration } from './describe.js';
import { bindTableFunction } from './function.js';

export function bindNamedTable(node: ast.NamedTable, scope: Scope): BoundTable {
  const name = lastPart(node.name);
  const common = scanCommonTable(node.name, scope);
  if (common) return tableOf(common, node, { alias: name });
  const entry = scope.context.findRelation(node.name);
  if (entry) return bindEntry(entry, node, entry.alias ?? name, scope);
  const known = [...scope.context.knownNames('relation')];
  for (let table = scope.commonTables; table; table = table.previous) known.push(table.name);
  throw standingError(
    'Catalog',
    `Table with name ${node.name.join('.')} does not exist${didYouMean(name, known)}`,
    node,
  );
}

export function bindEntry(entry: RelationEntry, node: ast.TableNode, alias: string, scope: Scope): BoundTable {
  if (entry.kind === 'call') {
    const { columnAliases, offset } = node;
    return bindTableFunction({ ...entry.call, alias: node.alias ?? alias, columnAliases, offset }, scope);
  }
  const name = { alias, schema: entry.schema, catalog: entry.catalog };
  return entry.kind === 'view' ? bindView(entry, node, name, scope) : bindScan(entry, node, name, scope);
}

export function bindScan(entry: TableEntry, node: ast.TableNode, name: TableName, scope: Scope): BoundTable {
  const declared = entry.columns ?? columnsOfSource(entry.source);
  const table = tableName(node, name);
  const visible = declared.flatMap((each) => (each.hidden ? [] : each.name));
  const names = columnNames(visible, node, table).values();
  const columns = declared.map((each) =>
    newColumn(each.hidden ? each.name : (names.next().value ?? each.name), each.type),
  );
  for (const [i, column] of columns.entries()) rememberDeclaration(column, declared[i]);
  const scan: Plan = {
    kind: 'scan',
    source: entry.source,
    columns: columns.filter((_, i) => typeof declared[i].from === 'number'),
    indexes: declared.map(({ from }) => from).filter((from) => typeof from === 'number'),
  };
  const plan =
    scan.columns.length === columns.length ? scan : extend(scan, virtualColumns(declared, columns, name, scope));
  return {
    plan,
    namespace: new Namespace(columns.map((column, i) => namedColumn(column.name, column, table, declared[i].hidden))),
  };
}

function columnsOfSource({ columns, hiddenColumns = 0 }: TableSource): TableColumn[] {
  return columns.map(({ name, type }, from) => ({ name, type, from, hidden: from >= columns.length - hiddenColumns }));
}

/** Virtual columns may use one another, as the items of a select list do through their aliases. */
function virtualColumns(
  declared: readonly TableColumn[],
  columns: readonly Column[],
  table: TableName,
  outer: Scope,
): Assignment[] {
  const stored = declared.flatMap(({ name, from }, i) =>
    typeof from === 'number' ? namedColumn(name, columns[i], table) : [],
  );
  const virtual = declared.flatMap(({ name, from }, i) =>
    typeof from === 'number' ? [] : { column: columns[i], name, from },
  );
  const items = virtual.map(({ name, from }) => ({ ...from, alias: name }));
  const types = new Map(items.map((item, i) => [item, virtual[i].column.type]));
  const scope = {
    ...detachedScope(outer, 'generated column'),
    namespace: new Namespace(stored),
    aliases: { items, types },
  };
  return virtual.map(({ column, from }) => ({
    column,
    expression: castTo(bindScalar(from, scope), column.type, scope),
  }));
}

/** A view sees neither the CTEs nor the columns of the query that reads it. */
function bindView(view: ViewEntry, node: ast.TableNode, name: TableName, outer: Scope): BoundTable {
  if (outer.expanding.includes(view.query))
    throw binderError(`View "${name.alias}" refers to itself without end`, node);
  const scope: Scope = {
    ...detachedScope(outer, 'view'),
    context: view.context ?? outer.context,
    commonTables: undefined,
    expanding: [...outer.expanding, view.query],
  };
  try {
    const { plan, names } = scope.statement.expansions.within(node, () => bindRelation(view.query, scope));
    return tableOf({ plan, names: names.map((each, i) => view.columnAliases?.[i] ?? each) }, node, name);
  } catch (error) {
    throw movedTo(error, node);
  }
}
