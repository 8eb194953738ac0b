import type { Arena } from '../../memory/arena.js';
import type { AggregateCall, Column } from '../../plan/expression.js';
import { type Batch, pickColumns } from '../../vector/batch.js';
import { RowStore, type StoreData } from '../exchange/row-store.js';
import type { StoredRows } from '../exchange/stored-rows.js';
import type { Thread } from '../runtime/thread.js';
import { Grouping, type PartialGrouping } from './grouping.js';

/** The work of one grouping set, as plain data. */
export interface GroupingShape {
  readonly layout: readonly Column[];
  /** Positions in `layout`. */
  readonly keys: readonly number[];
  readonly calls: readonly AggregateCall[];
  /** The result's: the keys of all the sets, the calls, and the set's index if it has one. */
  readonly columns: readonly Column[];
  /** For each key of the result, its place in `keys`, or -1. */
  readonly keyPlaces: readonly number[];
  readonly setIndex: number | undefined;
}

/** When a thread stops adding to its table, and where its later rows go. */
export interface Bounds {
  readonly mostGroups: number;
  readonly mostHashedGroups: number;
  readonly mostBytes: number;
  readonly overflow: StoreData;
}

/** What one thread has gathered. */
export interface Share {
  readonly groups: PartialGrouping;
  readonly rows: StoredRows | undefined;
}

/** With this many rows to a group, even a large table costs less than partitioning the rows. */
const ROWS_PER_GROUP = 8;

/** Groups rows until its table has grown too large for the cache or for memory, and then puts them aside in partitions. */
export class BoundedGrouping {
  readonly shape: GroupingShape;
  readonly bounds: Bounds | undefined;
  readonly grouping: Grouping;
  readonly #thread: Thread;
  readonly #arena: Arena;
  #overflow: RowStore | undefined;
  #rows = 0;

  constructor(shape: GroupingShape, bounds: Bounds | undefined, thread: Thread) {
    const { layout, keys, calls } = shape;
    this.shape = shape;
    this.bounds = bounds;
    this.#thread = thread;
    this.#arena = thread.holdings.newArena();
    const types = keys.map((key) => layout[key].type);
    this.grouping = new Grouping(types, calls, layout, thread.withAllocator(this.#arena));
  }

  get hasOverflowed(): boolean {
    return this.#overflow !== undefined;
  }

  consume(batch: Batch, position: number): void {
    if (!this.#overflow && this.bounds && this.#isFull(this.bounds))
      this.#overflow = new RowStore(this.bounds.overflow, this.#thread);
    if (this.#overflow) return this.#overflow.consume(batch, position);
    this.grouping.update(pickColumns(batch, this.shape.keys), batch);
    this.#rows += batch.count;
  }

  #isFull({ mostGroups, mostHashedGroups, mostBytes }: Bounds): boolean {
    const { groupCount, isHashed } = this.grouping;
    if (groupCount >= mostGroups || (this.#rows > 0 && this.#arena.bytes >= mostBytes)) return true;
    return isHashed && groupCount >= mostHashedGroups && this.#rows < ROWS_PER_GROUP * groupCount;
  }

  export(): Share {
    return { groups: this.grouping.export(), rows: this.#overflow?.export() };
  }
}
