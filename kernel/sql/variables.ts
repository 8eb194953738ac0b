import { SmewError } from '../../engine/errors/error.js';
import { locateError } from '../../engine/errors/locate.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import { isAsyncIterable, isIterable, rowsOfStream, UnreadStream } from '../../engine/host/iterable.js';
import type * as ast from '../../engine/sql/ast/index.js';
import type { Connection } from '../../relational-api/connection.js';
import { applyBindings } from '../../relational-api/query/bindings.js';
import { boundNode } from '../../relational-api/query/embed.js';
import { rewrite } from '../../relational-api/query/rewrite.js';
import type { Notebook } from '../cells/notebook.js';

/**
 * Puts the notebook's variables into a statement: as `$name`, and as the tables of a query. A relation thus keeps what
 * each name meant when it was made, and may take the name of one of its own inputs.
 */
export function bindVariables(notebook: Notebook, statement: ast.Statement, sql: string): ast.Statement {
  const { variables, db } = notebook;
  const valueOf = ({ name, offset }: ast.Parameter): unknown => {
    const found = variables.resolve(name);
    if (found !== undefined) return variables.get(found);
    const reason = /^\d+$/.test(name)
      ? 'A parameter in a notebook names a variable, as in $limit'
      : `There is no variable "${name}" for the parameter $${name}${didYouMean(name, variables.names())}`;
    throw locateError(new SmewError('InvalidInput', reason, { offset }), sql);
  };
  const bound = rewrite(statement, (node) => {
    if (node.kind === 'prepare') return node;
    return node.kind === 'parameter' ? { ...boundNode(valueOf(node)), alias: node.alias } : undefined;
  });
  if (statement.kind !== 'query') return bound;
  const tables = tableVariablesIn(notebook, statement).filter(([name]) => !isInCatalog(db, name));
  return tables.length === 0 ? bound : applyBindings(bound, Object.fromEntries(tables));
}

/** Reads the async iterables that a statement names, since the statement itself cannot wait. */
export async function readStreams(notebook: Notebook, statement: ast.Statement): Promise<void> {
  const { execution } = notebook;
  for (const [name, data] of tableVariablesIn(notebook, statement)) {
    if (isIterable(data) || !isAsyncIterable(data) || isInCatalog(notebook.db, name)) continue;
    try {
      rowsOfStream(data, name);
    } catch (error) {
      if (error instanceof UnreadStream)
        await error.read(async () => execution.isInterrupted || notebook.frontend.isInterrupting);
    }
  }
}

/** Whether a table, a view or a registered name hides the variable of this name. */
export function isInCatalog({ runner }: Connection, name: string): boolean {
  return runner.session.inspect(
    ({ resolver, facts }) => facts.registered.has(name.toLowerCase()) || resolver.find('table', [name]) !== undefined,
  );
}

function tableVariablesIn(notebook: Notebook, statement: ast.Statement): [name: string, data: object][] {
  const found = new Map<string, object>();
  rewrite(statement, (node) => {
    if (node.kind !== 'table' || node.name.length > 1) return;
    const data = notebook.tableVariable(node.name[0]);
    if (data) found.set(node.name[0], data);
  });
  return [...found];
}
