import { bindQuery } from '../../binder/index.js';
import { SmewError } from '../../errors/error.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import type { Attempt } from '../attempt.js';
import type { Planned } from '../planned.js';
import { selectAll } from '../statements/query.js';
import { columnIndexes, Target } from './target.js';
import { planUpsert } from './upsert.js';

const ONE_EMPTY_ROW: Plan = { kind: 'values', columns: [], rows: [[]] };

export function planInsert(statement: ast.Insert, attempt: Attempt): Planned {
  const target = new Target(statement, attempt);
  const { plan: source, columns } = bindSource(statement, target);
  const plan = target.wholeRows(source, columns);
  if (statement.onConflict) return planUpsert(statement.onConflict, target, plan, columns);
  return {
    plans: [plan],
    *run() {
      yield* target.writer.load(plan);
      return yield* target.finish();
    },
  };
}

/** The rows to insert, and the table's column for each of theirs. */
function bindSource(statement: ast.Insert, target: Target): { plan: Plan; columns: number[] } {
  const { table, attempt } = target;
  const { source, byName, offset } = statement;
  if (statement.columns && (byName || !source)) {
    throw new SmewError('Binder', `A column list cannot go with ${source ? 'BY NAME' : 'DEFAULT VALUES'}`, { offset });
  }
  if (!source) return { plan: ONE_EMPTY_ROW, columns: [] };
  const query = withClause(source, statement.with);
  if (byName) {
    if (source.kind === 'values')
      throw new SmewError('Binder', 'INSERT BY NAME needs a SELECT with named columns', { offset });
    const { plan, names } = bindQuery(query, attempt.names);
    return { plan, columns: columnIndexes(table, names, 'insert into') };
  }
  const columns = statement.columns
    ? columnIndexes(table, statement.columns, 'insert into')
    : target.insertableColumns();
  const checkCount = (count: number): void => {
    if (count === columns.length) return;
    const wanted = statement.columns ? 'The column list has' : `Table "${table.name}" has`;
    throw new SmewError('Binder', `${wanted} ${columns.length} columns, but ${count} values were supplied`, { offset });
  };
  if (source.kind === 'values') checkCount(source.rows[0].length);
  const targets = columns.map((column) => {
    const { type, default: fallback } = table.columns[column];
    return { type, default: fallback, context: fallback && target.writer.rules.binder.names };
  });
  const { plan, names } = bindQuery(query, attempt.names, targets);
  checkCount(names.length);
  return { plan, columns };
}

function withClause(query: ast.Query, clause: ast.WithClause | undefined): ast.Query {
  if (!clause) return query;
  return { ...(query.with ? selectAll({ kind: 'subquery', query }) : query), with: clause };
}
