import type { Allocator } from '../../memory/allocator.js';
import { viewOf } from '../../vector/utf8.js';
import type { Task } from '../runtime/thread.js';
import type { SortWords, TextWords } from './sort-words.js';
import { WordSorter } from './word-sort.js';

const ROWS_BETWEEN_PAUSES = 65_536;

/** Words are held with the top bit flipped, so that they compare as the signed integers that V8 is quickest with. */
const SIGN = 1 << 31;

/**
 * A stable sort of ranges of `order`, an array of rows. It radix-sorts a range by one word of the key, and then each
 * run of equal words by the next. `words[i]` holds the current word of the row `order[i]`.
 */
export class RangeSorter {
  readonly #keys: readonly SortWords[];
  readonly #views: (DataView | undefined)[];
  readonly #order: Int32Array;
  readonly #words: Int32Array;
  readonly #sorter: WordSorter;

  constructor(keys: readonly SortWords[], order: Int32Array, words: Int32Array, allocator: Allocator) {
    this.#keys = keys;
    this.#views = keys.map((key) => (key.kind === 'text' ? viewOf(key.vector.bytes) : undefined));
    this.#order = order;
    this.#words = words;
    this.#sorter = new WordSorter(order, words, allocator);
  }

  /** Reads a word for the rows of a range. Returns whether the key has more words after this one. */
  load(keyIndex: number, depth: number, from: number, to: number): boolean {
    const key = this.#keys[keyIndex];
    if (key.kind === 'text') return this.#loadText(key, this.#views[keyIndex] as DataView, depth, from, to);
    const source = key.words;
    const order = this.#order;
    const words = this.#words;
    for (let i = from; i < to; i++) words[i] = source[order[i]] ^ SIGN;
    return false;
  }

  /** A word is three bytes and then how many of them there are, with 4 meaning that more follow. */
  #loadText(
    { vector: { offsets, bytes }, descending }: TextWords,
    view: DataView,
    depth: number,
    from: number,
    to: number,
  ): boolean {
    const order = this.#order;
    const words = this.#words;
    const flip = descending ? ~SIGN : SIGN;
    let continues = false;
    for (let i = from; i < to; i++) {
      const start = offsets[order[i]] + 3 * depth;
      const left = offsets[order[i] + 1] - start;
      let word = 0;
      if (left > 3) {
        word = (view.getInt32(start) & ~0xff) | 4;
        continues = true;
      } else if (left > 0) {
        word =
          (bytes[start] << 24) |
          (left > 1 ? bytes[start + 1] << 16 : 0) |
          (left > 2 ? bytes[start + 2] << 8 : 0) |
          left;
      }
      words[i] = word ^ flip;
    }
    return continues;
  }

  /** Sorts a range whose word at `firstDepth` of key `firstKey` has been loaded, and whose earlier words are all equal. */
  *sort(start: number, end: number, firstKey: number, firstDepth: number): Task<void> {
    const pending = [start, end, firstKey, firstDepth];
    this.#work(pending, true);
    while (pending.length > 0) {
      yield;
      this.#work(pending, false);
    }
  }

  /** Takes ranges from a stack, and puts their ties on it, until it is time for a pause. */
  #work(pending: number[], isFirstLoaded: boolean): void {
    const words = this.#words;
    for (let isLoaded = isFirstLoaded, rows = 0; pending.length > 0 && rows < ROWS_BETWEEN_PAUSES; isLoaded = false) {
      const depth = pending.pop() as number;
      const keyIndex = pending.pop() as number;
      const to = pending.pop() as number;
      const from = pending.pop() as number;
      if (!isLoaded) this.load(keyIndex, depth, from, to);
      this.#sorter.sort(from, to);
      rows += to - from;

      const key = this.#keys[keyIndex];
      const isLast = keyIndex === this.#keys.length - 1;
      if (isLast && key.kind === 'numbers') continue;
      const more = key.kind === 'numbers' ? -1 : key.descending ? ~4 & 0xff : 4;
      for (let runStart = from, i = from + 1; i <= to; i++) {
        if (i < to && words[i] === words[runStart]) continue;
        if (i - runStart > 1) {
          if ((words[runStart] & 0xff) === more) pending.push(runStart, i, keyIndex, depth + 1);
          else if (!isLast) pending.push(runStart, i, keyIndex + 1, 0);
        }
        runStart = i;
      }
    }
  }
}
