import { required } from '../errors/error.js';
import { shared } from '../memory/allocator.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { vectorOf } from '../vector/build.js';
import { valueAt, valuesOf } from '../vector/read.js';
import type { Vector } from '../vector/vector.js';
import { packVector, type VectorStatistics } from './pack.js';
import { roughSize } from './rough-size.js';

/** Past this many changed values, packing the segment again costs less than carrying them along. */
const MOST_PATCHES = 1024;

/** One column of a row group. Its values never change. */
export interface Segment {
  readonly type: LogicalType;
  readonly count: number;
  /** The packed segment that holds all or most of its values, if there is one. */
  readonly basis: PackedSegment | undefined;
  valueAt(offset: number): Value;
  /** For fetching many values: whatever it needs stays in memory for as long as it does. */
  reader(): (offset: number) => Value;
  /** A new array of all the values. */
  values(): Value[];
  vector(): Vector;
  packed(): PackedSegment;
}

/** Where a file holds a segment. */
export interface SegmentHome {
  /** The bytes of memory that it takes once read. */
  readonly size: number;
  /** Good until the next scan begins, which may reuse its memory. */
  vector(): Vector;
}

/** The lasting form: a packed vector with its zone map, either in memory or in a file. */
export class PackedSegment implements Segment {
  #home: SegmentHome | undefined;
  #vector: Vector | undefined;

  constructor(
    readonly type: LogicalType,
    readonly count: number,
    readonly statistics: VectorStatistics,
    vector?: Vector,
  ) {
    this.#vector = vector;
  }

  get basis(): PackedSegment {
    return this;
  }

  get home(): SegmentHome | undefined {
    return this.#home;
  }

  get roughSize(): number {
    return this.#home?.size ?? roughSize(this.vector());
  }

  valueAt(offset: number): Value {
    return valueAt(this.vector(), offset);
  }

  reader(): (offset: number) => Value {
    const vector = this.vector();
    return (offset) => valueAt(vector, offset);
  }

  values(): Value[] {
    return valuesOf(this.vector());
  }

  vector(): Vector {
    return this.#vector ?? required(this.#home, 'The block of a segment').vector();
  }

  packed(): PackedSegment {
    return this;
  }

  /** From now on its values come from a file. */
  moveTo(home: SegmentHome): void {
    this.#home = home;
    this.#vector = undefined;
  }
}

export function packSegment(source: Vector): PackedSegment {
  const { vector, statistics } = packVector(source, shared);
  return new PackedSegment(source.type, source.length, statistics, vector);
}

/** A segment that is cheap to make, and is packed when first scanned. */
abstract class LooseSegment implements Segment {
  #packed: PackedSegment | undefined;

  constructor(
    readonly type: LogicalType,
    readonly count: number,
  ) {}

  abstract readonly basis: PackedSegment | undefined;

  abstract valueAt(offset: number): Value;

  abstract reader(): (offset: number) => Value;

  abstract values(): Value[];

  vector(): Vector {
    return this.packed().vector();
  }

  packed(): PackedSegment {
    return (this.#packed ??= packSegment(vectorOf(this.type, this.values())));
  }
}

/** The first `count` values of an array that later versions of the table go on appending to. */
export class TailSegment extends LooseSegment {
  readonly basis = undefined;
  readonly #buffer: Value[];

  constructor(type: LogicalType, buffer: Value[], count: number) {
    super(type, count);
    this.#buffer = buffer;
  }

  valueAt(offset: number): Value {
    return this.#buffer[offset];
  }

  reader(): (offset: number) => Value {
    return (offset) => this.#buffer[offset];
  }

  values(): Value[] {
    return this.#buffer.slice(0, this.count);
  }

  extended(next: TailSegment): TailSegment {
    // A longer buffer has been extended by another version, whose values must stay as they are.
    const buffer = this.#buffer.length === this.count ? this.#buffer : this.values();
    for (let offset = 0; offset < next.count; offset++) buffer.push(next.#buffer[offset]);
    return new TailSegment(this.type, buffer, buffer.length);
  }
}

/** A packed segment with a few of its values replaced. */
class PatchedSegment extends LooseSegment {
  constructor(
    readonly base: Segment,
    /** Ascending. */
    readonly offsets: readonly number[],
    readonly patches: readonly Value[],
  ) {
    super(base.type, base.count);
  }

  get basis(): PackedSegment | undefined {
    return this.base.basis;
  }

  valueAt(offset: number): Value {
    return this.reader()(offset);
  }

  reader(): (offset: number) => Value {
    const readBase = this.base.reader();
    return (offset) => {
      const at = countUpTo(this.offsets, offset) - 1;
      return at >= 0 && this.offsets[at] === offset ? this.patches[at] : readBase(offset);
    };
  }

  values(): Value[] {
    return overwrite(this.base.values(), this.offsets, this.patches);
  }

  patched(offsets: readonly number[], values: readonly Value[]): PatchedSegment {
    const allOffsets = this.offsets.slice();
    const patches = this.patches.slice();
    offsets.forEach((offset, i) => {
      const at = countUpTo(allOffsets, offset);
      if (at > 0 && allOffsets[at - 1] === offset) patches[at - 1] = values[i];
      else {
        allOffsets.splice(at, 0, offset);
        patches.splice(at, 0, values[i]);
      }
    });
    return new PatchedSegment(this.base, allOffsets, patches);
  }
}

/** The segment with new values at the ascending `offsets`. */
export function patchSegment(segment: Segment, offsets: readonly number[], values: readonly Value[]): Segment {
  const { type, count } = segment;
  if (segment instanceof TailSegment) return new TailSegment(type, overwrite(segment.values(), offsets, values), count);
  const patched = segment instanceof PatchedSegment ? segment : new PatchedSegment(segment, [], []);
  if (patched.offsets.length + offsets.length <= MOST_PATCHES) return patched.patched(offsets, values);
  return packSegment(vectorOf(type, offsets.length === count ? values : overwrite(segment.values(), offsets, values)));
}

function overwrite(target: Value[], offsets: readonly number[], values: readonly Value[]): Value[] {
  for (let i = 0; i < offsets.length; i++) target[offsets[i]] = values[i];
  return target;
}

/** How many of the ascending numbers are at most `limit`. */
export function countUpTo(ascending: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
