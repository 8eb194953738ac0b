import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type { IndexKey } from './key-index.js';
import { type RowGroup, type Spill, TAIL_SIZE } from './row-group.js';
import { countUpTo, PackedSegment, type Segment } from './segment.js';
import { TableIndex } from './table-index.js';

/** New values for some columns of some rows. `values[i]` belongs to `columns[i]` and runs beside `positions`. */
export interface RowUpdate {
  /** Ascending, each once. */
  readonly positions: Uint32Array;
  readonly columns: readonly number[];
  readonly values: readonly (readonly Value[])[];
}

const SPARSE_SHARE = 1 / 4;

/** Every row from a position on, or the rows at some ascending positions. */
export type RowSelection = number | Uint32Array;

export type RowVisitor = (values: Value[], position: number) => void;

/**
 * One immutable version of a table's rows. A change gives a new version that shares all it can with the old one.
 * A row's position, which SQL sees as `rowid`, holds until the table is compacted.
 */
export class TableData {
  /** The position of each group's first row. */
  readonly starts: number[] = [];
  /** The number of positions, deleted rows included. */
  readonly length: number = 0;
  readonly liveCount: number = 0;
  readonly #indexes = new Map<string, TableIndex>();

  constructor(
    readonly types: readonly LogicalType[],
    readonly groups: readonly RowGroup[] = [],
  ) {
    for (const group of groups) {
      this.starts.push(this.length);
      this.length += group.count;
      this.liveCount += group.count - group.deletedCount;
    }
  }

  isLive(position: number): boolean {
    const at = countUpTo(this.starts, position) - 1;
    return position < this.length && this.groups[at].isLive(position - this.starts[at]);
  }

  read(position: number, columns: readonly number[]): Value[] {
    const at = countUpTo(this.starts, position) - 1;
    const { segments } = this.groups[at];
    const offset = position - this.starts[at];
    return columns.map((column) => segments[column].valueAt(offset));
  }

  /** Visits the live rows of a selection. The array of values may be reused from row to row. */
  forEachRow(columns: readonly number[], rows: RowSelection, visit: RowVisitor): void {
    if (typeof rows === 'number') return this.forEachIn(columns, rows, this.length, visit);
    this.#forEachGroupOf(rows, (at, offsets) => {
      const group = this.groups[at];
      const readers = columns.map((column) => group.segments[column].reader());
      for (const offset of offsets)
        if (group.isLive(offset))
          visit(
            readers.map((read) => read(offset)),
            this.starts[at] + offset,
          );
    });
  }

  /** Visits the rows from one position up to another. */
  forEachIn(columns: readonly number[], from: number, to: number, visit: RowVisitor, withDeleted = false): void {
    const row = columns.map((): Value => null);
    for (let at = Math.max(0, countUpTo(this.starts, from) - 1); from < to && this.starts[at] < to; at++) {
      const group = this.groups[at];
      const start = this.starts[at];
      const readers = columns.map((column) => group.segments[column].reader());
      const end = Math.min(group.count, to - start);
      for (let offset = Math.max(0, from - start); offset < end; offset++) {
        if (!withDeleted && !group.isLive(offset)) continue;
        for (let i = 0; i < readers.length; i++) row[i] = readers[i](offset);
        visit(row, start + offset);
      }
    }
  }

  hasNull(column: number, rows: RowSelection): boolean {
    let from = rows;
    if (typeof from === 'number') {
      // Zone maps vouch for whole groups, which spares a bulk load from reading its values again.
      let at = Math.max(0, countUpTo(this.starts, from) - 1);
      while (at < this.groups.length && isFreeOfNulls(this.groups[at].segments[column])) at++;
      from = Math.max(from, this.starts[at] ?? this.length);
    }
    let found = false;
    this.forEachRow([column], from, ([value]) => (found ||= value === null));
    return found;
  }

  append(added: readonly RowGroup[]): TableData {
    const groups = [...this.groups];
    for (const group of added) {
      const extended = groups.at(-1)?.extended(group);
      if (extended) groups[groups.length - 1] = extended;
      else {
        settle(groups);
        groups.push(group);
      }
    }
    const next = this.withGroups(groups);
    const count = next.length - this.length;
    for (const [id, index] of next.#indexes) {
      // An index that is made afresh takes in only the groups that a look-up needs.
      if (count > Math.max(index.size, TAIL_SIZE)) next.#indexes.delete(id);
      else index.noteAppend(next, this.length);
    }
    return next;
  }

  /** Deletes the rows at ascending positions. */
  remove(positions: Uint32Array): TableData {
    return this.#mapGroups(positions, (group, offsets) => group.without(offsets));
  }

  update({ positions, columns, values }: RowUpdate): TableData {
    const next = this.#mapGroups(positions, (group, offsets, first) => {
      const parts = values.map((column) => column.slice(first, first + offsets.length));
      return group.updated(offsets, columns, parts);
    });
    for (const index of next.#indexes.values()) {
      if (index.key.columns.some((column) => columns.includes(column))) index.noteUpdate(this, next, positions);
    }
    return next;
  }

  /** The same rows at the same positions, all in their lasting form. */
  packed(): TableData {
    const groups = [...this.groups];
    settle(groups);
    return this.withGroups(groups.map((group) => group.packed()));
  }

  /** The same rows, with the groups that end before a position out of memory. */
  spilled(spill: Spill, before: number): TableData {
    return this.withGroups(
      this.groups.map((group, at) => (this.starts[at] + group.count <= before ? group.spilled(spill) : group)),
    );
  }

  /** The live rows at new positions, where groups have lost enough of theirs to be worth packing again. */
  compacted(spill?: Spill): TableData {
    const isSparse = (group: RowGroup): boolean => group.deletedCount >= SPARSE_SHARE * group.count;
    if (!this.groups.some(isSparse)) return this;
    const groups: RowGroup[] = [];
    for (const group of this.groups) {
      if (group.deletedCount === group.count) continue;
      groups.push(isSparse(group) ? group.compacted() : group);
      settle(groups);
      if (spill && groups.length > 1) groups[groups.length - 2] = groups[groups.length - 2].spilled(spill);
    }
    return new TableData(this.types, groups);
  }

  /** A version over other groups, in which no row that this one has changes its position. */
  withGroups(groups: readonly RowGroup[]): TableData {
    const next = new TableData(this.types, groups);
    for (const [id, index] of this.#indexes) if (!index.isWorn(next)) next.#indexes.set(id, index);
    return next;
  }

  keyAt(key: IndexKey, position: number): Value[] {
    const values = this.read(position, key.columns);
    return key.compute ? key.compute(values) : values;
  }

  /** The position of a live row with this key, other than `except`. A key with a NULL part matches no row. */
  find(key: IndexKey, parts: readonly Value[], except?: number): number | undefined {
    let found: number | undefined;
    this.index(key).some(this, parts, (position) => position !== except && (found = position) >= 0);
    return found;
  }

  /** The ascending positions of the live rows with this key, or nothing when there are more than `limit`. */
  findAll(key: IndexKey, parts: readonly Value[], limit: number): number[] | undefined {
    const found = new Set<number>();
    const tooMany = this.index(key).some(this, parts, (position) => found.add(position).size > limit);
    return tooMany ? undefined : [...found].sort((a, b) => a - b);
  }

  /** The versions that derive from this one keep it up to date. */
  index(key: IndexKey): TableIndex {
    let index = this.#indexes.get(key.id);
    if (!index) this.#indexes.set(key.id, (index = new TableIndex(key, this)));
    return index;
  }

  #mapGroups(
    positions: Uint32Array,
    replace: (group: RowGroup, offsets: number[], first: number) => RowGroup,
  ): TableData {
    const groups = [...this.groups];
    this.#forEachGroupOf(positions, (at, offsets, first) => (groups[at] = replace(groups[at], offsets, first)));
    return this.withGroups(groups);
  }

  /** Visits each group that holds some of the positions. `first` is the index in `positions` of its first one. */
  #forEachGroupOf(positions: Uint32Array, visit: (at: number, offsets: number[], first: number) => void): void {
    for (let first = 0; first < positions.length && positions[first] < this.length;) {
      const at = countUpTo(this.starts, positions[first]) - 1;
      const start = this.starts[at];
      const end = countUpTo(positions, start + this.groups[at].count - 1);
      const offsets: number[] = [];
      for (let i = first; i < end; i++) offsets.push(positions[i] - start);
      visit(at, offsets, first);
      first = end;
    }
  }
}

/** Packs the last group and merges small ones as a binary counter carries, so that a row is packed only a few times. */
function settle(groups: RowGroup[]): void {
  let last = groups.pop();
  if (!last) return;
  for (let before = groups.at(-1); before; before = groups.at(-1)) {
    if (before.count >= 2 * last.count || !before.fitsWith(last)) break;
    last = before.merged(last);
    groups.pop();
  }
  groups.push(last.packed());
}

function isFreeOfNulls(segment: Segment): boolean {
  return segment instanceof PackedSegment && segment.statistics.nullCount === 0;
}
