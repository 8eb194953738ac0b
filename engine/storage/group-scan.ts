import { required } from '../errors/error.js';
import { heap } from '../memory/allocator.js';
import { BIGINT } from '../types/logical-type.js';
import { fillSequence } from '../vector/rows.js';
import { defineReader, type MorselReader, type Scan } from '../vector/source.js';
import { type Chunk, numberVector, type Vector } from '../vector/vector.js';
import type { BlockReference, BlockSource } from './file/block.js';
import { type Blueprint, emptyVector, sizeOf } from './file/blueprint.js';
import type { Lease } from './file/segment-cache.js';
import { readSegment } from './file/segment-codec.js';
import { Slab } from './file/slab.js';
import { fillSlot, isFilled, type Slot } from './file/slot.js';
import { homeOf } from './file/stored-segment.js';
import { ROW_GROUP_SIZE, type RowGroup } from './row-group.js';

/** A row group, and the position of its first row. */
export interface PlacedGroup {
  readonly group: RowGroup;
  readonly start: number;
}

/** One column of one group: in memory, in the file, or the rows' positions. */
type Part =
  | Vector
  | {
      readonly encoding: 'block';
      readonly block: BlockReference;
      readonly blueprint: Blueprint;
      readonly slot: Slot | undefined;
    }
  | { readonly encoding: 'positions'; readonly start: number; readonly length: number };

interface GroupParts extends Omit<Chunk, 'vectors'> {
  readonly parts: readonly Part[];
}

interface GroupScan {
  readonly source: BlockSource | undefined;
  readonly groups: readonly GroupParts[];
}

/**
 * Reads some columns of some groups; the column after their last is the position. What a file holds is decoded by the
 * thread that takes the group: into the cache while that has room, and otherwise into memory that the thread reuses.
 */
export function scanGroups(placed: readonly PlacedGroup[], columns: readonly number[], lease: Lease): Scan {
  // Going column by column keeps each together in the cache, where it is then evicted as a whole.
  const homes = columns.flatMap((column) =>
    placed.flatMap(({ group }) => (column < group.segments.length && homeOf(group.segments[column].packed())) || []),
  );
  homes[0]?.cache.reserve(homes, lease);
  const groups = placed.map(({ group, start }) => ({
    count: group.count - group.deletedCount,
    rows: group.liveRows(),
    parts: columns.map((column) => partOf(group, column, start)),
  }));
  if (groups.every(({ parts }) => parts.every(isVector))) {
    return { kind: 'stored', recurs: true, chunks: groups.map((group) => chunkOf(group, group.parts as Vector[])) };
  }
  const scan = { source: homes[0]?.source, groups };
  const isSmall = groups.reduce((sum, group) => sum + group.count, 0) <= ROW_GROUP_SIZE;
  return isSmall
    ? { kind: 'local', morselCount: groups.length, read: openGroups(scan) }
    : portableScan(scan, groups.length);
}

function partOf({ segments, count }: RowGroup, column: number, start: number): Part {
  const segment = segments.at(column)?.packed();
  if (!segment) return { encoding: 'positions', start, length: count };
  const home = homeOf(segment);
  if (!home) return segment.vector();
  const { block, blueprint, slot } = home;
  return slot && isFilled(slot) ? slot.vector : { encoding: 'block', block, blueprint, slot };
}

function isVector(part: Part): part is Vector {
  return part.encoding !== 'block' && part.encoding !== 'positions';
}

function chunkOf({ count, rows }: GroupParts, vectors: readonly Vector[]): Chunk {
  return rows ? { count, vectors, rows } : { count, vectors };
}

function openGroups({ source, groups }: GroupScan): MorselReader {
  const slabs: Slab[] = [];
  const scratch = (column: number, size: number): Slab => {
    if (!(slabs[column]?.buffer.byteLength >= size)) slabs[column] = new Slab(new ArrayBuffer(size + (size >>> 3)));
    return slabs[column].reset();
  };
  const read = (part: Part, column: number): Vector => {
    if (isVector(part)) return part;
    if (part.encoding === 'positions') return positions(part.start, part.length, scratch(column, 8 * part.length));
    const { block, blueprint, slot } = part;
    const file = required(source, 'The file of a block');
    // A dictionary's entries may be kept by whoever reads them, so they cannot be scratch.
    return (
      (slot && fillSlot(slot, file, block)) ??
      readSegment(file, block, emptyVector(blueprint, scratch(column, sizeOf(blueprint)), heap))
    );
  };
  return (morsel) => [chunkOf(groups[morsel], groups[morsel].parts.map(read))];
}

function positions(start: number, length: number, slab: Slab): Vector {
  if (start + length < 2 ** 31)
    return numberVector(BIGINT, length, fillSequence(slab.allocate(Int32Array, length), start, length));
  return numberVector(
    BIGINT,
    length,
    slab.allocate(Float64Array, length).map((_, offset) => start + offset),
  );
}

const portableScan = defineReader('row groups', openGroups);
