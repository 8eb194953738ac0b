import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError, placed } from '../errors.js';
import { uniqueNames } from '../names.js';
import { namedColumn, Namespace, type TableName } from '../namespace.js';
import { bindRelation } from '../query/bind.js';
import type { BoundTable, Relation, Scope } from '../scope.js';
import { bindDescribe, bindSummarize } from './describe.js';
import { bindTableFunction } from './function.js';
import { bindJoins } from './join.js';
import { bindEntry, bindNamedTable } from './named.js';
import { bindPivot } from './pivot.js';
import { applySample } from './sample.js';
import { bindUnpivot } from './unpivot.js';

export function bindTable(node: ast.TableExpression, scope: Scope): BoundTable {
  try {
    const table = bindUnsampled(node, scope);
    return node.sample ? { ...table, plan: applySample(table.plan, node.sample) } : table;
  } catch (error) {
    throw placed(error, node);
  }
}

/** A query's result as a table, under the node's aliases or else under `name`. */
export function tableOf({ plan, names }: Relation, node: ast.TableNode, name: TableName): BoundTable {
  const table = tableName(node, name);
  const columns = outputOf(plan);
  const named = columnNames(names, node, table).map((each, i) => namedColumn(each, columns[i], table));
  return { plan, namespace: new Namespace(named) };
}

/** An alias replaces the whole name, schema and catalog too. */
export function tableName({ alias }: ast.TableNode, name: TableName): TableName {
  return alias === undefined ? name : { alias };
}

export function columnNames(names: readonly string[], node: ast.TableNode, table: TableName): string[] {
  const { columnAliases = [] } = node;
  const isFunction = 'args' in node;
  if (!isFunction && columnAliases.length > names.length) {
    throw binderError(
      `Table "${table.alias}" has ${names.length} columns, but ${columnAliases.length} names are given`,
    );
  }
  return uniqueNames(names.map((name, i) => columnAliases[i] ?? name));
}

function bindUnsampled(node: ast.TableExpression, scope: Scope): BoundTable {
  switch (node.kind) {
    case 'table':
      return bindNamedTable(node, scope);
    case 'tableFunction':
      return bindTableFunction(node, scope);
    case 'hostTable':
      return bindEntry(scope.context.hostTable(node.value), node, node.alias ?? unnamed(scope), scope);
    case 'join':
      return bindJoins(node, scope);
    default:
      return tableOf(bindDerived(node, scope), node, { alias: node.alias ?? unnamed(scope) });
  }
}

function bindDerived(
  node: ast.SubqueryTable | ast.Pivot | ast.Unpivot | ast.Describe | ast.Show,
  scope: Scope,
): Relation {
  switch (node.kind) {
    case 'subquery':
      return bindRelation(node.query, scope);
    case 'pivot':
      return bindPivot(node, scope);
    case 'unpivot':
      return bindUnpivot(node, scope);
    case 'describe':
      return bindDescribe(node.query, scope);
    case 'summarize':
      return bindSummarize(node.query, scope);
    case 'show':
      return bindRelation(scope.context.show(node), { ...scope, commonTables: undefined });
  }
}

function unnamed(scope: Scope): string {
  const number = ++scope.unnamed.count;
  return number === 1 ? 'unnamed_subquery' : `unnamed_subquery${number}`;
}
