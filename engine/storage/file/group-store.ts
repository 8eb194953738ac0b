import { shared } from '../../memory/allocator.js';
import type { LogicalType } from '../../types/logical-type.js';
import { emptySketch, estimateDistinct } from '../../vector/sketch.js';
import type { Vector } from '../../vector/vector.js';
import { RowGroup } from '../row-group.js';
import { PackedSegment, type SegmentHome } from '../segment.js';
import type { BlockFile } from './block-file.js';
import { type BlockReference, readReference, writeReference } from './block.js';
import { type ByteReader, ByteWriter } from './bytes.js';
import type { SegmentCache } from './segment-cache.js';
import { readVector, vectorSize, writeVector } from './vector-codec.js';

/** The block that holds a segment. */
export class StoredSegment implements SegmentHome {
  constructor(
    readonly store: GroupStore,
    readonly block: BlockReference,
    /** The bytes of memory that it takes once loaded. */
    readonly size: number,
  ) {}

  load({ type }: PackedSegment): Vector {
    return readVector(this.store.blocks.read(this.block), type, shared);
  }

  touch(segment: PackedSegment): void {
    this.store.cache.touch(segment, this.size);
  }
}

export function homeOf(segment: PackedSegment): StoredSegment | undefined {
  return segment.home instanceof StoredSegment ? segment.home : undefined;
}

/** Keeps row groups in a file: a block for each segment, and one for the group that lists them with their zone maps. */
export class GroupStore {
  /** The groups that the last checkpoint has, each with its own block and then its segments'. */
  #stored = new Map<RowGroup, readonly BlockReference[]>();

  constructor(
    readonly blocks: BlockFile,
    readonly cache: SegmentCache,
  ) {}

  get liveBlocks(): BlockReference[] {
    return [...this.#stored.values()].flat();
  }

  /** Reads what the file says of a group, and none of its values. */
  open(block: BlockReference, types: readonly LogicalType[]): RowGroup {
    const reader = this.blocks.read(block);
    const count = reader.count();
    const deletedCount = reader.count();
    const deleted = deletedCount > 0 ? reader.into(new Uint8Array((count + 7) >> 3)) : undefined;
    const blocks = [block];
    const segments = types.map((type) => {
      const home = new StoredSegment(this, readReference(reader), reader.count());
      blocks.push(home.block);
      return Object.assign(readZone(reader, type, count), { home });
    });
    const group = new RowGroup(count, segments, deleted, deletedCount);
    this.#stored.set(group, blocks);
    return group;
  }

  /** Writes the segments of a group that is not yet committed, so that they need not stay in memory. */
  spill(group: RowGroup): void {
    for (const segment of group.segments) moveIn(segment.packed(), this.#write(segment.packed()));
  }

  /**
   * Writes what the file lacks of the packed groups of a new checkpoint. `publish` gets the block of each group and all
   * the blocks in use. Only if it returns do the segments count as stored.
   */
  checkpoint(groups: readonly RowGroup[], publish: (blockOf: (group: RowGroup) => BlockReference, all: BlockReference[]) => void): void {
    const written = new Map<PackedSegment, StoredSegment>();
    const stored = new Map(groups.map((group) => [group, this.#stored.get(group) ?? this.#writeGroup(group, written)]));
    publish((group) => (stored.get(group) ?? [])[0], [...stored.values()].flat());
    this.#stored = stored;
    for (const [segment, home] of written) moveIn(segment, home);
    const live = new Set(groups.flatMap((group) => group.segments));
    this.cache.forget((segment) => homeOf(segment)?.store === this && !live.has(segment));
  }

  close(): void {
    this.cache.forget((segment) => homeOf(segment)?.store === this);
  }

  #writeGroup(group: RowGroup, written: Map<PackedSegment, StoredSegment>): BlockReference[] {
    const writer = new ByteWriter();
    writer.count(group.count);
    writer.count(group.deletedCount);
    if (group.deleted && group.deletedCount > 0) writeBitmap(writer, group.deleted, group.count);
    const blocks = group.segments.map((each) => {
      const segment = each.packed();
      const home = homeOf(segment) ?? this.#write(segment);
      if (!segment.home) written.set(segment, home);
      writeReference(writer, home.block);
      writer.count(home.size);
      writeZone(writer, segment);
      return home.block;
    });
    return [this.blocks.write(writer), ...blocks];
  }

  #write(segment: PackedSegment): StoredSegment {
    const vector = segment.vector();
    const size = vectorSize(vector);
    const writer = new ByteWriter(size + 64);
    writeVector(writer, vector);
    return new StoredSegment(this, this.blocks.write(writer), size);
  }
}

function moveIn(segment: PackedSegment, home: StoredSegment): void {
  segment.home = home;
  home.touch(segment);
}

/** A tail's bitmap may be shorter than the rows that have been appended since. */
function writeBitmap(writer: ByteWriter, bits: Uint8Array, count: number): void {
  writer.raw(bits);
  writer.raw(new Uint8Array(((count + 7) >> 3) - bits.length));
}

function writeZone(writer: ByteWriter, { type, statistics }: PackedSegment): void {
  writer.count(statistics.nullCount);
  writer.value(type, statistics.min ?? null);
  writer.value(type, statistics.max ?? null);
  writer.count(statistics.sketch.length);
  writer.raw(statistics.sketch);
}

function readZone(reader: ByteReader, type: LogicalType, count: number): PackedSegment {
  const nullCount = reader.count();
  const min = reader.value(type) ?? undefined;
  const max = reader.value(type) ?? undefined;
  const sketch = emptySketch();
  sketch.set(reader.raw(reader.count()).subarray(0, sketch.length));
  return new PackedSegment(type, count, { min, max, nullCount, sketch, distinctCount: estimateDistinct(sketch) });
}
