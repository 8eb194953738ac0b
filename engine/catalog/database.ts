import { SmewError } from '../errors/error.js';
import { MAIN_SCHEMA, newEntryId } from './entry.js';
import { type Change, Snapshot } from './snapshot.js';
import { Workspace } from './workspace.js';

/** Checks the constraints again when a transaction's changes have been moved on top of what others committed. */
export type Revalidation = (database: AttachedDatabase, before: Snapshot, after: Snapshot, changes: readonly Change[]) => void;

export function emptySnapshot(): Snapshot {
  const entry = { kind: 'schema', id: newEntryId(), schema: '', name: MAIN_SCHEMA, dependencies: [] } as const;
  return new Snapshot().apply({ kind: 'put', entry });
}

/** One database, in memory or in a file: its latest committed snapshot and the transactions at work on it. */
export class AttachedDatabase {
  readonly id = newEntryId();
  readonly path: string | undefined;
  readonly cipher: string | undefined;
  head = emptySnapshot();
  #version = 0;
  #closed = false;
  readonly #open = new Set<Workspace>();
  /** Committed transactions that an open one began before, oldest first. */
  #history: Workspace[] = [];

  constructor(
    public name: string,
    readonly readOnly = false,
    readonly temporary = false,
  ) {}

  begin(mayWrite: boolean): Workspace {
    const workspace = new Workspace(this, this.head, this.#version, mayWrite);
    this.#open.add(workspace);
    return workspace;
  }

  /** The transactions with changes that the workspace does not see. */
  rivalsOf(workspace: Workspace): Workspace[] {
    const rivals = this.#history.filter((other) => (other.committedAs ?? 0) > workspace.version);
    for (const other of this.#open) if (other !== workspace && other.changes.length > 0 && other.committedAs === undefined) rivals.push(other);
    return rivals;
  }

  /** Publishes the workspace's changes, or fails and leaves the database as it was. */
  commit(workspace: Workspace, revalidate: Revalidation): void {
    if (workspace.changes.length === 0) return;
    if (this.#closed) throw new SmewError('Transaction', `Cannot commit: database "${this.name}" has been detached`);
    const { state, changes } = this.head === workspace.base ? workspace : workspace.rebase(this.head);
    if (workspace.version !== this.#version) revalidate(this, this.head, state, changes);
    this.head = state;
    workspace.committedAs = ++this.#version;
    this.#history.push(workspace);
  }

  /** Ends a workspace, committed or not. */
  release(workspace: Workspace): void {
    this.#open.delete(workspace);
    if (this.#history.length === 0) return;
    let oldest = Infinity;
    for (const other of this.#open) if (other.mayWrite) oldest = Math.min(oldest, other.version);
    this.#history = this.#history.filter((other) => (other.committedAs ?? 0) > oldest);
  }

  close(): void {
    this.#closed = true;
  }
}
