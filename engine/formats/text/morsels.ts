import { SmewError } from '../../errors/error.js';
import { sharedBuffer } from '../../memory/allocator.js';
import { CARRIAGE_RETURN, LINE_FEED, type TextFile, TextWindow } from './window.js';

/** How one scan of a text file is cut up. A morsel has the rows that start within it. */
export interface Morsels {
  /** Where each morsel begins. The last one runs to the end. */
  readonly cuts: readonly number[];
  /**
   * Present when the cuts are not known to be starts of rows. Each morsel then finds a likely one, and the morsel
   * before it finds the true one by ending there. Whichever comes second checks that they agree. 0 is not yet known.
   */
  readonly seams: BigInt64Array | undefined;
  /** Element 0 counts the morsels that have been read to their end. */
  readonly finished: Int32Array;
  /** Present while the file's layout is a guess. Any error sets element 0, since the guess may be its cause. */
  readonly doubt: Int32Array | undefined;
}

export function sharedCounter(): Int32Array {
  return new Int32Array(sharedBuffer(4));
}

export function evenCuts(start: number, size: number, step: number): number[] {
  return Array.from({ length: Math.max(1, Math.round((size - start) / step)) }, (_, i) => start + i * step);
}

/** The offset of the first line that starts at `offset` or later. */
export function nextLineStart(text: TextFile, offset: number): number {
  for (const window = new TextWindow(text, offset - 1, offset); ; window.slide(Math.max(0, window.end - 1))) {
    const { bytes, end, base, isLast } = window;
    let at = 0;
    while (bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    if (at < end - 1) return base + at + (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1);
    if (isLast) return base + end;
  }
}

function joinAt(seams: BigInt64Array, morsel: number, offset: number): void {
  const other = Atomics.compareExchange(seams, morsel, 0n, BigInt(offset));
  if (other !== 0n && other !== BigInt(offset)) {
    throw new SmewError('InvalidInput', `A row spans the lines around offset ${offset}`);
  }
}

/** `read` gives the rows that start from one offset up to another, and returns the offset after the last. */
export function* readMorsel<Item>(
  { cuts, seams, finished, doubt }: Morsels,
  morsel: number,
  findStart: (offset: number) => number,
  read: (start: number, stop: number) => Generator<Item, number>,
): Generator<Item> {
  try {
    let start = cuts[morsel];
    if (seams && morsel > 0) {
      start = Number(Atomics.load(seams, morsel)) || findStart(start);
      joinAt(seams, morsel, start);
    }
    const end = yield* read(start, cuts[morsel + 1] ?? Infinity);
    if (seams && morsel + 1 < cuts.length) joinAt(seams, morsel + 1, end);
    Atomics.add(finished, 0, 1);
  } catch (error) {
    if (!doubt || !(error instanceof SmewError) || !['InvalidInput', 'Conversion'].includes(error.kind)) throw error;
    Atomics.store(doubt, 0, 1);
    // Only a stream lets this through. Any other statement is run again, after a look at the whole file.
    const advice = 'The layout of the file was judged by its start. Run the query again, or set sample_size = -1';
    throw new SmewError(error.kind, `${error.reason}. ${advice}`);
  }
}
