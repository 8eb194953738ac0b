import { SmewError } from '../errors/error.js';
import { openNameless } from '../execution/runtime/temporary-file.js';
import { randomBytes } from '../platform/crypto.js';
import { BlockFile, ignoringFaults } from '../storage/file/block-file.js';
import { GroupStore } from '../storage/file/group-store.js';
import type { SegmentCache } from '../storage/file/segment-cache.js';
import { homeOf } from '../storage/file/stored-segment.js';
import { ROW_GROUP_SIZE, type Spill } from '../storage/row-group.js';
import type { PackedSegment } from '../storage/segment.js';
import type { TableData } from '../storage/table-data.js';
import { sizeOfVector } from '../vector/size.js';
import { MOST_LOGGED_VALUES, weightOf } from './commit-record.js';
import type { Change, Snapshot } from './snapshot.js';

/** What the tables of an instance's databases in memory may take, and do take, between them. */
export interface TableMemory {
  used: number;
  readonly cache: SegmentCache;
  limit(): number;
  /** Where the rest goes; '' for nowhere. */
  folder(): string;
}

/** A commit counts as so many values besides its own, since a few values may be long. */
const COMMIT_WEIGHT = 200;

/** Keeps a database that has no file within its share of memory, by moving row groups to a nameless, encrypted one. */
export class Overflow {
  #store: GroupStore | undefined;
  /** This database's part of `memory.used`. */
  #held = 0;
  /** The weight of the commits since that was last worked out. */
  #unweighed = 0;
  #newest = 0;

  constructor(readonly memory: TableMemory) {}

  /** The bytes by which the tables of a snapshot may still grow. */
  roomIn(state: Snapshot): number {
    return this.memory.limit() - (this.memory.used - this.#held) - residentSize(state);
  }

  /** The file, which stays open for as long as it has blocks; nothing where none can be made. */
  open(): GroupStore | undefined {
    const folder = this.memory.folder();
    if (this.#store || folder === '') return this.#store;
    try {
      const blocks = new BlockFile(`a temporary file in ${folder}`, openNameless(folder), {
        cipher: 'GCM',
        key: randomBytes(32),
      });
      blocks.newest = this.#newest;
      return (this.#store = new GroupStore(blocks, this.memory.cache));
    } catch (error) {
      if (error instanceof SmewError) return undefined;
      throw error;
    }
  }

  /** Where the new segments of a large change should go, once memory has run short. */
  spillFor(state: Snapshot): Spill | undefined {
    const isShort = this.#store?.blocks.space.isEmpty === false || this.roomIn(state) < 0;
    const store = isShort ? this.open() : undefined;
    return store && ((segment) => store.spill(segment));
  }

  /** Notes the number of the newest transaction. */
  begin(newest: number): void {
    this.#newest = newest;
    if (this.#store) this.#store.blocks.newest = newest;
  }

  /** Gives the state to go on from after a commit. Deleted rows go only if no transaction holds rows' positions. */
  commit(state: Snapshot, changes: readonly Change[], mayMoveRows: boolean): Snapshot {
    let head = state;
    ignoringFaults(() => (head = mayMoveRows ? this.#withoutWaste(state, changes) : state));
    this.#unweighed += changes.reduce((sum, change) => sum + weightOf(change), COMMIT_WEIGHT);
    const frees = head !== state || changes.some(({ kind }) => kind === 'drop' || kind === 'reshape');
    if (!frees && this.#unweighed <= MOST_LOGGED_VALUES) return head;
    ignoringFaults(() => (head = this.#withinLimit(head)));
    this.#store?.keepOnly(
      head.tables.values().flatMap((data) => basesOf(data).flatMap((segment) => homeOf(segment)?.block ?? [])),
    );
    this.#hold(residentSize(head));
    return head;
  }

  /** Frees the blocks that no transaction from number `oldest` on can read. */
  sweep(oldest: number): void {
    this.#store?.blocks.sweep(oldest);
    if (this.#store?.blocks.space.isEmpty) this.#closeFile();
  }

  close(): void {
    this.#hold(0);
    this.#closeFile();
  }

  /** There are no checkpoints, so a commit drops deleted rows once they outnumber the others. */
  #withoutWaste(state: Snapshot, changes: readonly Change[]): Snapshot {
    let tidy = state;
    for (const change of changes) {
      const data = change.kind === 'delete' ? tidy.findData(change.table) : undefined;
      if (change.kind !== 'delete' || !data || data.length - data.liveCount <= Math.max(data.liveCount, ROW_GROUP_SIZE))
        continue;
      tidy = tidy.withData(change.table, data.compacted(this.spillFor(tidy)));
    }
    return tidy;
  }

  /** The largest tables go first. Each keeps its last group, which may still grow. */
  #withinLimit(state: Snapshot): Snapshot {
    if (this.roomIn(state) >= 0) return state;
    const ids = state.catalog.ofKind('table').map(({ id }) => id);
    let lighter = state;
    for (const id of ids.sort((a, b) => tableSize(state.data(b)) - tableSize(state.data(a)))) {
      const spill = this.roomIn(lighter) < 0 && this.spillFor(lighter);
      if (!spill) break;
      const data = lighter.data(id);
      lighter = lighter.withData(id, data.spilled(spill, data.length - 1));
    }
    return lighter;
  }

  #hold(bytes: number): void {
    this.memory.used += bytes - this.#held;
    this.#held = bytes;
    this.#unweighed = 0;
  }

  #closeFile(): void {
    this.#store?.close();
    this.#store?.blocks.close();
    this.#store = undefined;
  }
}

function basesOf({ groups }: TableData): PackedSegment[] {
  return groups.flatMap(({ segments }) => segments.flatMap(({ basis }) => basis ?? []));
}

const tableSizes = new WeakMap<TableData, number>();

function tableSize(data: TableData): number {
  const size =
    tableSizes.get(data) ?? basesOf(data).reduce((sum, each) => sum + (each.home ? 0 : sizeOfVector(each.vector())), 0);
  tableSizes.set(data, size);
  return size;
}

function residentSize({ tables }: Snapshot): number {
  return tables.values().reduce((sum, data) => sum + tableSize(data), 0);
}
