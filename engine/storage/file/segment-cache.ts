import { sharedBuffer } from '../../memory/allocator.js';
import type { Vector } from '../../vector/vector.js';
import { emptyVector } from './blueprint.js';
import { Slab } from './slab.js';
import type { Slot } from './slot.js';
import type { StoredSegment } from './stored-segment.js';

const LARGEST_SHELF = 8 * 2 ** 20;
const FEWEST_SHELVES = 16;
/** What a slot's state takes. */
const STATE_SIZE = 8;

/** The copies that single rows are fetched from may take this share of the cache, and never less than the floor. */
const COPY_SHARE = 1 / 4;
const COPY_FLOOR = 16 * 2 ** 20;

/** A slab of shared memory with the segments on it, which are evicted together. */
class Shelf extends Slab {
  readonly segments = new Set<StoredSegment>();
  /** The number of leases that hold it. */
  pins = 0;
  lastUse = 0;
}

/** Keeps what a statement's queries scan from being evicted while any of them runs. */
export class Lease {
  readonly #shelves = new Set<Shelf>();
  #queries = 0;

  begin(): void {
    this.#queries++;
  }

  end(): void {
    if (--this.#queries > 0) return;
    for (const shelf of this.#shelves) shelf.pins--;
    this.#shelves.clear();
  }

  pin(shelf: Shelf): void {
    if (this.#shelves.has(shelf)) return;
    this.#shelves.add(shelf);
    shelf.pins++;
  }
}

/**
 * Keeps decoded segments of files in memory, up to a limit, and evicts those that were scanned longest ago. V8 frees
 * a shared buffer only once every thread has had a full collection, so an evicted shelf is filled again, not dropped.
 */
export class SegmentCache {
  readonly #shelves = new Set<Shelf>();
  readonly #shelfOf = new Map<StoredSegment, Shelf>();
  /** Oldest first. */
  readonly #copied = new Set<StoredSegment>();
  #current: Shelf | undefined;
  #shelfBytes = 0;
  #copyBytes = 0;
  #clock = 0;

  constructor(readonly limit: () => number) {}

  /** The bytes that it holds. */
  get used(): number {
    return this.#shelfBytes + this.#copyBytes;
  }

  /** A slot for each of the segments, as far as there is room. They stay for as long as the lease runs. */
  reserve(segments: readonly StoredSegment[], lease: Lease): void {
    const limit = this.limit() - this.#copyBytes;
    this.#shrink(limit);
    const pin = (shelf: Shelf | undefined): void => {
      if (!shelf) return;
      shelf.lastUse = ++this.#clock;
      lease.pin(shelf);
    };
    for (const segment of segments) pin(this.#shelfOf.get(segment));
    for (const segment of segments) {
      if (segment.slot) continue;
      const size = segment.size + STATE_SIZE;
      const shelf = this.#current && this.#current.room >= size ? this.#current : this.#freshShelf(size, limit);
      if (!shelf) return;
      this.#current = shelf;
      pin(shelf);
      segment.slot = slotOn(shelf, segment);
      shelf.segments.add(segment);
      this.#shelfOf.set(segment, shelf);
    }
  }

  keepCopy(segment: StoredSegment, copy: Vector): void {
    const limit = Math.max(COPY_SHARE * this.limit(), COPY_FLOOR);
    for (const oldest of this.#copied) {
      if (this.#copyBytes + segment.size <= limit) break;
      this.#dropCopy(oldest);
    }
    segment.copy = copy;
    this.#copied.add(segment);
    this.#copyBytes += segment.size;
  }

  /** Lets go of the segments that pass a test. A query that is reading one is not disturbed. */
  forget(test: (segment: StoredSegment) => boolean): void {
    for (const segment of this.#copied) if (test(segment)) this.#dropCopy(segment);
    for (const segment of this.#shelfOf.keys()) if (test(segment)) this.#dropSlot(segment);
  }

  #freshShelf(size: number, limit: number): Shelf | undefined {
    const byteLength = Math.max(size, Math.min(LARGEST_SHELF, Math.floor(limit / FEWEST_SHELVES)));
    if (byteLength > limit) return undefined;
    for (;;) {
      const fits = this.#shelfBytes + byteLength <= limit;
      const victim = this.#victim();
      if (victim && (!fits || victim.segments.size === 0)) {
        if (victim.buffer.byteLength >= size) return this.#clear(victim);
        this.#discard(victim);
      } else if (!fits) return undefined;
      else {
        const shelf = new Shelf(sharedBuffer(byteLength));
        this.#shelves.add(shelf);
        this.#shelfBytes += byteLength;
        return shelf;
      }
    }
  }

  /** The shelf that would be missed least, of those that no query holds. */
  #victim(): Shelf | undefined {
    let victim: Shelf | undefined;
    for (const shelf of this.#shelves) {
      if (shelf.pins > 0) continue;
      if (shelf.segments.size === 0) return shelf;
      if (!victim || shelf.lastUse < victim.lastUse) victim = shelf;
    }
    return victim;
  }

  #shrink(limit: number): void {
    for (let victim; this.#shelfBytes > limit && (victim = this.#victim());) this.#discard(victim);
  }

  #clear(shelf: Shelf): Shelf {
    for (const segment of shelf.segments) this.#dropSlot(segment);
    return shelf.reset();
  }

  #discard(shelf: Shelf): void {
    this.#shelves.delete(this.#clear(shelf));
    this.#shelfBytes -= shelf.buffer.byteLength;
    if (this.#current === shelf) this.#current = undefined;
  }

  #dropSlot(segment: StoredSegment): void {
    this.#shelfOf.get(segment)?.segments.delete(segment);
    this.#shelfOf.delete(segment);
    segment.slot = undefined;
  }

  #dropCopy(segment: StoredSegment): void {
    this.#copied.delete(segment);
    this.#copyBytes -= segment.size;
    segment.copy = undefined;
  }
}

function slotOn(shelf: Shelf, { blueprint }: StoredSegment): Slot {
  return { state: shelf.allocate(Int32Array, 1).fill(0), vector: emptyVector(blueprint, shelf) };
}
