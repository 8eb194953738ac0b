/** Blocks start on pages, so that writing one never touches a disk sector of another. */
export const PAGE_SIZE = 4096;

interface Extent {
  offset: number;
  length: number;
}

function wholePages(length: number): number {
  return Math.ceil(length / PAGE_SIZE) * PAGE_SIZE;
}

/**
 * Which parts of a file are in use. A block is live while the last checkpoint has it. Any other is retired: it stays
 * until every transaction that was open at that moment has ended, since one of them may still read it.
 */
export class Space {
  /** The end of the last block. */
  end: number;
  /** The length of each live block, by offset. */
  #live = new Map<number, number>();
  /** `newest` is the number of the newest transaction that may read the block. */
  readonly #retired = new Map<number, { readonly length: number; readonly newest: number }>();
  /** In order of offset. */
  #gaps: Extent[] = [];

  constructor(readonly start: number) {
    this.end = start;
  }

  get usedBytes(): number {
    return this.end - this.#gaps.reduce((sum, gap) => sum + gap.length, 0);
  }

  /** Finds room for a block, which counts as retired until a checkpoint has it. */
  allocate(byteLength: number, newest: number): number {
    const length = wholePages(byteLength);
    const gap = this.#gaps.find((each) => each.length >= length);
    const offset = gap?.offset ?? this.end;
    if (gap) Object.assign(gap, { offset: offset + length, length: gap.length - length });
    else this.end += length;
    this.#retired.set(offset, { length, newest });
    return offset;
  }

  /** Takes note of the blocks of a new checkpoint. */
  settle(blocks: Iterable<Readonly<Extent>>, newest: number): void {
    for (const [offset, length] of this.#live) this.#retired.set(offset, { length, newest });
    this.#live = new Map();
    for (const { offset, length } of blocks) {
      this.#live.set(offset, this.#retired.get(offset)?.length ?? wholePages(length));
      this.#retired.delete(offset);
    }
    this.#findGaps();
  }

  /** Frees the retired blocks that no transaction from number `oldest` on can read. */
  sweep(oldest: number): void {
    const before = this.#retired.size;
    for (const [offset, { newest }] of this.#retired) if (newest < oldest) this.#retired.delete(offset);
    if (this.#retired.size < before) this.#findGaps();
  }

  #findGaps(): void {
    const retired = [...this.#retired].map(([offset, { length }]) => [offset, length]);
    this.#gaps = [];
    this.end = this.start;
    for (const [offset, length] of [...this.#live, ...retired].sort((a, b) => a[0] - b[0])) {
      if (offset > this.end) this.#gaps.push({ offset: this.end, length: offset - this.end });
      this.end = offset + length;
    }
  }
}
