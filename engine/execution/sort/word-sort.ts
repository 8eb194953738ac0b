// A stable radix sort of rows by one signed word each, most significant digit first.
import type { Allocator } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';

const INSERTION_LIMIT = 20;
const MOST_DIGIT_BITS = 11;

/** Ranges up to this long are sorted in arrays that are constants, which V8 reads fastest, and that stay in the cache. */
const LOCAL_ROWS = 16_384;
const WORDS = new Int32Array(LOCAL_ROWS);
const ROWS = new Int32Array(LOCAL_ROWS);
const SPARE_WORDS = new Int32Array(LOCAL_ROWS);
const SPARE_ROWS = new Int32Array(LOCAL_ROWS);
const ENDS = new Int32Array((1 << MOST_DIGIT_BITS) + 1);

/** Rows and their words, from `start` on. */
export interface Side {
  readonly order: Int32Array;
  readonly words: Int32Array;
  readonly start: number;
}

/** Sorts ranges of `order`, where `words[i]` is the word of the row `order[i]`. */
export class WordSorter {
  readonly #order: Int32Array;
  readonly #words: Int32Array;
  readonly #spareOrder: Scratch<Int32Array>;
  readonly #spareWords: Scratch<Int32Array>;

  constructor(order: Int32Array, words: Int32Array, allocator: Allocator) {
    this.#order = order;
    this.#words = words;
    this.#spareOrder = new Scratch(Int32Array, allocator);
    this.#spareWords = new Scratch(Int32Array, allocator);
  }

  sort(from: number, to: number): void {
    const order = this.#order;
    const words = this.#words;
    const count = to - from;
    if (count > LOCAL_ROWS) return this.#split(from, to);
    for (let i = 0; i < count; i++) {
      WORDS[i] = words[from + i];
      ROWS[i] = order[from + i];
    }
    if (count > INSERTION_LIMIT) splitLocal(0, count);
    insertLocal(count);
    for (let i = 0; i < count; i++) {
      words[from + i] = WORDS[i];
      order[from + i] = ROWS[i];
    }
  }

  #split(from: number, to: number): void {
    const count = to - from;
    const { min, bits, isSorted } = surveyWords(this.#words, from, to);
    if (isSorted) return;
    const digitBits = Math.min(bits, 8);
    const ends = new Int32Array((1 << digitBits) + 1);
    const spare = { order: this.#spareOrder.take(count), words: this.#spareWords.take(count), start: 0 };
    distribute(
      { order: this.#order, words: this.#words, start: from },
      spare,
      count,
      min,
      bits - digitBits,
      digitBits,
      ends,
    );
    this.#order.set(spare.order.subarray(0, count), from);
    this.#words.set(spare.words.subarray(0, count), from);
    if (digitBits === bits) return;
    for (let digit = 0, start = 0; digit < 1 << digitBits; start = ends[digit++]) {
      if (ends[digit] - start > 1) this.sort(from + start, from + ends[digit]);
    }
  }
}

/** Orders a local range until no row is further than `INSERTION_LIMIT` from its place. */
function splitLocal(from: number, to: number): void {
  let min = WORDS[from];
  let max = min;
  for (let i = from + 1; i < to; i++) {
    const word = WORDS[i];
    if (word < min) min = word;
    if (word > max) max = word;
  }
  if (min === max) return;
  const bits = 32 - Math.clz32(max - min);
  const shift = bits - Math.min(bits, MOST_DIGIT_BITS, 32 - Math.clz32(to - from));
  const digits = ((max - min) >>> shift) + 1;
  for (let digit = 0; digit <= digits; digit++) ENDS[digit] = 0;
  for (let i = from; i < to; i++) {
    ENDS[(((SPARE_WORDS[i] = WORDS[i]) - min) >>> shift) + 1]++;
    SPARE_ROWS[i] = ROWS[i];
  }
  let largest = 0;
  ENDS[0] = from;
  for (let digit = 1; digit <= digits; digit++) {
    largest = Math.max(largest, ENDS[digit]);
    ENDS[digit] += ENDS[digit - 1];
  }
  for (let i = from; i < to; i++) {
    const word = SPARE_WORDS[i];
    const at = ENDS[(word - min) >>> shift]++;
    WORDS[at] = word;
    ROWS[at] = SPARE_ROWS[i];
  }
  if (shift === 0 || largest <= INSERTION_LIMIT) return;
  // The buckets are found again from the words, since sorting one overwrites `ENDS`.
  for (let start = from, i = from + 1; i <= to; i++) {
    if (i < to && (WORDS[i] - min) >>> shift === (WORDS[start] - min) >>> shift) continue;
    if (i - start > INSERTION_LIMIT) splitLocal(start, i);
    start = i;
  }
}

function insertLocal(count: number): void {
  for (let i = 1; i < count; i++) {
    const word = WORDS[i];
    if (WORDS[i - 1] <= word) continue;
    const row = ROWS[i];
    let at = i;
    for (; at > 0 && WORDS[at - 1] > word; at--) {
      WORDS[at] = WORDS[at - 1];
      ROWS[at] = ROWS[at - 1];
    }
    WORDS[at] = word;
    ROWS[at] = row;
  }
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
