import { IDS, type KeyTableState, laneSlot } from '../../compile/key-lookup.js';
import { slotArray, STAGE_ROWS } from '../../compile/stage.js';
import { Scratch } from '../../memory/scratch.js';
import type { LogicalType } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';
import { type Batch, batchesOf } from '../../vector/batch.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import { textCoder } from '../../vector/text-dictionary.js';
import type { Chunk, Vector } from '../../vector/vector.js';
import type { Task, Thread } from '../runtime/thread.js';
import { ABSENT_KEY, type Domain, NULL_KEY } from './domain.js';
import { EntryIds } from './entry-ids.js';
import { KeyTable, type StagedKeys } from './key-table.js';
import { TextDomain } from './text-domain.js';
import { ValueDomain } from './value-domain.js';

/** A `KeySet` as plain data, for other threads to look rows up in. */
export interface KeySetState {
  readonly table: KeyTableState;
  readonly domains: readonly (ByteSetState | undefined)[];
}

/**
 * The distinct rows of some columns, numbered from 0 in order of arrival: the heart of grouping, DISTINCT and joins.
 * Each column's values become numbers, so one kind of table serves every type. The ids that its methods return are
 * valid until the next call.
 */
export class KeySet {
  readonly #domains: Domain[];
  readonly #thread: Thread;
  readonly #table: KeyTable;
  readonly #withDictionaries = textCoder();
  readonly #entryIds = new EntryIds();
  readonly #ids: Scratch<Int32Array>;

  constructor(types: readonly LogicalType[], thread: Thread, state?: KeySetState) {
    const { allocator } = thread;
    this.#domains = types.map(
      (type, i) =>
        new (representationOf(type) === 'string' ? TextDomain : ValueDomain)(type, allocator, state?.domains[i]),
    );
    this.#thread = thread;
    this.#table = new KeyTable(types.length, thread, state?.table);
    this.#ids = new Scratch(Int32Array, allocator);
  }

  get size(): number {
    return this.#table.state.size;
  }

  /** Most keys are hashed, or are text, and so do not index an array by their own value. */
  get isHashed(): boolean {
    const { hashed, size } = this.#table.state;
    return hashed > size / 2 || this.#domains[0] instanceof TextDomain;
  }

  /**
   * Adds all of a chunk's rows to an empty set that will only be searched. Returns each row's id, or nothing if every
   * row is its own id.
   */
  *index(chunk: Chunk): Task<Int32Array | undefined> {
    const { count, vectors } = chunk;
    const { allocator, tuning } = this.#thread;
    const found = this.#domains.map((domain, lane) => domain.prepare(vectors[lane], count));
    const ranges = found.every((range) => range !== undefined) ? found : undefined;
    if (ranges && this.#table.reserveWindow(count, ranges) && (yield* this.#placeAll(chunk))) return undefined;
    this.#table.reserve(count, ranges);
    const ids = allocator.allocate(Int32Array, count);
    for (const [batch, start] of batchesOf(chunk, tuning.batchSize)) {
      ids.set(this.add(batch).subarray(0, batch.count), start);
      yield;
    }
    return ids;
  }

  *#placeAll(chunk: Chunk): Task<boolean> {
    for (const [batch] of batchesOf(chunk, this.#thread.tuning.batchSize)) {
      if (!this.#table.place(this.#stage(batch, 0, batch.count))) return false;
      yield;
    }
    return true;
  }

  /** Sizes an empty set for about so many rows. */
  expect(count: number): void {
    this.#table.expect(count);
  }

  /** The id of each row, new rows being added. */
  add(input: Batch): Int32Array {
    const batch = this.#withDictionaries(input);
    const { count, vectors, rows } = batch;
    const ids = this.#ids.take(count);
    const only = vectors.length === 1 && vectors[0].encoding === 'dictionary' ? vectors[0] : undefined;
    if (only && this.#entryIds.recall(only, rows[0], count, ids)) return ids;
    this.#addAll(batch, ids);
    if (only) this.#entryIds.learn(only, rows[0], count, ids);
    return ids;
  }

  #addAll(batch: Batch, ids: Int32Array): void {
    for (let start = 0; start < batch.count; start += STAGE_ROWS) {
      const count = Math.min(STAGE_ROWS, batch.count - start);
      this.#table.makeRoom(count);
      this.#table.add(this.#stage(batch, start, count));
      ids.set(slotArray(Int32Array, IDS).subarray(0, count), start);
    }
  }

  /** The id of each row, or -1. A NULL matches only in the columns for which `nullsMatch` says so. */
  find(input: Batch, nullsMatch: readonly boolean[]): { ids: Int32Array; absent: number } {
    const batch = this.#withDictionaries(input);
    const ids = this.#ids.take(batch.count);
    let absent = 0;
    for (let start = 0; start < batch.count; start += STAGE_ROWS) {
      const count = Math.min(STAGE_ROWS, batch.count - start);
      absent += this.#table.find(this.#stage(batch, start, count, nullsMatch));
      ids.set(slotArray(Int32Array, IDS).subarray(0, count), start);
    }
    return { ids, absent };
  }

  #stage({ vectors, rows }: Batch, start: number, count: number, nullsMatch?: readonly boolean[]): StagedKeys {
    const forms = this.#domains.map((domain, lane) => {
      const purpose = !nullsMatch ? 'add' : nullsMatch[lane] ? 'find' : 'findExceptNull';
      return domain.stage(
        vectors[lane],
        start === 0 ? rows[lane] : rows[lane].subarray(start),
        count,
        laneSlot(lane),
        purpose,
      );
    });
    return { count, forms, nullKeys: forms.map((_, lane) => (nullsMatch?.[lane] === false ? ABSENT_KEY : NULL_KEY)) };
  }

  /** The rows, by id. The vectors are valid until more rows are added. */
  vectors(): Vector[] {
    const { keys, size } = this.#table.state;
    return this.#domains.map((domain, first) => domain.decode({ keys, first, stride: this.#domains.length }, size));
  }

  export(): KeySetState {
    return { table: this.#table.state, domains: this.#domains.map((domain) => domain.export()) };
  }
}
