import type { AttachedDatabase } from '../../catalog/database.js';
import type { Change, RowChange, Snapshot } from '../../catalog/snapshot.js';
import { SmewError } from '../../errors/error.js';
import type { Attempt } from '../attempt.js';
import { TableRules } from './rules.js';

/** Checks keys again at commit, now that the rows of other transactions stand beside this one's. */
export function revalidate(
  attempt: Attempt,
  database: AttachedDatabase,
  before: Snapshot,
  after: Snapshot,
  changes: readonly Change[],
): void {
  // A reshaped table is this transaction's alone: any other writer has been refused.
  const reshaped = new Set(changes.flatMap((change) => (change.kind === 'reshape' ? [change.table] : [])));
  const rowChanges = changes.filter((change): change is RowChange => 'table' in change && !reshaped.has(change.table));
  for (const id of new Set(rowChanges.map((change) => change.table))) {
    const entry = after.catalog.byId(id);
    if (entry?.kind !== 'table') continue;
    try {
      const own = rowChanges.filter((change) => change.table === id);
      new TableRules(attempt, { database, entry }, after.catalog).checkChanges(before, after, own);
    } catch (cause) {
      if (!(cause instanceof SmewError) || cause.kind !== 'Constraint') throw cause;
      throw new SmewError('Transaction', `Cannot commit after another transaction's changes. ${cause.reason}`, {
        cause,
      });
    }
  }
}
