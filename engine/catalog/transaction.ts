import { SmewError } from '../errors/error.js';
import type { AttachedDatabase, Revalidation } from './database.js';
import type { Snapshot } from './snapshot.js';
import type { Workspace } from './workspace.js';

/**
 * `query` is the transaction of one statement that only reads, and `readOnly` one begun with READ ONLY.
 * Neither may write, though a query may draw from a sequence.
 */
export type TransactionMode = 'readWrite' | 'readOnly' | 'query';

/** Sees each database as it was when the transaction first touched it, and writes to at most one that is not `temp`. */
export class Transaction {
  /** In microseconds since 1970. */
  readonly startedAt = Date.now() * 1000;
  readonly #workspaces: Workspace[] = [];
  /** Set once an error has spoilt it, after which it can only be rolled back. */
  aborted = false;

  constructor(readonly mode: TransactionMode) {}

  workspace(database: AttachedDatabase): Workspace {
    for (const workspace of this.#workspaces) if (workspace.database === database) return workspace;
    const workspace = database.begin(this.mode === 'readWrite');
    this.#workspaces.push(workspace);
    return workspace;
  }

  read(database: AttachedDatabase): Snapshot {
    return this.workspace(database).state;
  }

  write(database: AttachedDatabase): Workspace {
    if (database.temporary) return this.workspace(database);
    const { name } = database;
    if (database.readOnly) {
      throw new SmewError('InvalidInput', `Cannot change database "${name}", which is attached in read-only mode`);
    }
    if (this.mode === 'readOnly') {
      throw new SmewError('Transaction', `Cannot change database "${name}" in a transaction begun with READ ONLY`);
    }
    const written = this.#workspaces.find((each) => each.changes.length > 0 && !each.database.temporary)?.database;
    if (written && written !== database) {
      throw new SmewError(
        'Transaction',
        `Cannot write to database "${name}" in a transaction that has changed "${written.name}": commit first`,
      );
    }
    return this.workspace(database);
  }

  hasChanged(database: AttachedDatabase): boolean {
    return this.#workspaces.some((workspace) => workspace.database === database && workspace.changes.length > 0);
  }

  /** Returns a function that undoes every change made from now on. */
  savepoint(): () => void {
    const undos = this.#workspaces.map((workspace) => workspace.savepoint());
    return () => {
      for (const undo of undos) undo();
      for (const workspace of this.#workspaces.slice(undos.length)) workspace.reset();
    };
  }

  /** Commits, or rolls back and throws. Either way the transaction is over. */
  commit(revalidation: (database: AttachedDatabase) => Revalidation): void {
    try {
      // The one lasting database goes first: if its commit fails, temporary tables must not change either.
      for (const temporary of [false, true]) {
        for (const workspace of this.#workspaces) {
          const { database } = workspace;
          if (database.temporary === temporary) database.commit(workspace, revalidation(database));
        }
      }
    } finally {
      this.end();
    }
  }

  /** Lets go of its snapshots and of whatever it has not committed. */
  end(): void {
    for (const workspace of this.#workspaces) workspace.database.release(workspace);
    this.#workspaces.length = 0;
  }
}
