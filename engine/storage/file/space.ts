import { SmewError } from '../../errors/error.js';
import { sharedBuffer } from '../../memory/allocator.js';

/** Blocks start on pages, so that writing one never touches a disk sector of another. */
export const PAGE_SIZE = 4096;

/** The free parts of a file, in memory that threads share. */
export interface FreePages {
  /** Pairs of a gap's first page and the page after its last. The last gap is the file's open end. */
  readonly gaps: Uint32Array;
  /** One element, set once any page has been taken. */
  readonly touched: Uint32Array;
}

const LAST_PAGE = 2 ** 32 - 1;

function pagesFor(byteLength: number): number {
  return Math.ceil(byteLength / PAGE_SIZE);
}

/** Takes room from the first gap that has enough, and gives its offset. */
export function takePages({ gaps, touched }: FreePages, byteLength: number): number {
  const pages = pagesFor(byteLength);
  Atomics.store(touched, 0, 1);
  for (let gap = 0; gap < gaps.length; gap += 2) {
    for (let first; (first = Atomics.load(gaps, gap)) + pages <= gaps[gap + 1];) {
      if (Atomics.compareExchange(gaps, gap, first, first + pages) === first) return first * PAGE_SIZE;
    }
  }
  throw new SmewError('IO', 'A database file cannot grow beyond 16 TiB');
}

interface Extent {
  readonly offset: number;
  readonly length: number;
}

/**
 * Which parts of a file are in use. A block is live while the last checkpoint has it. Any other is retired: it stays
 * until every transaction that was open at that moment has ended, since one of them may still read it.
 */
export class Space {
  #free: FreePages;
  /** The length of each live block, by offset. */
  #live = new Map<number, number>();
  /** `newest` is the number of the newest transaction that may read the block. */
  readonly #retired = new Map<number, { readonly length: number; readonly newest: number }>();
  /** Those who are taking pages that are not yet on record here. Until they are done, the gaps cannot be worked out. */
  #borrowers = 0;
  #gapsAreStale = false;

  constructor(readonly start: number) {
    this.#free = this.#findGaps();
  }

  /** The end of the last block. */
  get end(): number {
    const { gaps } = this.#free;
    return Atomics.load(gaps, gaps.length - 2) * PAGE_SIZE;
  }

  get isEmpty(): boolean {
    return this.#live.size + this.#retired.size + this.#borrowers === 0;
  }

  get usedBytes(): number {
    const { gaps } = this.#free;
    let freePages = 0;
    for (let gap = 0; gap < gaps.length - 2; gap += 2) freePages += gaps[gap + 1] - gaps[gap];
    return this.end - freePages * PAGE_SIZE;
  }

  /** Lends the free pages until `endLoan`. What was taken from them and not retired by then is free again. */
  lend(): FreePages {
    this.#borrowers++;
    return this.#free;
  }

  endLoan(): void {
    this.#borrowers--;
    this.#gapsAreStale ||= Atomics.load(this.#free.touched, 0) !== 0;
  }

  /** Keeps a new block for the transactions up to number `newest`. */
  retire({ offset, length }: Extent, newest: number): void {
    this.#retired.set(offset, { length, newest });
  }

  /** Takes note of the blocks of a new checkpoint. */
  settle(blocks: Iterable<Extent>, newest: number): void {
    for (const [offset, length] of this.#live) this.#retired.set(offset, { length, newest });
    this.#live = new Map();
    for (const { offset, length } of blocks) {
      this.#live.set(offset, length);
      this.#retired.delete(offset);
    }
    if (this.#borrowers === 0) this.#free = this.#findGaps();
  }

  /** Frees the retired blocks that no transaction from number `oldest` on can read. Says whether the gaps changed. */
  sweep(oldest: number): boolean {
    for (const [offset, { newest }] of this.#retired) {
      if (newest >= oldest) continue;
      this.#retired.delete(offset);
      this.#gapsAreStale = true;
    }
    if (!this.#gapsAreStale || this.#borrowers > 0) return false;
    this.#free = this.#findGaps();
    this.#gapsAreStale = false;
    return true;
  }

  #findGaps(): FreePages {
    const retired = [...this.#retired].map(([offset, { length }]) => [offset, length]);
    const gaps: number[] = [];
    let end = pagesFor(this.start);
    for (const [offset, length] of [...this.#live, ...retired].sort((a, b) => a[0] - b[0])) {
      if (offset > end * PAGE_SIZE) gaps.push(end, offset / PAGE_SIZE);
      end = pagesFor(offset + length);
    }
    const words = new Uint32Array(sharedBuffer(4 * (gaps.length + 3)));
    words.set([0, ...gaps, end, LAST_PAGE]);
    return { gaps: words.subarray(1), touched: words.subarray(0, 1) };
  }
}
