import type * as ast from '../engine/sql/ast/index.js';
import type { Runner } from './runner.js';

/** Commits once `work` has returned, or its promise has resolved, and rolls back if it throws or rejects. */
export function inTransaction<Returned>(runner: Runner, work: () => Returned): Returned {
  const control = (action: ast.TransactionControl['action']): unknown => runner.run({ kind: 'transaction', action });
  const rollBack = (error: unknown): never => {
    if (!runner.session.closed && runner.session.inTransaction) control('rollback');
    throw error;
  };
  const commit = <Value>(value: Value): Value => {
    try {
      // COMMIT quietly rolls back a transaction that an error has aborted, where any query says so.
      runner.run({ kind: 'query', query: { kind: 'select', items: [{ kind: 'null' }] } });
      control('commit');
      return value;
    } catch (error) {
      return rollBack(error);
    }
  };

  control('begin');
  let returned: Returned;
  try {
    returned = work();
  } catch (error) {
    return rollBack(error);
  }
  const isPromise = typeof (returned as PromiseLike<unknown> | undefined)?.then === 'function';
  return isPromise ? (Promise.resolve(returned).then(commit, rollBack) as Returned) : commit(returned);
}
