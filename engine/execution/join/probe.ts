import { selectFound } from '../../compile/select-rows.js';
import { Selection } from '../../compile/selection.js';
import { SmewError } from '../../errors/error.js';
import { Scratch } from '../../memory/scratch.js';
import { allOf } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import type { JoinType } from '../../plan/plan.js';
import { BOOLEAN } from '../../types/logical-type.js';
import { type Batch, batchOf, composeRows, EMPTY_BATCH, pickColumns, RowPicker } from '../../vector/batch.js';
import { SEQUENCE } from '../../vector/rows.js';
import { numberVector } from '../../vector/vector.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Thread } from '../runtime/thread.js';
import { Candidates, type Pairs } from './candidates.js';
import type { JoinCondition } from './condition.js';
import type { JoinTable } from './table.js';

export interface ProbeData {
  readonly type: JoinType;
  /** Only a probe row's nearest match counts. */
  readonly isAsof: boolean;
  readonly condition: JoinCondition;
  readonly table: JoinTable;
  readonly layout: readonly Column[];
  /** The positions in `layout` of the columns that go on. */
  readonly kept: readonly number[];
  readonly payloadColumns: readonly Column[];
  /** For joins that give build rows by whether they matched: a flag for each, which all threads set. */
  readonly buildMatched: Uint8Array | undefined;
}

/** A probe row that needs only one match tries this many candidates at first, and more each turn. */
const FIRST_TURN = 2;
const NO_LIMIT = 2 ** 30;

/** Streams a join's left side against its table. */
class Probe implements Operator {
  readonly #data: ProbeData;
  readonly #batchSize: number;
  readonly #candidates: Candidates;
  readonly #residual: Selection | undefined;
  readonly #picker: RowPicker;
  readonly #probeRows: Scratch<Int32Array>;
  readonly #buildRows: Scratch<Int32Array>;
  readonly #matched: Scratch<Uint8Array>;

  constructor(data: ProbeData, thread: Thread) {
    const { condition, table, layout, kept, payloadColumns } = data;
    this.#data = data;
    this.#batchSize = thread.tuning.batchSize;
    this.#candidates = new Candidates(condition, table, layout, thread);
    const pairLayout = [...kept.map((position) => layout[position]), ...payloadColumns];
    this.#residual =
      condition.residual.length > 0 ? new Selection(allOf(condition.residual), pairLayout, thread) : undefined;
    this.#picker = new RowPicker(thread.allocator);
    this.#probeRows = new Scratch(Int32Array, thread.allocator);
    this.#buildRows = new Scratch(Int32Array, thread.allocator);
    this.#matched = new Scratch(Uint8Array, thread.allocator);
  }

  transform(input: Batch): Iterable<Batch> {
    const { type, table, kept, condition, buildMatched } = this.#data;
    const ids = this.#candidates.lookUp(input);
    const batch = kept.length === input.vectors.length ? input : pickColumns(input, kept);
    const keysDecide = !this.#residual && condition.inequalities.length === 0;
    const { hasAll } = this.#candidates;
    if (keysDecide && (type === 'semi' || type === 'anti')) {
      if (hasAll) return [type === 'semi' ? batch : EMPTY_BATCH];
      const selection = this.#probeRows.take(batch.count);
      return [this.#picker.pick(batch, selection, selectFound(ids, batch.count, type === 'semi', selection))];
    }
    if (keysDecide && hasAll && !table.runs && type === 'inner') return [this.#withPayload(batch, ids)];
    if (keysDecide && type === 'mark') {
      return [this.#byMatch(batch, flagFound(ids, batch.count, this.#matched.take(batch.count)))];
    }
    if (keysDecide && buildMatched && (type === 'rightSemi' || type === 'rightAnti')) {
      flagKeys(ids, batch.count, table, buildMatched);
      return [EMPTY_BATCH];
    }
    if (keysDecide && !table.runs && (type === 'left' || type === 'single')) {
      if (!hasAll) padAbsent(ids, batch.count, table.count);
      return [this.#withPayload(batch, ids)];
    }
    return this.#pairUp(batch);
  }

  *#pairUp(batch: Batch): Generator<Batch> {
    const { type, isAsof, table } = this.#data;
    const asksIfMatched = type === 'semi' || type === 'anti' || type === 'mark';
    const givesPairs = !asksIfMatched && type !== 'rightSemi' && type !== 'rightAnti';
    const givesUnmatched = type === 'left' || type === 'full' || type === 'single';
    const wantsOne = asksIfMatched || isAsof;
    const matched = wantsOne || givesUnmatched ? this.#matched.take(batch.count).fill(0, 0, batch.count) : undefined;
    const capacity = Math.max(batch.count, Math.min(this.#batchSize, batch.count * table.count));
    const pairs = { probe: this.#probeRows.take(capacity), build: this.#buildRows.take(capacity) };

    this.#candidates.begin(isAsof && !this.#residual);
    for (let perRow = wantsOne ? FIRST_TURN : NO_LIMIT; ; perRow = Math.min(4 * perRow, this.#batchSize)) {
      while (!this.#candidates.isAtEnd) {
        const joined = this.#confirm(batch, pairs, this.#candidates.next(pairs, capacity, perRow), matched, givesPairs);
        yield givesPairs ? joined : EMPTY_BATCH;
      }
      if (!wantsOne || !matched || !this.#candidates.again(matched)) break;
    }
    if (matched && asksIfMatched) yield this.#byMatch(batch, matched);
    if (matched && givesUnmatched) {
      const count = selectFlagged(matched, 0, batch.count, pairs.probe);
      yield this.#withPayload(this.#picker.pick(batch, pairs.probe, count), pairs.build.fill(table.count, 0, count));
    }
  }

  /** Tests the residual on some pairs, notes which rows have matched, and gives the joined rows. */
  #confirm(
    batch: Batch,
    pairs: Pairs,
    candidateCount: number,
    matched: Uint8Array | undefined,
    givesPairs: boolean,
  ): Batch {
    const { type, isAsof, table, buildMatched } = this.#data;
    const { probe, build } = pairs;
    const join = (count: number): Batch =>
      this.#withPayload(!table.runs && count === batch.count ? batch : this.#picker.pick(batch, probe, count), build);
    let count = candidateCount;
    if (this.#residual && count > 0) {
      const passed = this.#residual.filter(join(count));
      if (!matched && !buildMatched) return passed;
      if (passed.count < count) {
        const positions = this.#residual.positions();
        composeRows(probe, positions, (count = passed.count), probe);
        composeRows(build, positions, count, build);
      }
    }
    if (matched) {
      const firsts = flagPairs(pairs, count, matched, isAsof);
      if (firsts < count && type === 'single') {
        throw new SmewError(
          'InvalidInput',
          'More than one row returned by a subquery used as an expression. Add LIMIT 1 or an aggregate, or use IN',
        );
      }
      if (isAsof) count = firsts;
    }
    if (buildMatched) for (let i = 0; i < count; i++) buildMatched[build[i]] = 1;
    return givesPairs ? join(count) : EMPTY_BATCH;
  }

  #withPayload({ count, vectors, rows }: Batch, buildRows: Int32Array): Batch {
    const { payload } = this.#data.table;
    return batchOf(count, [...vectors, ...payload], [...rows, ...payload.map(() => buildRows)]);
  }

  #byMatch(batch: Batch, matched: Uint8Array): Batch {
    const { type } = this.#data;
    if (type === 'mark')
      return batchOf(
        batch.count,
        [...batch.vectors, numberVector(BOOLEAN, batch.count, matched)],
        [...batch.rows, SEQUENCE],
      );
    const selection = this.#probeRows.take(batch.count);
    const count = selectFlagged(matched, type === 'semi' ? 1 : 0, batch.count, selection);
    return count === batch.count ? batch : this.#picker.pick(batch, selection, count);
  }
}

function padAbsent(ids: Int32Array, count: number, nullRow: number): void {
  for (let row = 0; row < count; row++) ids[row] += (ids[row] >> 31) & (nullRow + 1);
}

function flagFound(ids: Int32Array, count: number, flags: Uint8Array): Uint8Array {
  for (let row = 0; row < count; row++) flags[row] = ~ids[row] >>> 31;
  return flags;
}

/** Flags all the build rows of each key, once. */
function flagKeys(ids: Int32Array, count: number, { runs }: JoinTable, flags: Uint8Array): void {
  for (let row = 0; row < count; row++) {
    const id = ids[row];
    if (id < 0) continue;
    if (runs === undefined) flags[id] = 1;
    else if (flags[runs.order[runs.starts[id]]] === 0)
      for (let at = runs.starts[id]; at < runs.starts[id + 1]; at++) flags[runs.order[at]] = 1;
  }
}

/** Flags the pairs' probe rows. Returns how many pairs were their row's first; with `keepFirsts`, only those remain. */
function flagPairs({ probe, build }: Pairs, count: number, flags: Uint8Array, keepFirsts: boolean): number {
  let firsts = 0;
  for (let i = 0; i < count; i++) {
    const row = probe[i];
    if (keepFirsts) {
      probe[firsts] = row;
      build[firsts] = build[i];
    }
    firsts += flags[row] ^ 1;
    flags[row] = 1;
  }
  return firsts;
}

export function selectFlagged(flags: Uint8Array, wanted: number, count: number, selection: Int32Array): number {
  let kept = 0;
  for (let row = 0; row < count; row++) {
    selection[kept] = row;
    kept += flags[row] ^ wanted ^ 1;
  }
  return kept;
}

export const probing = definePart('probe', (data: ProbeData, thread): Operator => new Probe(data, thread));
