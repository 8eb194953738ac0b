import { SmewError } from '../errors/error.js';
import { ignoringFaults } from '../storage/file/block-file.js';
import { DatabaseFile, type FileOptions } from './database-file.js';
import { newEntryId } from './entry.js';
import { Overflow, type TableMemory } from './overflow.js';
import { type Change, emptySnapshot, type Snapshot } from './snapshot.js';
import { Workspace } from './workspace.js';

/** Checks the constraints again when a transaction's changes have been moved on top of what others committed. */
export type Revalidation = (
  database: AttachedDatabase,
  before: Snapshot,
  after: Snapshot,
  changes: readonly Change[],
) => void;

/** One database, in memory or in a file: its latest committed snapshot and the transactions at work on it. */
export class AttachedDatabase {
  readonly id = newEntryId();
  /** The catalog functions leave it out. */
  hidden = false;
  /** The options of ATTACH that change nothing here, to be listed. */
  hints: readonly (readonly [name: string, value: string])[] = [];
  #version = 0;
  #closed = false;
  #begunCount = 0;
  /** Each with its number, oldest first. */
  readonly #open = new Map<Workspace, number>();
  /** Committed transactions that an open one began before, oldest first. */
  #history: Workspace[] = [];

  readonly file: DatabaseFile | undefined;
  readonly overflow: Overflow | undefined;

  private constructor(
    public name: string,
    readonly readOnly: boolean,
    readonly temporary: boolean,
    public head: Snapshot,
    backing: DatabaseFile | Overflow,
    /** The file's name as the user gave it. */
    readonly path?: string,
  ) {
    if (backing instanceof Overflow) this.overflow = backing;
    else this.file = backing;
  }

  static open(name: string, path: string, canonicalPath: string, options: FileOptions): AttachedDatabase {
    const { file, head } = DatabaseFile.open(canonicalPath, options);
    return new AttachedDatabase(name, options.readOnly, false, head, file, path);
  }

  static inMemory(name: string, memory: TableMemory, temporary = false): AttachedDatabase {
    return new AttachedDatabase(name, false, temporary, emptySnapshot(), new Overflow(memory));
  }

  get cipher(): string | undefined {
    return this.file?.blocks.source.encryption?.cipher;
  }

  begin(mayWrite: boolean): Workspace {
    const workspace = new Workspace(this, this.head, this.#version, mayWrite);
    this.#open.set(workspace, ++this.#begunCount);
    if (this.file) this.file.blocks.newest = this.#begunCount;
    this.overflow?.begin(this.#begunCount);
    return workspace;
  }

  /** The transactions with changes that the workspace does not see. */
  rivalsOf(workspace: Workspace): Workspace[] {
    const rivals = this.#history.filter((other) => (other.committedAs ?? 0) > workspace.version);
    for (const other of this.#open.keys()) {
      if (other !== workspace && other.changes.length > 0 && other.committedAs === undefined) rivals.push(other);
    }
    return rivals;
  }

  /** Publishes the workspace's changes, or fails and leaves the database as it was. */
  commit(workspace: Workspace, revalidate: Revalidation): void {
    const { file } = this;
    if (workspace.changes.length === 0 && (!file || workspace.sequences.size === 0)) return;
    if (this.#closed) throw new SmewError('Transaction', `Cannot commit: database "${this.name}" has been detached`);
    if (file && workspace.changes.length > 0 && (this.#open.get(workspace) ?? Infinity) <= file.blocks.newestSuspect) {
      throw new SmewError(
        'IO',
        `Cannot commit: a write to "${this.path}" failed while this transaction was open. Run it again`,
      );
    }
    const { state, changes } = this.head === workspace.base ? workspace : workspace.rebase(this.head);
    if (workspace.version !== this.#version) revalidate(this, this.head, state, changes);
    const isAlone = !this.#hasWriterBesides(workspace);
    this.head =
      file?.commit(state, changes, workspace.sequences, isAlone) ??
      this.overflow?.commit(state, changes, isAlone) ??
      state;
    workspace.committedAs = ++this.#version;
    if (!isAlone) this.#history.push(workspace);
  }

  /** Ends a workspace, committed or not. */
  release(workspace: Workspace): void {
    this.#open.delete(workspace);
    if (!this.readOnly) this.#sweep();
    if (this.#history.length === 0) return;
    let oldest = Infinity;
    for (const other of this.#open.keys()) if (other.mayWrite) oldest = Math.min(oldest, other.version);
    this.#history = this.#history.filter((other) => (other.committedAs ?? 0) > oldest);
  }

  checkpoint(): void {
    if (!this.file || this.readOnly) return;
    try {
      this.head = this.file.checkpoint(this.head, !this.#hasWriterBesides());
    } finally {
      this.#sweep();
    }
  }

  /** A last checkpoint that fails loses nothing, since the log stays. */
  close(withCheckpoint = false): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#open.clear();
    try {
      if (withCheckpoint && this.file?.log.length) ignoringFaults(() => this.checkpoint());
    } finally {
      this.file?.close();
      this.overflow?.close();
    }
  }

  #sweep(): void {
    (this.file?.blocks ?? this.overflow)?.sweep(this.#open.values().next().value ?? Infinity);
  }

  #hasWriterBesides(workspace?: Workspace): boolean {
    for (const other of this.#open.keys()) if (other !== workspace && other.mayWrite) return true;
    return false;
  }
}
