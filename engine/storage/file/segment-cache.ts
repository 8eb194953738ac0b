import type { PackedSegment } from '../segment.js';

/** Keeps the segments that files hold in memory too, up to a limit, and evicts those that were used longest ago. */
export class SegmentCache {
  /** The bytes of each segment, in order of last use. */
  readonly #sizes = new Map<PackedSegment, number>();
  #used = 0;

  constructor(readonly limit: () => number) {}

  get used(): number {
    return this.#used;
  }

  touch(segment: PackedSegment, size: number): void {
    const isKnown = this.#sizes.delete(segment);
    if (!isKnown) this.#makeRoom(size);
    this.#sizes.set(segment, size);
  }

  /** Lets go of the segments that pass a test, without evicting them: whoever else has one may go on using it. */
  forget(test: (segment: PackedSegment) => boolean): void {
    for (const [segment, size] of this.#sizes) {
      if (!test(segment)) continue;
      this.#sizes.delete(segment);
      this.#used -= size;
    }
  }

  #makeRoom(size: number): void {
    this.#used += size;
    const limit = this.limit();
    for (const [oldest, oldestSize] of this.#sizes) {
      if (this.#used <= limit) break;
      oldest.evict();
      this.#sizes.delete(oldest);
      this.#used -= oldestSize;
    }
  }
}
