import { notImplemented, SmewError } from '../../errors/error.js';
import { newColumn, newId } from '../../plan/build.js';
import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { castTo, withoutNullType } from '../expression/coerce.js';
import { lastPart, repeatedName, sameName, uniqueNames } from '../names.js';
import { copyOf, project } from '../plans.js';
import { withCommonTables } from '../run.js';
import type { CommonTable, Relation, Scope } from '../scope.js';
import { textSetting } from '../settings.js';
import { bindRelation } from './bind.js';
import { finishRelation } from './order.js';
import { checkWidths, combine } from './set-operation.js';

export function bindWith(clause: ast.WithClause, outer: Scope, bindBody: (scope: Scope) => Relation): Relation {
  const repeated = repeatedName(clause.tables.map((table) => table.name));
  if (repeated)
    throw binderError(
      `Duplicate CTE name "${repeated}"`,
      clause.tables.findLast(({ name }) => name === repeated),
    );
  let scope = outer;
  for (const node of clause.tables) {
    const definition = define(node, clause.recursive === true, scope);
    const { name, materialized } = node;
    scope = {
      ...scope,
      commonTables: { id: newId(), name, previous: scope.commonTables, definition, materialized, used: false },
    };
  }
  const body = bindBody(scope);
  return { ...body, plan: withCommonTables(body.plan, scope.commonTables, outer.commonTables) };
}

/** Reads the CTE of this name, if one is in view. `recurring.name` reads all that a recursion has found so far. */
export function scanCommonTable(name: ast.QualifiedName, scope: Scope): Relation | undefined {
  const recurring = name.length === 2 && sameName(name[0], 'recurring');
  if (name.length !== 1 && !recurring) return undefined;
  let table = scope.commonTables;
  while (table && !sameName(lastPart(name), table.name)) table = table.previous;
  if (!table || (recurring && !table.recursing)) return undefined;
  const { definition } = table;
  if (definition instanceof Error) throw definition;
  table.used = true;
  const columns = outputOf(definition.plan).map(copyOf);
  const indexes = columns.map((_, i) => i);
  return { plan: { kind: 'cteScan', cte: table.id, columns, indexes, recurring }, names: definition.names };
}

function define(node: ast.CommonTable, recursive: boolean, scope: Scope): Relation | Error {
  const { query } = node;
  try {
    if (!recursive || query.kind !== 'setOperation' || query.operator !== 'union' || query.byName) {
      return renamed(bindRelation(query, scope), node);
    }
    if (!query.with) return bindRecursive(node, query, scope);
    return bindWith(query.with, scope, (inner) => bindRecursive(node, query, inner));
  } catch (error) {
    if (error instanceof SmewError) return error;
    throw error;
  }
}

function renamed({ plan, names }: Relation, { columnAliases }: ast.CommonTable): Relation {
  return { plan, names: uniqueNames(names.map((name, i) => columnAliases?.[i] ?? name)) };
}

/** The last operand of the union is the step, and those before it are the anchor, which decides the types. */
function bindRecursive(node: ast.CommonTable, query: ast.SetOperation, scope: Scope): Relation {
  const starts = query.operands.slice(0, -1).map((operand) => bindRelation(operand, scope));
  const start = starts.length === 1 ? starts[0] : combine(query, starts, scope);
  const { names } = renamed(start, node);
  const typed = outputOf(start.plan).map((column) => castTo(column, withoutNullType(column.type), scope));
  const anchor = { plan: project(start.plan, typed, names), names };
  const self: CommonTable = {
    id: newId(),
    name: node.name,
    previous: scope.commonTables,
    definition: anchor,
    recursing: true,
    used: false,
  };
  const step = bindRelation(query.operands[starts.length], { ...scope, commonTables: self });
  if (!self.used && !node.usingKey)
    return renamed(finishRelation(combine(query, [...starts, step], scope), query, scope), node);
  if (query.orderBy?.length || query.limit) {
    throw binderError('A recursive query cannot have ORDER BY, LIMIT or OFFSET; put them where the CTE is read', node);
  }
  checkWidths([anchor, step], query);
  if (node.usingKey && !query.all && textSetting(scope, 'deprecated_using_key_syntax') === 'default') {
    scope.context.session.warn('UNION under USING KEY is deprecated; write UNION ALL, which means the same there');
  }
  const columns = typed.map(({ type }, i) => newColumn(names[i], type));
  const converted = outputOf(step.plan).map((column, i) => castTo(column, columns[i].type, scope));
  const key = node.usingKey && [...new Set(node.usingKey.map((each) => keyPosition(each, names)))];
  const parts = { anchor: anchor.plan, step: project(step.plan, converted, names), columns, key };
  return { plan: { kind: 'recursive', cte: self.id, name: node.name, distinct: !query.all, ...parts }, names };
}

function keyPosition(node: ast.Expression, names: readonly string[]): number {
  if (node.kind !== 'column') throw notImplemented('Anything but a column name in USING KEY', node.offset);
  const position = names.findIndex((name) => sameName(name, lastPart(node.path)));
  if (position < 0)
    throw binderError(`USING KEY names "${lastPart(node.path)}", which is not a column of the CTE`, node);
  return position;
}
