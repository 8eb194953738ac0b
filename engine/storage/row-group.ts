import { heap, shared } from '../memory/allocator.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { concatVectors } from '../vector/concat.js';
import { gather } from '../vector/gather.js';
import { type PackedSegment, packSegment, patchSegment, type Segment, TailSegment } from './segment.js';

export const ROW_GROUP_SIZE = 65_536;

/** A group of long values ends early, at about this many bytes. */
export const ROW_GROUP_BYTES = 64 * 2 ** 20;

/** Up to this many rows stay as plain values, so that a small insert packs nothing. */
export const TAIL_SIZE = 2048;

/** Takes a new segment out of memory, where there is a file for it to go to. */
export type Spill = (fresh: PackedSegment) => PackedSegment;

/** An immutable run of a table's rows, one segment a column. A row keeps its offset when others are deleted. */
export class RowGroup {
  #liveRows: Int32Array | undefined;

  constructor(
    readonly count: number,
    readonly segments: readonly Segment[],
    /** One bit a row, set where it is deleted. */
    readonly deleted?: Uint8Array,
    readonly deletedCount = 0,
  ) {}

  /** A group over columns of plain values, which it takes over. */
  static ofValues(types: readonly LogicalType[], columns: readonly Value[][], count: number): RowGroup {
    const group = new RowGroup(
      count,
      types.map((type, column) => new TailSegment(type, columns[column], count)),
    );
    return count > TAIL_SIZE ? group.packed() : group;
  }

  isLive(offset: number): boolean {
    return !this.deleted || (this.deleted[offset >> 3] & (1 << (offset & 7))) === 0;
  }

  /** The offsets of the rows that are not deleted; nothing when none is. */
  liveRows(): Int32Array | undefined {
    if (!this.deleted || this.#liveRows) return this.#liveRows;
    const rows = shared.allocate(Int32Array, this.count - this.deletedCount);
    for (let offset = 0, next = 0; offset < this.count; offset++) if (this.isLive(offset)) rows[next++] = offset;
    return (this.#liveRows = rows);
  }

  withSegments(segments: readonly Segment[]): RowGroup {
    return new RowGroup(this.count, segments, this.deleted, this.deletedCount);
  }

  without(offsets: readonly number[]): RowGroup {
    const deleted = new Uint8Array((this.count + 7) >> 3);
    if (this.deleted) deleted.set(this.deleted);
    let deletedCount = this.deletedCount;
    for (const offset of offsets) {
      const bit = 1 << (offset & 7);
      if ((deleted[offset >> 3] & bit) === 0) deletedCount++;
      deleted[offset >> 3] |= bit;
    }
    return new RowGroup(this.count, this.segments, deleted, deletedCount);
  }

  /** `values[i]` holds the new values of `columns[i]` at the ascending `offsets`. */
  updated(offsets: readonly number[], columns: readonly number[], values: readonly (readonly Value[])[]): RowGroup {
    const segments = [...this.segments];
    columns.forEach((column, i) => (segments[column] = patchSegment(segments[column], offsets, values[i])));
    return this.withSegments(segments);
  }

  /** This group followed by `next`, when both are plain values and the two fit one tail. */
  extended(next: RowGroup): RowGroup | undefined {
    if (this.count + next.count > TAIL_SIZE || !isTail(this.segments) || !isTail(next.segments)) return undefined;
    const added = next.segments;
    const segments = this.segments.map((segment, column) => segment.extended(added[column]));
    return new RowGroup(this.count + next.count, segments, this.deleted, this.deletedCount);
  }

  packed(): RowGroup {
    const segments = this.segments.map((segment) => segment.packed());
    return segments.every((segment, column) => segment === this.segments[column]) ? this : this.withSegments(segments);
  }

  spilled(spill: Spill): RowGroup {
    const segments = this.segments.map((segment) => segment.packed());
    return segments.every(({ home }) => home)
      ? this
      : this.withSegments(segments.map((each) => (each.home ? each : spill(each))));
  }

  /** Whether this group and the next are few and short enough to be one. */
  fitsWith(next: RowGroup): boolean {
    if (this.count + next.count > ROW_GROUP_SIZE) return false;
    return (
      [...this.segments, ...next.segments].reduce((sum, each) => sum + each.packed().roughSize, 0) <= ROW_GROUP_BYTES
    );
  }

  /** This group and the next as one, with their deleted rows still in place. */
  merged(next: RowGroup): RowGroup {
    const segments = this.segments.map((segment, column) =>
      packSegment(concatVectors(segment.type, [segment.vector(), next.segments[column].vector()], heap)),
    );
    const deleted = [...this.#deletedOffsets(), ...next.#deletedOffsets().map((offset) => offset + this.count)];
    const group = new RowGroup(this.count + next.count, segments);
    return deleted.length > 0 ? group.without(deleted) : group;
  }

  /** The live rows alone, which therefore get new offsets. */
  compacted(): RowGroup {
    const rows = this.liveRows();
    if (!rows) return this;
    const segments = this.segments.map((segment) => packSegment(gather(segment.vector(), rows, rows.length, heap)));
    return new RowGroup(rows.length, segments);
  }

  #deletedOffsets(): number[] {
    const offsets: number[] = [];
    for (let offset = 0; offsets.length < this.deletedCount; offset++) if (!this.isLive(offset)) offsets.push(offset);
    return offsets;
  }
}

function isTail(segments: readonly Segment[]): segments is readonly TailSegment[] {
  return segments.every((segment) => segment instanceof TailSegment);
}
