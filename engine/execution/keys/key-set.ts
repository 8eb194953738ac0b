import type { KeyTableState } from '../../compile/key-lookup.js';
import { Scratch } from '../../memory/scratch.js';
import type { LogicalType } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';
import type { Batch } from '../../vector/batch.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import type { Vector } from '../../vector/vector.js';
import type { Thread } from '../runtime/thread.js';
import { ABSENT_KEY, type Domain, NULL_KEY } from './domain.js';
import { KeyTable } from './key-table.js';
import { TextDomain } from './text-domain.js';
import { ValueDomain } from './value-domain.js';

/** A `KeySet` as plain data, for other threads to look rows up in. */
export interface KeySetState {
  readonly table: KeyTableState;
  readonly domains: readonly (ByteSetState | undefined)[];
}

/**
 * The distinct rows of some columns, numbered from 0 in order of arrival: the heart of grouping, DISTINCT and joins.
 * Each column's values become doubles, so one kind of table serves every type. The ids that its methods return are
 * valid until the next call.
 */
export class KeySet {
  readonly #domains: Domain[];
  readonly #table: KeyTable;
  readonly #lanes: Scratch<Float64Array>;
  readonly #ids: Scratch<Int32Array>;

  constructor(types: readonly LogicalType[], thread: Thread, state?: KeySetState) {
    const { allocator } = thread;
    this.#domains = types.map(
      (type, i) =>
        new (representationOf(type) === 'string' ? TextDomain : ValueDomain)(type, allocator, state?.domains[i]),
    );
    this.#table = new KeyTable(types.length, thread, state?.table);
    this.#lanes = new Scratch(Float64Array, allocator);
    this.#ids = new Scratch(Int32Array, allocator);
  }

  get size(): number {
    return this.#table.state.size;
  }

  /** Most keys are hashed, or are text, and so do not index an array by their own value. */
  get isHashed(): boolean {
    const { slots, room, size } = this.#table.state;
    return slots.length / 2 - room > size / 2 || this.#domains[0] instanceof TextDomain;
  }

  /** The id of each row, new rows being added. `isAll` says that the set is empty and gets no other rows. */
  add(batch: Batch, isAll = false): Int32Array {
    const lanes = this.#encode(batch, true);
    const ids = this.#ids.take(batch.count);
    if (isAll) this.#table.reserve(lanes, batch.count);
    this.#table.add(lanes, batch.count, ids);
    return ids;
  }

  /** The id of each row, or -1. A NULL matches only in the columns for which `nullsMatch` says so. */
  find(batch: Batch, nullsMatch: readonly boolean[]): Int32Array {
    const ids = this.#ids.take(batch.count);
    this.#table.find(this.#encode(batch, false, nullsMatch), batch.count, ids);
    return ids;
  }

  #encode({ count, vectors, rows }: Batch, adding: boolean, nullsMatch?: readonly boolean[]): Float64Array {
    const stride = this.#domains.length;
    const keys = this.#lanes.take(count * stride);
    for (let first = 0; first < stride; first++) {
      const nullKey = nullsMatch?.[first] === false ? ABSENT_KEY : NULL_KEY;
      this.#domains[first].encode(vectors[first], rows[first], count, { keys, first, stride }, adding, nullKey);
    }
    return keys;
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
