import type { LogicalType } from '../../types/logical-type.js';
import { emptySketch } from '../../vector/sketch.js';
import type { VectorStatistics } from '../pack.js';
import { RowGroup } from '../row-group.js';
import { PackedSegment } from '../segment.js';
import type { BlockFile, Loan } from './block-file.js';
import { type BlockReference, readReference, writeBlock, writeReference } from './block.js';
import { blueprintOf, ENCODINGS, type Layout } from './blueprint.js';
import { type ByteReader, ByteWriter, unknownTag } from './bytes.js';
import type { SegmentCache } from './segment-cache.js';
import { writeSegment, type WrittenSegment } from './segment-codec.js';
import { homeOf, StoredSegment } from './stored-segment.js';

/** Writes the directory of a checkpoint, given the block of each of its groups. */
export type Describe = (blockOf: (group: RowGroup) => BlockReference) => ByteWriter;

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
      const written = { block: readReference(reader), layout: readLayout(reader) };
      blocks.push(written.block);
      return this.segment(type, count, readZone(reader, type), written);
    });
    const group = new RowGroup(count, segments, deleted, deletedCount);
    this.#stored.set(group, blocks);
    return group;
  }

  /** The segment that a block of this file holds. */
  segment(type: LogicalType, count: number, zone: VectorStatistics, written: WrittenSegment): PackedSegment {
    const segment = new PackedSegment(type, count, zone);
    segment.moveTo(this.#home(segment, written));
    return segment;
  }

  /** Writes a new segment ahead of its commit, which must then be a checkpoint, so that it need not stay in memory. */
  spill(fresh: PackedSegment): PackedSegment {
    const loan = this.blocks.borrow();
    try {
      const written = writeSegment(loan.target, fresh.vector());
      loan.keep(written.block);
      return this.segment(fresh.type, fresh.count, fresh.statistics, written);
    } finally {
      loan.end();
    }
  }

  /** Writes what the file lacks of these packed groups, and makes them the checkpoint. If this throws, the old one stays. */
  checkpoint(groups: readonly RowGroup[], describe: Describe): void {
    const moved = new Map<PackedSegment, StoredSegment>();
    const loan = this.blocks.borrow();
    try {
      const stored = new Map(
        groups.map((group) => [group, this.#stored.get(group) ?? this.#writeGroup(group, loan, moved)]),
      );
      this.blocks.publish(
        loan,
        describe((group) => (stored.get(group) ?? [])[0]),
        [...stored.values()].flat(),
      );
      this.#stored = stored;
    } finally {
      loan.end();
    }
    for (const [segment, home] of moved) segment.moveTo(home);
    this.#forgetAllBut(this.liveBlocks);
  }

  /** For a file that has no checkpoints: says which blocks are in use. */
  keepOnly(blocks: readonly BlockReference[]): void {
    this.blocks.space.settle(blocks, this.blocks.newest);
    this.#forgetAllBut(blocks);
  }

  close(): void {
    this.#forgetAllBut([]);
  }

  #forgetAllBut(blocks: readonly BlockReference[]): void {
    const live = new Set(blocks);
    this.cache.forget(({ source, block }) => source === this.blocks.source && !live.has(block));
  }

  #writeGroup(group: RowGroup, { target }: Loan, moved: Map<PackedSegment, StoredSegment>): BlockReference[] {
    const writer = new ByteWriter();
    writer.count(group.count);
    writer.count(group.deletedCount);
    if (group.deleted && group.deletedCount > 0) writeBitmap(writer, group.deleted, group.count);
    const blocks = group.segments.map((each) => {
      const segment = each.packed();
      const home = homeOf(segment) ?? this.#home(segment, writeSegment(target, segment.vector()));
      if (!segment.home) moved.set(segment, home);
      writeReference(writer, home.block);
      writeLayout(writer, home.blueprint);
      writeZone(writer, segment);
      return home.block;
    });
    return [writeBlock(target, writer.finish()), ...blocks];
  }

  #home({ type, count, statistics }: PackedSegment, { block, layout }: WrittenSegment): StoredSegment {
    return new StoredSegment(this.blocks.source, this.cache, block, blueprintOf(type, count, layout, statistics));
  }
}

/** A tail's bitmap may be shorter than the rows that have been appended since. */
function writeBitmap(writer: ByteWriter, bits: Uint8Array, count: number): void {
  writer.raw(bits);
  writer.raw(new Uint8Array(((count + 7) >> 3) - bits.length));
}

function writeLayout(writer: ByteWriter, { encoding, entryCount, byteLength }: Layout): void {
  writer.count(ENCODINGS.indexOf(encoding));
  writer.count(entryCount);
  writer.count(byteLength);
}

function readLayout(reader: ByteReader): Layout {
  const tag = reader.count();
  if (tag >= ENCODINGS.length) throw unknownTag('encoding', tag);
  return { encoding: ENCODINGS[tag], entryCount: reader.count(), byteLength: reader.count() };
}

function writeZone(writer: ByteWriter, { type, statistics }: PackedSegment): void {
  writer.count(statistics.nullCount);
  writer.value(type, statistics.min ?? null);
  writer.value(type, statistics.max ?? null);
  writer.count(statistics.sketch.length);
  writer.raw(statistics.sketch);
}

function readZone(reader: ByteReader, type: LogicalType): VectorStatistics {
  const nullCount = reader.count();
  const min = reader.value(type) ?? undefined;
  const max = reader.value(type) ?? undefined;
  const sketch = emptySketch();
  sketch.set(reader.raw(reader.count()).subarray(0, sketch.length));
  return { min, max, nullCount, sketch };
}
