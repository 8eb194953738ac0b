import { Transaction } from '../../catalog/transaction.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { Attempt } from '../attempt.js';
import { revalidate } from '../changes/revalidate.js';
import type { SessionState } from '../state.js';

/** Runs BEGIN, COMMIT or ROLLBACK, and gives its warnings. */
export function controlTransaction(state: SessionState, { action, readOnly }: ast.TransactionControl): string[] {
  const open = state.transaction;
  if (action === 'begin') {
    if (open) {
      open.aborted = true;
      throw new SmewError('Transaction', 'Cannot start a transaction within a transaction. End this one with ROLLBACK');
    }
    const transaction = (state.transaction = new Transaction(readOnly ? 'readOnly' : 'readWrite'));
    if (state.settings.flag('immediate_transaction_mode')) for (const each of state.all()) transaction.read(each);
    return [];
  }
  if (!open)
    throw new SmewError(
      'Transaction',
      `Cannot ${action === 'commit' ? 'commit' : 'roll back'}: no transaction is active`,
    );
  state.transaction = undefined;
  try {
    if (action === 'rollback') return [];
    if (open.aborted) return ['An error had aborted the transaction, so COMMIT rolled it back'];
    commit(state, open);
    return [];
  } finally {
    open.end();
  }
}

export function commit(state: SessionState, transaction: Transaction): void {
  transaction.commit((database, before, after, changes) =>
    revalidate(new Attempt(state, transaction, {}), database, before, after, changes),
  );
}
