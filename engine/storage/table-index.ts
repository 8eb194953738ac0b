import { type Comparator, comparator } from '../types/compare.js';
import type { Value } from '../types/value.js';
import { type IndexKey, KeyIndex } from './key-index.js';
import { TAIL_SIZE } from './row-group.js';
import { countUpTo, PackedSegment } from './segment.js';
import type { TableData } from './table-data.js';

/** Rows that are not in the index yet, with the bounds of their keys' first part. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly min: Value;
  readonly max: Value;
}

/**
 * Finds the rows that have a key. A version of a table shares it with all that derive from it, rolled back or not: it
 * lists the positions that have ever had a key, and each version checks those against its own rows.
 *
 * A row group is taken in only when its zone map says that it may hold a key that is asked for. Until then all those
 * versions have the same keys in it, since an update takes it in first.
 */
export class TableIndex {
  readonly #positions: KeyIndex;
  readonly #compare: Comparator;
  #waiting: Stretch[] = [];
  /** No key that waits has a greater first part. */
  #highest: Value = null;
  /** How many more zone maps may be looked at before that has cost as much as taking in every row. */
  #patience = 0;
  /** Candidates that turned out not to match. */
  #misses = 0;

  constructor(
    readonly key: IndexKey,
    data: TableData,
  ) {
    this.#positions = new KeyIndex(key);
    this.#compare = comparator(key.types[0]);
    data.groups.forEach(({ segments, count }, at) => {
      const from = data.starts[at];
      const segment = segments[key.columns[0]];
      const { min, max } = segment instanceof PackedSegment && !key.compute ? segment.statistics : NO_BOUNDS;
      if (min === undefined || max === undefined) return this.#add(data, from, from + count);
      this.#waiting.push({ from, to: from + count, min, max });
      if (this.#highest === null || this.#compare(max, this.#highest) > 0) this.#highest = max;
      this.#patience += 4 * count;
    });
  }

  get size(): number {
    return this.#positions.size;
  }

  /** Whether stale positions now cost more than making the index again would. */
  isWorn({ liveCount, length }: TableData): boolean {
    return this.#misses > 8 * liveCount + 4096 || this.size > 3 * liveCount + length + 4096;
  }

  /** Offers the live rows of `data` that have the key, some perhaps twice, until `accept` returns true. */
  some(data: TableData, parts: readonly Value[], accept: (position: number) => boolean): boolean {
    if (parts.includes(null)) return false;
    const [first] = parts;
    if (this.#waiting.length > 0 && this.#compare(first, this.#highest) <= 0) {
      const isDue = (this.#patience -= this.#waiting.length) < 0;
      this.#takeIn(data, ({ min, max }) => isDue || (this.#compare(min, first) <= 0 && this.#compare(first, max) <= 0));
    }
    return this.#positions.some(parts, (position) => {
      if (data.isLive(position) && this.#positions.same(parts, data.keyAt(this.key, position))) return accept(position);
      this.#misses++;
      return false;
    });
  }

  noteAppend(after: TableData, from: number): void {
    this.#add(after, from, after.length);
  }

  noteUpdate(before: TableData, after: TableData, positions: Uint32Array): void {
    this.#takeIn(before, ({ from, to }) => countUpTo(positions, to - 1) > countUpTo(positions, from - 1));
    for (const position of positions) {
      const parts = after.keyAt(this.key, position);
      if (!this.#positions.same(parts, before.keyAt(this.key, position))) this.#positions.add(parts, position);
    }
  }

  #takeIn(data: TableData, isNeeded: (stretch: Stretch) => boolean): void {
    if (!this.#waiting.some(isNeeded)) return;
    // A row that this version has deleted may be live in another.
    for (const stretch of this.#waiting) if (isNeeded(stretch)) this.#add(data, stretch.from, stretch.to, true);
    this.#waiting = this.#waiting.filter((stretch) => !isNeeded(stretch));
  }

  #add(data: TableData, from: number, to: number, withDeleted = false): void {
    const { columns, compute } = this.key;
    data.forEachIn(
      columns,
      from,
      to,
      (values, position) => this.#positions.add(compute ? compute(values) : values, position),
      withDeleted,
    );
  }
}

const NO_BOUNDS = { min: undefined, max: undefined };

/** True if many rows from a position on have ascending keys above all earlier ones, and so are unique with no index. */
export function ascendsFrom(data: TableData, { columns, types, compute }: IndexKey, from: number): boolean {
  if (compute || data.length - from <= TAIL_SIZE) return false;
  const comparators = types.map((type) => comparator(type));
  const at = countUpTo(data.starts, from) - 1;
  const [lowest] = data.read(data.starts[at], columns);
  const isBelow = (max: Value | undefined): boolean =>
    lowest !== null && max !== undefined && comparators[0](max, lowest) < 0;
  if (!data.groups.slice(0, at).every(({ segments }) => isBelow(segments[columns[0]].packed().statistics.max)))
    return false;

  const last: Value[] = [];
  let ascends = true;
  const follow = (parts: Value[]): void => {
    let order = last.length === 0 ? 1 : 0;
    for (let part = 0; part < parts.length && ascends; part++) {
      if (parts[part] === null) ascends = false;
      else order ||= comparators[part](parts[part], last[part]);
      last[part] = parts[part];
    }
    ascends &&= order > 0;
  };
  for (let next = at; next < data.groups.length; next++) {
    data.forEachIn(columns, data.starts[next], data.starts[next] + data.groups[next].count, follow, true);
    if (!ascends) return false;
  }
  return true;
}
