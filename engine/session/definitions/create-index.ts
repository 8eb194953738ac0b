import type { IndexEntry } from '../../catalog/entry.js';
import { SmewError } from '../../errors/error.js';
import { isVolatile } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { printExpression } from '../../sql/print.js';
import type { Attempt } from '../attempt.js';
import { TableRules } from '../changes/rules.js';
import { CREATED } from '../planned.js';
import type { Rows } from '../request.js';
import { unqualified } from './columns.js';
import { checkKeyType } from './constraints.js';
import { Creation } from './place.js';
import { checkStorable } from './storable.js';

export function createIndex(statement: ast.CreateIndex, attempt: Attempt): Rows {
  const { method = 'art', offset } = statement;
  const fail = (reason: string): never => {
    throw new SmewError('Binder', reason, { offset });
  };
  const located = attempt.resolver.get('table', statement.table, offset);
  const { database, entry: table } = located;
  const creation = new Creation('index', statement, attempt, { database, schema: table.schema });
  if (creation.isNeedless) return CREATED;
  if (method.toLowerCase() !== 'art') fail(`There is no index type named "${method}". Leave out USING`);
  if (statement.options?.length) fail(`An index has no option named "${statement.options[0].name}"`);

  const { state } = creation.workspace;
  const rules = new TableRules(attempt, located, state.catalog);
  const keys = statement.keys.map(({ expression }) => unqualified(expression, table));
  for (const key of keys) checkStorable(key, database);
  const parts = keys.map((key) => rules.binder.bind(key, 'index expressions'));
  parts.forEach(({ bound, reads }, i) => {
    checkKeyType(printExpression(keys[i]), bound.type);
    if (isVolatile(bound)) fail('An index cannot hold a function whose result varies');
    if (reads.some((column) => table.columns[column].generated)) fail('An index cannot hold a generated column');
  });
  if (parts.every(({ reads }) => reads.length === 0)) fail('An index must use a column of its table');

  const unique = statement.unique === true;
  const entry: IndexEntry = {
    kind: 'index',
    ...creation.base([located, ...attempt.used]),
    table: table.id,
    unique,
    keys,
  };
  if (unique) rules.checkUnique(state.data(table.id), 0, rules.keyOfIndex(entry));
  creation.add(entry, unique ? table.id : undefined);
  return CREATED;
}
