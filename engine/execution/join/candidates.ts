import { Projection } from '../../compile/projection.js';
import { selectFound } from '../../compile/select-rows.js';
import { Selection } from '../../compile/selection.js';
import { Scratch } from '../../memory/scratch.js';
import { allOf } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import type { Value } from '../../types/value.js';
import { type Batch, composeRows, pickColumns } from '../../vector/batch.js';
import { valuesOf } from '../../vector/read.js';
import { FIRST_ROW } from '../../vector/rows.js';
import { KeySet } from '../keys/key-set.js';
import type { Thread } from '../runtime/thread.js';
import type { JoinCondition } from './condition.js';
import { RangeSearch } from './range-search.js';
import type { JoinTable } from './table.js';

/** Pairs of a probe row and a build row. */
export interface Pairs {
  readonly probe: Int32Array;
  readonly build: Int32Array;
}

/** For a batch of probe rows, finds the build rows that satisfy all of a join's condition but its residual. */
export class Candidates {
  readonly #table: JoinTable;
  readonly #guard: Selection | undefined;
  readonly #projection: Projection;
  readonly #keySet: KeySet | undefined;
  readonly #nullsMatch: boolean[];
  readonly #searches: RangeSearch[];
  readonly #ids: Scratch<Int32Array>;
  readonly #fromScratch: Scratch<Int32Array>;
  readonly #toScratch: Scratch<Int32Array>;
  /** Every row of the batch last looked up is known to have a key. */
  hasAll = false;
  #count = 0;
  /** Each probe row's key, or -1. */
  #keyIds = FIRST_ROW as Int32Array;
  /** Each probe row's side of each inequality. */
  #probeValues: Value[][] = [];
  /** Each probe row's remaining places in the table's order. */
  #from = FIRST_ROW as Int32Array;
  #to = FIRST_ROW as Int32Array;
  #nextRow = 0;

  constructor(condition: JoinCondition, table: JoinTable, layout: readonly Column[], thread: Thread) {
    const { equalities, inequalities, guards } = condition;
    const { runs, bounds } = table;
    this.#table = table;
    this.#guard = guards.length > 0 ? new Selection(allOf(guards), layout, thread) : undefined;
    this.#projection = new Projection(
      [...equalities, ...inequalities].map((each) => each.probe),
      layout,
      thread,
    );
    this.#keySet =
      table.keys &&
      new KeySet(
        equalities.map(({ build }) => build.type),
        thread,
        table.keys,
      );
    this.#nullsMatch = equalities.map((equality) => equality.nullsMatch);
    this.#searches = runs
      ? inequalities.map(
          ({ operator }, i) => new RangeSearch(operator, bounds[i], runs.order, runs.starts[runs.starts.length - 2]),
        )
      : [];
    this.#ids = new Scratch(Int32Array, thread.allocator);
    this.#fromScratch = new Scratch(Int32Array, thread.allocator);
    this.#toScratch = new Scratch(Int32Array, thread.allocator);
  }

  /** Looks the batch up, and returns each row's key id, or -1. The caller may change the array. */
  lookUp(batch: Batch): Int32Array {
    const guarded = this.#guard?.filter(batch) ?? batch;
    const { count } = guarded;
    const values = count > 0 ? this.#projection.project(guarded) : undefined;
    const keyCount = this.#nullsMatch.length;
    const lookup =
      values &&
      this.#keySet?.find(
        this.#searches.length > 0
          ? pickColumns(
              values,
              this.#nullsMatch.map((_, i) => i),
            )
          : values,
        this.#nullsMatch,
      );
    const found = lookup?.ids;
    this.hasAll = lookup?.absent === 0 && count === batch.count;
    const onlyKey = this.#table.count > 0 ? 0 : -1;
    this.#count = batch.count;
    this.#probeValues = this.#searches.map((_, i) =>
      values ? valuesOf(values.vectors[keyCount + i], values.rows[keyCount + i], count) : [],
    );
    if (!this.#guard || count === batch.count)
      return (this.#keyIds = found ?? this.#ids.take(count).fill(onlyKey, 0, count));

    const positions = this.#guard.positions();
    const ids = this.#ids.take(batch.count).fill(-1, 0, batch.count);
    for (let i = 0; i < count; i++) ids[positions[i]] = found ? found[i] : onlyKey;
    this.#probeValues = this.#probeValues.map((dense) => {
      const spread: Value[] = Array.from({ length: batch.count }, () => null);
      dense.forEach((value, i) => (spread[positions[i]] = value));
      return spread;
    });
    return (this.#keyIds = ids);
  }

  /** Gets ready to list the pairs of the batch last looked up. With `nearestOnly`, a probe row has at most one. */
  begin(nearestOnly: boolean): void {
    const count = this.#count;
    const ids = this.#keyIds;
    const starts = this.#table.runs?.starts;
    this.#nextRow = 0;
    if (!starts) return;
    const from = (this.#from = this.#fromScratch.take(count));
    const to = (this.#to = this.#toScratch.take(count));
    for (let row = 0; row < count; row++) {
      const id = ids[row];
      from[row] = id < 0 ? 0 : starts[id];
      to[row] = id < 0 ? 0 : starts[id + 1];
    }
    if (this.#searches.length === 0) return;
    for (let row = 0; row < count; row++) {
      const hasNull = this.#probeValues.some((values) => values[row] === null);
      from[row] = hasNull ? to[row] : this.#searches[0].firstInSorted(from[row], to[row], this.#probeValues[0][row]);
      if (nearestOnly) to[row] = Math.min(to[row], from[row] + 1);
    }
  }

  /** Whether every probe row has had its turn since `begin` or `again`. */
  get isAtEnd(): boolean {
    return this.#nextRow >= this.#count;
  }

  /** Starts another turn, without the probe rows that are `settled`. Returns whether any row has candidates left. */
  again(settled: Uint8Array): boolean {
    if (!this.#table.runs) return false;
    const from = this.#from;
    const to = this.#to;
    let remains = false;
    for (let row = 0; row < this.#count; row++) {
      if (settled[row] !== 0) from[row] = to[row];
      else if (from[row] < to[row]) remains = true;
    }
    this.#nextRow = 0;
    return remains;
  }

  /** Lists up to `capacity` more pairs in probe order, and no more than `perRow` for a probe row in one turn. */
  next(pairs: Pairs, capacity: number, perRow: number): number {
    const order = this.#table.runs?.order;
    if (!order) return this.#nextUnique(pairs);
    return this.#searches.length > 1
      ? this.#nextSearched(pairs, order, capacity, perRow)
      : this.#nextInRuns(pairs, order, capacity, perRow);
  }

  #nextUnique({ probe, build }: Pairs): number {
    this.#nextRow = this.#count;
    const found = selectFound(this.#keyIds, this.#count, true, probe);
    composeRows(this.#keyIds, probe, found, build);
    return found;
  }

  #nextInRuns({ probe, build }: Pairs, order: Int32Array, capacity: number, perRow: number): number {
    const from = this.#from;
    const to = this.#to;
    const count = this.#count;
    let found = 0;
    let row = this.#nextRow;
    for (; row < count; row++) {
      let place = from[row];
      const wanted = Math.min(to[row] - place, perRow);
      const end = place + Math.min(wanted, capacity - found);
      const isCut = wanted > capacity - found;
      for (; place < end; place++, found++) {
        probe[found] = row;
        build[found] = order[place];
      }
      from[row] = place;
      if (isCut) break;
    }
    this.#nextRow = row;
    return found;
  }

  #nextSearched({ probe, build }: Pairs, order: Int32Array, capacity: number, perRow: number): number {
    const from = this.#from;
    const to = this.#to;
    const search = this.#searches[1];
    const values = this.#probeValues[1];
    let found = 0;
    for (; this.#nextRow < this.#count; this.#nextRow++) {
      const row = this.#nextRow;
      for (
        let taken = 0;
        taken < perRow && (from[row] = search.firstInUnsorted(from[row], to[row], values[row])) < to[row];
        taken++
      ) {
        if (found === capacity) return found;
        probe[found] = row;
        build[found++] = order[from[row]++];
      }
    }
    return found;
  }
}
