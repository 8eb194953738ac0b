import { SmewError } from '../errors/error.js';
import type { AttachedDatabase, Revalidation } from './database.js';
import type { Snapshot } from './snapshot.js';
import type { Workspace } from './workspace.js';

/**
 * `query` is the transaction of one statement that only reads, and `readOnly` one begun with READ ONLY.
 * Neither may write, though a query may draw from a sequence.
 */
export type TransactionMode = 'readWrite' | 'readOnly' | 'query';

let lastId = 0;

/** Sees each database as it was when the transaction first touched it, and writes to at most one that is not `temp`. */
export class Transaction {
  readonly id = ++lastId;
  /** In microseconds since 1970. */
  readonly startedAt = Date.now() * 1000;
  readonly #workspaces: Workspace[] = [];
  #holders = 1;
  #rollbackActions: (() => void)[] = [];
  readonly #releaseActions: (() => void)[] = [];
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

  /** The workspace in which to draw from a sequence, which a read-only database or transaction forbids. */
  draw(database: AttachedDatabase): Workspace {
    if (database.temporary) return this.workspace(database);
    const { name } = database;
    if (database.readOnly) {
      throw new SmewError('InvalidInput', `Cannot change database "${name}", which is attached in read-only mode`);
    }
    if (this.mode === 'readOnly') {
      throw new SmewError('Transaction', `Cannot change database "${name}" in a transaction begun with READ ONLY`);
    }
    return this.workspace(database);
  }

  write(database: AttachedDatabase): Workspace {
    const workspace = this.draw(database);
    const written = this.#workspaces.find((each) => each.changes.length > 0 && !each.database.temporary)?.database;
    if (written && written !== database && !database.temporary) {
      throw new SmewError(
        'Transaction',
        `Cannot write to database "${database.name}" in a transaction that has changed "${written.name}": commit first`,
      );
    }
    return workspace;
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

  /** Publishes its changes, or throws and publishes none. Either way `end` must follow. */
  commit(revalidate: Revalidation): void {
    // The one lasting database goes first: if its commit fails, temporary tables must not change either.
    for (const workspace of this.#workspaces)
      if (!workspace.database.temporary) workspace.database.commit(workspace, revalidate);
    for (const workspace of this.#workspaces)
      if (workspace.database.temporary) workspace.database.commit(workspace, revalidate);
    this.#rollbackActions = [];
  }

  /** Registers how to undo something that no snapshot holds, should the transaction end without a commit. */
  onRollback(action: () => void): void {
    this.#rollbackActions.push(action);
  }

  /** Registers something to do once nothing reads its snapshots any more. */
  onRelease(action: () => void): void {
    this.#releaseActions.push(action);
  }

  /** Drops what it has not committed. Its snapshots stay readable for as long as something holds them. */
  end(): void {
    for (const workspace of this.#workspaces) workspace.end();
    for (const action of this.#rollbackActions) action();
    this.#release();
  }

  /** Keeps the snapshots readable past `end`, until the function that it returns is called. */
  hold(): () => void {
    this.#holders++;
    return () => this.#release();
  }

  #release(): void {
    if (--this.#holders > 0) return;
    for (const workspace of this.#workspaces) workspace.database.release(workspace);
    for (const action of this.#releaseActions) action();
  }
}
