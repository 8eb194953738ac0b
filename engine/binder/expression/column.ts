import { didYouMean } from '../../errors/suggest.js';

import type { Expression } from '../../plan/expression.js';
import { isVolatile } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { VARCHAR } from '../../types/logical-type.js';
import { binderError, standingError } from '../errors.js';
import { columnName, lastPart, sameName } from '../names.js';
import type { NamedColumn } from '../namespace.js';
import { hasSubquery } from '../references.js';
import type { Scope } from '../scope.js';
import { callNode, isPinned } from '../syntax.js';
import { fieldOf } from './access.js';
import { bindScalar } from './bind.js';
import { castTo, literal } from './coerce.js';
import { applyFunction, builtin } from './function.js';

/** Names that call a function when no column has them. */
const VALUE_FUNCTIONS = new Map([
  ['current_catalog', 'current_catalog'],
  ['current_date', 'current_date'],
  ['current_role', 'current_role'],
  ['current_schema', 'current_schema'],
  ['current_time', 'get_current_time'],
  ['current_timestamp', 'get_current_timestamp'],
  ['current_user', 'current_user'],
  ['localtime', 'current_localtime'],
  ['localtimestamp', 'current_localtimestamp'],
  ['session_user', 'session_user'],
  ['user', 'user'],
]);

const MAX_QUALIFIERS = 3;

export function bindColumn(node: ast.ColumnReference, scope: Scope): Expression {
  const found = findColumn(node, scope);
  if (found) return found;
  const valueFunction = node.path.length === 1 && VALUE_FUNCTIONS.get(node.path[0].toLowerCase());
  if (valueFunction) return bindScalar(callNode(valueFunction), scope);
  if (scope.namesAreText) return literal({ type: VARCHAR, value: node.path.join('.') });
  throw standingError('Binder', describeUnknown(node.path, scope), node);
}

/** Looks outwards, level by level: lambda parameters, columns, whole rows, then the aliases of select items. */
export function findColumn(node: ast.ColumnReference, scope: Scope): Expression | undefined {
  if (isPinned(node)) return node.pinned(scope);
  const { path } = node;
  for (let level: Scope | undefined = scope; level; level = level.outer) {
    const parameter = level.lambdaParameters.findLast((each) => sameName(each.name, path[0]));
    const isTable = parameter && path.length > 1 && level.namespace.find(path[1], [path[0]], node);
    if (parameter && !isTable) return withFields(parameter, path.slice(1), scope);
    const column = findInTables(node, level);
    if (column && level.usage) level.usage.used = true;
    if (column && !(path.length === 1 && level.aliases?.hides?.(column))) return column;
    const found = findAlias(path, level) ?? column;
    if (found) return found;
  }
  return undefined;
}

export function bindPositional(node: ast.PositionalReference, scope: Scope): NamedColumn {
  const columns = scope.namespace.qualified.filter((column) => !column.hidden);
  if (node.position >= 1 && node.position <= columns.length) return columns[node.position - 1];
  throw binderError(`Positional reference #${node.position} is out of range: FROM has ${columns.length} columns`, node);
}

/** The name of the column that a select item gives. A table's column keeps the case that the table gives it. */
export function resultName(item: ast.Expression, bound: Expression, scope: Scope): string {
  if (item.alias !== undefined) return item.alias;
  if (item.kind === 'positional') return bindPositional(item, scope).name;
  const name = columnName(item);
  if (item.kind !== 'column') return name;
  const source = scope.namespace.qualified.find((column) => column.expression === bound);
  return source && sameName(name, source.name) ? source.name : name;
}

/** The longest qualifier that names a table wins; what follows the column's name are its fields. */
function findInTables(node: ast.ColumnReference, scope: Scope): Expression | undefined {
  const { path } = node;
  const { namespace } = scope;
  if (namespace.qualified.length === 0) return undefined;
  for (let length = Math.min(path.length - 1, MAX_QUALIFIERS); length >= 0; length--) {
    const column = namespace.find(path[length], length > 0 ? path.slice(0, length) : undefined, node);
    if (column) return withFields(column.expression, path.slice(length + 1), scope);
  }
  const row = namespace.visible(path);
  if (row.length === 0) return undefined;
  if (row.some((column) => column.tables[0] !== row[0].tables[0])) {
    throw binderError(`Ambiguous reference to table "${path.join('.')}": give the tables different aliases`, node);
  }
  const fields = row.map((column) => column.expression);
  const labels = row.map(({ name }) => ({ name, alias: name }));
  return applyFunction(builtin('struct_pack'), fields, scope, labels);
}

function findAlias(path: ast.QualifiedName, scope: Scope): Expression | undefined {
  const { aliases } = scope;
  if (!aliases) return undefined;
  const [name, ...fields] = path.length > 1 && sameName(path[0], 'alias') ? path.slice(1) : path;
  const { items, types, defined, entered = [] } = aliases;
  const index = items.findLastIndex(
    (item, i) => i < (defined ?? Infinity) && sameName(name, item.alias) && !entered.includes(item),
  );
  if (index < 0) return undefined;
  const inner =
    defined === undefined ? { items, types, entered: [...entered, items[index]] } : { items, defined: index };
  const bound = scope.statement.expansions.within(items[index], () =>
    bindScalar(items[index], { ...scope, aliases: inner, lambdaParameters: [] }),
  );
  if (defined !== undefined && (isVolatile(bound) || hasSubquery(bound))) {
    const cause = isVolatile(bound) ? 'has side effects' : 'has a subquery';
    throw binderError(`Alias "${name}" cannot be reused, since its expression ${cause}; compute it in a subquery`);
  }
  const type = types?.get(items[index]);
  return withFields(type ? castTo(bound, type, scope) : bound, fields, scope);
}

function withFields(operand: Expression, fields: readonly string[], scope: Scope): Expression {
  return fields.reduce((struct, field) => fieldOf(struct, field, scope), operand);
}

function describeUnknown(path: ast.QualifiedName, scope: Scope): string {
  const levels: Scope[] = [];
  for (let level: Scope | undefined = scope; level; level = level.outer) levels.push(level);
  const name = lastPart(path);
  if (path.length > 1) {
    const qualifier = path.slice(0, -1);
    const table = qualifier.join('.');
    const columns = levels.flatMap(({ namespace }) => namespace.visible(qualifier).map((column) => column.name));
    if (columns.length > 0)
      return `Table "${table}" does not have a column named "${name}"${didYouMean(name, columns)}`;
    const tables = levels.flatMap(({ namespace }) => namespace.aliases());
    return `Referenced table "${table}" not found${didYouMean(table, tables)}`;
  }
  const aliases = levels.flatMap((level) => level.aliases?.items.flatMap((item) => item.alias ?? []) ?? []);
  if (aliases.some((alias) => sameName(alias, name))) return `Column "${name}" cannot be used before it is defined`;
  const columns = levels.flatMap(({ namespace }) => namespace.visible().map((column) => column.name));
  const place = columns.length > 0 ? 'in FROM clause' : `in the ${scope.clause}, which reads no table`;
  return `Referenced column "${name}" not found ${place}${didYouMean(name, [...columns, ...aliases])}`;
}
