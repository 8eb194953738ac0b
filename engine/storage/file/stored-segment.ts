import { heap } from '../../memory/allocator.js';
import type { Vector } from '../../vector/vector.js';
import type { PackedSegment, SegmentHome } from '../segment.js';
import type { BlockReference, BlockSource } from './block.js';
import { type Blueprint, emptyVector, sizeOf } from './blueprint.js';
import type { SegmentCache } from './segment-cache.js';
import { readSegment } from './segment-codec.js';
import { isFilled, type Slot } from './slot.js';

/** The block that holds a segment, and the copies of it that the cache keeps. */
export class StoredSegment implements SegmentHome {
  /** Its place among what scans have read. */
  slot: Slot | undefined;
  /** A copy for the calling thread to fetch single rows from. */
  copy: Vector | undefined;
  readonly size: number;

  constructor(
    readonly source: BlockSource,
    readonly cache: SegmentCache,
    readonly block: BlockReference,
    readonly blueprint: Blueprint,
  ) {
    this.size = sizeOf(blueprint);
  }

  vector(): Vector {
    if (this.copy) return this.copy;
    if (this.slot && isFilled(this.slot)) return this.slot.vector;
    const copy = readSegment(this.source, this.block, emptyVector(this.blueprint, heap));
    this.cache.keepCopy(this, copy);
    return copy;
  }
}

export function homeOf(segment: PackedSegment): StoredSegment | undefined {
  return segment.home instanceof StoredSegment ? segment.home : undefined;
}
