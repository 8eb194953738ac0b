import type { Allocator } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import { viewOf } from '../../vector/utf8.js';
import type { SortWords, TextWords } from './sort-words.js';

const INSERTION_LIMIT = 32;
const MOST_DIGIT_BITS = 11;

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
  readonly #spareOrder: Scratch<Int32Array>;
  readonly #spareWords: Scratch<Int32Array>;
  readonly #counts: Scratch<Int32Array>;

  constructor(keys: readonly SortWords[], order: Int32Array, words: Int32Array, allocator: Allocator) {
    this.#keys = keys;
    this.#views = keys.map((key) => (key.kind === 'text' ? viewOf(key.vector.bytes) : undefined));
    this.#order = order;
    this.#words = words;
    this.#spareOrder = new Scratch(Int32Array, allocator);
    this.#spareWords = new Scratch(Int32Array, allocator);
    this.#counts = new Scratch(Int32Array, allocator);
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
  sort(start: number, end: number, firstKey: number, firstDepth: number): void {
    const words = this.#words;
    const pending = [start, end, firstKey, firstDepth];
    for (let isLoaded = true; pending.length > 0; isLoaded = false) {
      const depth = pending.pop() as number;
      const keyIndex = pending.pop() as number;
      const to = pending.pop() as number;
      const from = pending.pop() as number;
      if (!isLoaded) this.load(keyIndex, depth, from, to);
      if (to - from <= INSERTION_LIMIT) this.#insertionSort(from, to);
      else this.#radixSort(from, to);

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

  #insertionSort(from: number, to: number): void {
    const order = this.#order;
    const words = this.#words;
    for (let i = from + 1; i < to; i++) {
      const word = words[i];
      const row = order[i];
      let at = i;
      for (; at > from && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
        order[at] = order[at - 1];
      }
      words[at] = word;
      order[at] = row;
    }
  }

  #radixSort(from: number, to: number): void {
    const count = to - from;
    const { min, bits, isSorted } = surveyWords(this.#words, from, to);
    if (isSorted) return;
    const passes = Math.ceil(bits / Math.min(MOST_DIGIT_BITS, 32 - Math.clz32(count)));
    const digitBits = Math.ceil(bits / passes);
    const counts = this.#counts.take((1 << digitBits) + 1);
    const here: Side = { order: this.#order, words: this.#words, start: from };
    const spare: Side = { order: this.#spareOrder.take(count), words: this.#spareWords.take(count), start: 0 };
    for (let pass = 0; pass < passes; pass++)
      distribute(pass % 2 ? spare : here, pass % 2 ? here : spare, count, min, pass * digitBits, digitBits, counts);
    if (passes % 2 === 0) return;
    for (let i = 0; i < count; i++) {
      here.order[from + i] = spare.order[i];
      here.words[from + i] = spare.words[i];
    }
  }
}

/** Rows and their words, from `start` on. */
export interface Side {
  readonly order: Int32Array;
  readonly words: Int32Array;
  readonly start: number;
}

/** The least word, and the bits that the distances from it need. */
export function surveyWords(
  words: Int32Array,
  from: number,
  to: number,
): { min: number; bits: number; isSorted: boolean } {
  let min = words[from];
  let max = min;
  let descents = 0;
  for (let i = from + 1; i < to; i++) {
    const word = words[i];
    descents |= +(word < words[i - 1]);
    if (word < min) min = word;
    if (word > max) max = word;
  }
  return { min, bits: 32 - Math.clz32(max - min), isSorted: descents === 0 };
}

/** One stable pass by a digit. It leaves in `ends[d]` the end, in the target, of the rows whose digit is `d`. */
export function distribute(
  source: Side,
  target: Side,
  count: number,
  min: number,
  shift: number,
  digitBits: number,
  ends: Int32Array,
): void {
  const { order, words, start } = source;
  const { order: targetOrder, words: targetWords } = target;
  const mask = (1 << digitBits) - 1;
  const end = start + count;
  for (let digit = 0; digit <= mask + 1; digit++) ends[digit] = 0;
  for (let i = start; i < end; i++) ends[(((words[i] - min) >>> shift) & mask) + 1]++;
  ends[0] = target.start;
  for (let digit = 1; digit <= mask; digit++) ends[digit] += ends[digit - 1];
  for (let i = start; i < end; i++) {
    const word = words[i];
    const at = ends[((word - min) >>> shift) & mask]++;
    targetWords[at] = word;
    targetOrder[at] = order[i];
  }
}
