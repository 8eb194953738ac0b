import { representationOf } from '../types/representation.js';
import { boxedVector, type BoxedVector, dictionaryVector, type DictionaryVector, type Vector } from './vector.js';

const MOST_ENTRIES = 4096;
/** Fewer rows than this gain nothing from a dictionary. */
const FEWEST_ROWS = 512;
const RECENT_SLOTS = 2048;
const NO_CODES = new Uint16Array(0);

/** Turns one column's JS strings into codes, for as long as few of them are distinct. */
export class TextDictionary {
  readonly #texts: (string | null)[] = [];
  #codes: Map<string | null, number> | undefined = new Map();
  /** The code of the last string seen with each quick hash. Comparing with that one costs a third of a Map's look-up. */
  #recent: Uint16Array | undefined;
  #output = NO_CODES;
  #entries: BoxedVector | undefined;

  /** The values at the rows, from position 0 on and valid until the next call; or nothing, if they are not JS strings or not worth it. */
  encode(vector: Vector, rows: Int32Array, count: number): DictionaryVector | undefined {
    if (
      vector.encoding !== 'boxed' ||
      !this.#codes ||
      count < FEWEST_ROWS ||
      representationOf(vector.type) !== 'string'
    )
      return undefined;
    const codes = this.#output.length < count ? (this.#output = new Uint16Array(count)) : this.#output;
    if (!this.#fill(vector.values as readonly (string | null)[], rows, count, codes, this.#codes))
      return (this.#codes = undefined);
    // A dictionary's entries never change, so more strings make a new one.
    if (this.#entries?.length !== this.#texts.length) this.#entries = boxedVector(vector.type, [...this.#texts]);
    return dictionaryVector(count, codes, this.#entries);
  }

  #fill(
    values: readonly (string | null)[],
    rows: Int32Array,
    count: number,
    codes: Uint16Array,
    known: Map<string | null, number>,
  ): boolean {
    const texts = this.#texts;
    const recent = (this.#recent ??= new Uint16Array(RECENT_SLOTS));
    if (texts.length === 0) known.set(values[rows[0]], texts.push(values[rows[0]]) - 1);
    for (let i = 0; i < count; i++) {
      const text = values[rows[i]];
      const slot = text === null ? 0 : quickHash(text);
      let code: number | undefined = recent[slot];
      if (texts[code] !== text) {
        code = known.get(text);
        if (code === undefined && texts.length === MOST_ENTRIES) return false;
        if (code === undefined) known.set(text, (code = texts.push(text) - 1));
        recent[slot] = code;
      }
      codes[i] = code;
    }
    return true;
  }
}

/** Of the length and of the characters where labels tend to differ. */
function quickHash(text: string): number {
  const { length } = text;
  if (length < 2) return length === 0 ? 0 : text.charCodeAt(0) & (RECENT_SLOTS - 1);
  const mixed =
    (length << 24) ^ (text.charCodeAt(0) << 16) ^ (text.charCodeAt(length - 2) << 8) ^ text.charCodeAt(length - 1);
  return Math.imul(mixed, 0x9e3779b1) >>> Math.clz32(RECENT_SLOTS - 1);
}
