import { SmewError } from '../errors/error.js';
import { files } from '../platform/files.js';
import { BlockFile, ignoringFaults } from '../storage/file/block-file.js';
import { readReference, writeReference } from '../storage/file/block.js';
import { ByteReader, ByteWriter } from '../storage/file/bytes.js';
import { GroupStore } from '../storage/file/group-store.js';
import { lockFile } from '../storage/file/lock.js';
import { WriteAheadLog } from '../storage/file/log.js';
import { newPrologue, type Prologue, PROLOGUE_LENGTH, readPrologue, type Secret } from '../storage/file/prologue.js';
import type { SegmentCache } from '../storage/file/segment-cache.js';
import type { Spill } from '../storage/row-group.js';
import { TableData } from '../storage/table-data.js';
import { recordCommit, replayCommit } from './commit-record.js';
import type { SequenceEntry } from './entry.js';
import { type Change, emptySnapshot, Snapshot } from './snapshot.js';
import { restoreEntry, type StoredEntry, storeEntry } from './stored-entry.js';

export interface FileOptions extends Secret {
  readonly readOnly: boolean;
  readonly cache: SegmentCache;
  /** The size of the log at which a commit is followed by a checkpoint. */
  readonly logLimit: () => number;
}

/** What makes a database last: its file, its log and the lock on them. */
export class DatabaseFile {
  private constructor(
    readonly store: GroupStore,
    readonly log: WriteAheadLog,
    readonly options: Omit<FileOptions, keyof Secret>,
    readonly unlock: () => void,
  ) {}

  /** Opens a file, which is made if need be, and gives its last committed state. Opening never changes a file. */
  static open(path: string, options: FileOptions): { file: DatabaseFile; head: Snapshot } {
    const status = files.status(path);
    if (status?.isFolder) throw new SmewError('IO', `Cannot open "${path}": it is a folder`);
    if (!status && (options.readOnly || !files.status(path.replace(/[^/\\]*$/, '.')))) {
      const missing = options.readOnly
        ? 'it does not exist, and read-only mode cannot make it'
        : 'its folder does not exist';
      throw new SmewError('IO', `Cannot open "${path}": ${missing}`);
    }
    const unlock = lockFile(path, options.readOnly ? 'read' : 'write');
    let blocks: BlockFile | undefined;
    try {
      if (!options.readOnly && !files.status(path)?.size) createFile(path, options);
      const opened = openBlocks(path, options);
      const store = new GroupStore((blocks = opened.blocks), options.cache);
      let head = readCheckpoint(store);
      const log = new WriteAheadLog(`${path}.wal`, opened.prologue, blocks.generation);
      for (const record of log.replay()) head = replayCommit(new ByteReader(record), head);
      const { readOnly, cache, logLimit } = options;
      return { file: new DatabaseFile(store, log, { readOnly, cache, logLimit }, unlock), head };
    } catch (error) {
      blocks?.close();
      unlock();
      throw error;
    }
  }

  get blocks(): BlockFile {
    return this.store.blocks;
  }

  /** Fails unless `secret` would open this file. */
  checkSecret(secret: Secret): void {
    readPrologue(this.blocks.path, this.log.prologue.bytes, secret);
  }

  /** Puts a commit on disk, and gives the state to go on from. `mayMoveRows` is as for `checkpoint`. */
  commit(
    state: Snapshot,
    changes: readonly Change[],
    sequences: Iterable<SequenceEntry>,
    mayMoveRows: boolean,
  ): Snapshot {
    const record = recordCommit(changes, sequences, state);
    if (!record) return this.checkpoint(state, mayMoveRows);
    this.blocks.settleRoot();
    this.log.append(record);
    let head = state;
    // The commit is safe in the log, so it stands even if the checkpoint fails.
    if (this.log.length >= this.options.logLimit()) ignoringFaults(() => (head = this.checkpoint(state, mayMoveRows)));
    return head;
  }

  /** Writes what has changed and empties the log. Deleted rows go only if no transaction holds rows' positions. */
  checkpoint(state: Snapshot, mayMoveRows: boolean): Snapshot {
    const head = writeCheckpoint(this.store, state, mayMoveRows);
    this.log.restart(this.blocks.generation);
    return head;
  }

  close(): void {
    try {
      if (!this.options.readOnly) this.log.close();
      this.store.close();
      this.blocks.close();
    } finally {
      this.unlock();
    }
  }
}

function openBlocks(path: string, options: FileOptions): { blocks: BlockFile; prologue: Prologue } {
  const file = files.open(path, options.readOnly ? 'read' : 'update');
  try {
    const start = new Uint8Array(PROLOGUE_LENGTH);
    file.read(start, 0);
    const prologue = readPrologue(path, start, options);
    return { blocks: new BlockFile(path, file, prologue.encryption), prologue };
  } catch (error) {
    file.close();
    throw error;
  }
}

/** The file gets its name only once it is whole. */
function createFile(path: string, options: FileOptions): void {
  const prologue = newPrologue(path, options);
  const draft = `${path}.lock/new`;
  try {
    const file = files.open(draft, 'replace');
    const blocks = new BlockFile(path, file, prologue.encryption);
    try {
      file.write(prologue.bytes, 0);
      writeCheckpoint(new GroupStore(blocks, options.cache), emptySnapshot(), true);
    } finally {
      blocks.close();
    }
    files.rename(draft, path);
    files.syncEntry(path);
  } finally {
    ignoringFaults(() => files.remove(draft));
  }
}

/** The directory is the entries, and then for each table among them the blocks of its groups. */
function writeCheckpoint(store: GroupStore, state: Snapshot, mayMoveRows: boolean): Snapshot {
  const ids = state.catalog.ofKind('table').map(({ id }) => id);
  const spill: Spill = (segment) => store.spill(segment);
  const tables = ids.map((id) => (mayMoveRows ? state.data(id).compacted(spill) : state.data(id)).packed());
  store.checkpoint(
    tables.flatMap(({ groups }) => groups),
    (blockOf) => {
      const directory = new ByteWriter();
      directory.json(state.catalog.all().map(storeEntry));
      for (const { groups } of tables) {
        directory.count(groups.length);
        for (const group of groups) writeReference(directory, blockOf(group));
      }
      return directory;
    },
  );
  return ids.reduce((head, id, i) => head.withData(id, tables[i]), state);
}

function readCheckpoint(store: GroupStore): Snapshot {
  const { blocks } = store;
  const root = blocks.loadRoot();
  const directory = blocks.read(root);
  let state = new Snapshot();
  for (const entry of directory.json<StoredEntry[]>().map(restoreEntry)) {
    state = state.apply({ kind: 'put', entry });
    if (entry.kind !== 'table') continue;
    const { types } = state.data(entry.id);
    state = state.withData(
      entry.id,
      new TableData(
        types,
        directory.list(() => store.open(readReference(directory), types)),
      ),
    );
  }
  blocks.space.settle([root, ...store.liveBlocks], 0);
  return state;
}
