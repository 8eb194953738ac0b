import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { type IndexKey, KeyIndex } from './key-index.js';
import { ROW_GROUP_SIZE, type RowGroup } from './row-group.js';
import { countUpTo, PackedSegment, type Segment } from './segment.js';

/** New values for some columns of some rows. `values[i]` belongs to `columns[i]` and runs beside `positions`. */
export interface RowUpdate {
  /** Ascending, each once. */
  readonly positions: readonly number[];
  readonly columns: readonly number[];
  readonly values: readonly (readonly Value[])[];
}

const SPARSE_SHARE = 1 / 4;

/** Every row from a position on, or the rows at some positions. */
export type RowSelection = number | readonly number[];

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
  readonly #indexes = new Map<string, KeyIndex>();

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
  forEachRow(columns: readonly number[], from: RowSelection, visit: (values: Value[], position: number) => void): void {
    if (typeof from !== 'number') {
      for (const position of from) if (this.isLive(position)) visit(this.read(position, columns), position);
      return;
    }
    const row = columns.map((): Value => null);
    for (let at = Math.max(0, countUpTo(this.starts, from) - 1); at < this.groups.length; at++) {
      const group = this.groups[at];
      const start = this.starts[at];
      const segments = columns.map((column) => group.segments[column]);
      for (let offset = Math.max(0, from - start); offset < group.count; offset++) {
        if (!group.isLive(offset)) continue;
        for (let i = 0; i < segments.length; i++) row[i] = segments[i].valueAt(offset);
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
    for (const index of next.#indexes.values()) next.#indexFrom(index, this.length);
    return next;
  }

  /** Deletes the rows at ascending positions. */
  remove(positions: readonly number[]): TableData {
    return this.#mapGroups(positions, (group, offsets) => group.without(offsets));
  }

  update({ positions, columns, values }: RowUpdate): TableData {
    const next = this.#mapGroups(positions, (group, offsets, first) => {
      const parts = values.map((column) => column.slice(first, first + offsets.length));
      return group.updated(offsets, columns, parts);
    });
    for (const index of next.#indexes.values()) {
      if (!index.key.columns.some((column) => columns.includes(column))) continue;
      for (const position of positions) {
        const parts = next.keyAt(index.key, position);
        if (!index.same(parts, this.keyAt(index.key, position))) index.add(parts, position);
      }
    }
    return next;
  }

  /** The same rows at the same positions, all in their lasting form. */
  packed(): TableData {
    const groups = [...this.groups];
    settle(groups);
    return this.withGroups(groups.map((group) => group.packed()));
  }

  /** The live rows at new positions, where groups have lost enough of theirs to be worth packing again. */
  compacted(): TableData {
    const isSparse = (group: RowGroup): boolean => group.deletedCount >= SPARSE_SHARE * group.count;
    if (!this.groups.some(isSparse)) return this;
    const groups: RowGroup[] = [];
    for (const group of this.groups) {
      if (group.deletedCount === group.count) continue;
      groups.push(isSparse(group) ? group.compacted() : group);
      settle(groups);
    }
    return new TableData(this.types, groups);
  }

  /** A version over other groups, in which no row that this one has changes its position. */
  withGroups(groups: readonly RowGroup[]): TableData {
    const next = new TableData(this.types, groups);
    for (const [id, index] of this.#indexes) if (!index.isWorn(next.liveCount)) next.#indexes.set(id, index);
    return next;
  }

  keyAt(key: IndexKey, position: number): Value[] {
    const values = this.read(position, key.columns);
    return key.compute ? key.compute(values) : values;
  }

  /** The position of a live row with this key, other than `except`. A key with a NULL part matches no row. */
  find(key: IndexKey, parts: readonly Value[], except?: number): number | undefined {
    const index = this.#index(key);
    let found: number | undefined;
    index.some(parts, (position) => {
      if (position !== except && this.#matches(index, position, parts)) found = position;
      return found !== undefined;
    });
    return found;
  }

  /** The ascending positions of the live rows with this key, or nothing when there are more than `limit`. */
  findAll(key: IndexKey, parts: readonly Value[], limit: number): number[] | undefined {
    const index = this.#index(key);
    const found = new Set<number>();
    const tooMany = index.some(
      parts,
      (position) => this.#matches(index, position, parts) && found.add(position).size > limit,
    );
    return tooMany ? undefined : [...found].sort((a, b) => a - b);
  }

  hasIndex(key: IndexKey): boolean {
    return this.#indexes.has(key.id);
  }

  #matches(index: KeyIndex, position: number, parts: readonly Value[]): boolean {
    if (this.isLive(position) && index.same(parts, this.keyAt(index.key, position))) return true;
    index.misses++;
    return false;
  }

  /** An index is built when first needed, and later versions keep it up to date. */
  #index(key: IndexKey): KeyIndex {
    let index = this.#indexes.get(key.id);
    if (!index) {
      index = new KeyIndex(key, this.liveCount);
      this.#indexFrom(index, 0);
      this.#indexes.set(key.id, index);
    }
    return index;
  }

  #indexFrom(index: KeyIndex, from: number): void {
    const { columns, compute } = index.key;
    this.forEachRow(columns, from, (values, position) => index.add(compute ? compute(values) : values, position));
  }

  /** Replaces each group that holds some of the positions. `first` is the index in `positions` of its first one. */
  #mapGroups(
    positions: readonly number[],
    replace: (group: RowGroup, offsets: number[], first: number) => RowGroup,
  ): TableData {
    const groups = [...this.groups];
    for (let first = 0; first < positions.length;) {
      const at = countUpTo(this.starts, positions[first]) - 1;
      const start = this.starts[at];
      const end = Math.max(first + 1, countUpTo(positions, start + groups[at].count - 1));
      const offsets = positions.slice(first, end).map((position) => position - start);
      groups[at] = replace(groups[at], offsets, first);
      first = end;
    }
    return this.withGroups(groups);
  }
}

/** Packs the last group and merges small ones as a binary counter carries, so that a row is packed only a few times. */
function settle(groups: RowGroup[]): void {
  let last = groups.pop();
  if (!last) return;
  for (let before = groups.at(-1); before; before = groups.at(-1)) {
    if (before.count + last.count > ROW_GROUP_SIZE || before.count >= 2 * last.count) break;
    last = before.merged(last);
    groups.pop();
  }
  groups.push(last.packed());
}

function isFreeOfNulls(segment: Segment): boolean {
  return segment instanceof PackedSegment && segment.statistics.nullCount === 0;
}
