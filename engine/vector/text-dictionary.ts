import { STAGE_ROWS } from '../compile/stage.js';
import { representationOf } from '../types/representation.js';
import { type Batch, batchOf } from './batch.js';
import { SEQUENCE } from './rows.js';
import { boxedVector, type BoxedVector, dictionaryVector, type DictionaryVector, type Vector } from './vector.js';

const MOST_ENTRIES = 4096;
/** Fewer rows than this gain nothing from a dictionary. */
const FEWEST_ROWS = 512;
const NO_CODES = new Uint16Array(0);

// V8 reads an array fastest when it is a constant, so all dictionaries share these.
const ROWS = new Int32Array(STAGE_ROWS);
const CODES = new Uint16Array(STAGE_ROWS);
/** The code of the last string seen with each quick hash. Comparing with that one costs half of a Map's look-up. */
const RECENT = new Uint16Array(2048);

type Text = string | null;

/**
 * Gives batches in which the columns of repeated JS strings are dictionaries, which are quicker to hash, sort, send
 * and collect. Each is valid until the next call.
 */
export function textCoder(): (batch: Batch) => Batch {
  const dictionaries: TextDictionary[] = [];
  return (batch) => {
    const { count, vectors, rows } = batch;
    if (count < FEWEST_ROWS || count > STAGE_ROWS || !vectors.some(({ encoding }) => encoding === 'boxed'))
      return batch;
    const coded = vectors.map((vector, i) => (dictionaries[i] ??= new TextDictionary()).encode(vector, rows[i], count));
    return batchOf(
      count,
      coded.map((vector, i) => vector ?? vectors[i]),
      coded.map((vector, i) => (vector ? SEQUENCE : rows[i])),
    );
  };
}

/** Turns one column's JS strings into codes, for as long as few of them are distinct. */
class TextDictionary {
  readonly #texts: Text[] = [];
  #codes: Map<Text, number> | undefined = new Map();
  #output = NO_CODES;
  #entries: BoxedVector | undefined;

  /** The values at the rows, from position 0 on and valid until the next call; or nothing, if that is not worth it. */
  encode(vector: Vector, rows: Int32Array, count: number): DictionaryVector | undefined {
    if (vector.encoding !== 'boxed' || representationOf(vector.type) !== 'string' || !this.#codes) return undefined;
    const values = vector.values as readonly Text[];
    const texts = this.#texts;
    if (texts.length === 0) codeOf(values[rows[0]], texts, this.#codes);
    ROWS.set(rows.subarray(0, count));
    RECENT.fill(0);
    if (!fillCodes(values, count, texts, this.#codes)) return (this.#codes = undefined);
    if (this.#output.length < count) this.#output = new Uint16Array(STAGE_ROWS);
    this.#output.set(CODES.subarray(0, count));
    // A dictionary's entries never change, so more strings make a new one.
    if (this.#entries?.length !== texts.length) this.#entries = boxedVector(vector.type, [...texts]);
    return dictionaryVector(count, this.#output, this.#entries);
  }
}

function codeOf(text: Text, texts: Text[], codes: Map<Text, number>): number {
  let code = codes.get(text);
  if (code === undefined) codes.set(text, (code = texts.push(text) - 1));
  return code;
}

/** Returns false when there are too many distinct strings. */
function fillCodes(values: readonly Text[], count: number, texts: Text[], codes: Map<Text, number>): boolean {
  for (let i = 0; i < count; i++) {
    const text = values[ROWS[i]];
    const slot = text === null ? 0 : quickHash(text);
    if (texts[RECENT[slot]] !== text) {
      RECENT[slot] = codeOf(text, texts, codes);
      if (texts.length > MOST_ENTRIES) return false;
    }
    CODES[i] = RECENT[slot];
  }
  return true;
}

/** Eleven bits from the length and the last two characters, where labels tend to differ. */
function quickHash(text: string): number {
  const { length } = text;
  if (length < 2) return length === 0 ? 0 : text.charCodeAt(0) & 2047;
  return (
    Math.imul((length << 24) ^ (text.charCodeAt(length - 2) << 8) ^ text.charCodeAt(length - 1), 0x9e3779b1) >>> 21
  );
}
