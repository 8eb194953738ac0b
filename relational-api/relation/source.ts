import { SmewError } from '../../engine/errors/error.js';
import type { Session } from '../../engine/session/session.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { selectAll } from '../query/nodes.js';
import type { Script } from '../query/script.js';
import { Step, stepOf } from '../query/step.js';
import { qualifiedName, type TableName } from '../table-name.js';

export function tableStep(session: Session, name: TableName): Step {
  const parts = qualifiedName(name);
  return new Step(session, () => selectAll({ kind: 'table', name: parts }), { alias: parts.at(-1) });
}

/** The step for whatever `Connection.from` takes. */
export function dataStep(session: Session, data: unknown): Step {
  if (typeof data === 'string') return tableStep(session, data);
  const step = stepOf(data);
  if (step?.session === session) return step;
  return new Step(session, () => selectAll({ kind: 'hostTable', value: data }), { alias: step?.alias });
}

export function queryStep(session: Session, { sql, statements }: Script): Step {
  const query = statements.length === 1 ? queryOf(statements[0]) : undefined;
  if (query) return new Step(session, () => query, { sql });
  throw new SmewError('InvalidInput', 'sql takes one query, which runs when it is read. Use run for anything else');
}

function queryOf(statement: ast.Statement): ast.Query | undefined {
  if (statement.kind === 'call') return selectAll(statement.function);
  return statement.kind === 'query' ? statement.query : undefined;
}
