import { IDS } from '../../compile/key-lookup.js';
import { slotArray, STAGE_ROWS } from '../../compile/stage.js';
import { INTEGER } from '../../types/logical-type.js';
import { codesAt } from '../../vector/read.js';
import { type Numbers, stageNumbers } from '../../vector/staging.js';
import {
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  type NumberVector,
  numberVector,
} from '../../vector/vector.js';

/** A larger dictionary would bring new entries in most batches. */
const MOST_ENTRIES = 512;
const UNKNOWN = -1;

/** For a key of one column: remembers the id of each entry of small dictionaries, so that a row costs one look-up. */
export class EntryIds {
  readonly #known = new WeakMap<FlatVector, NumberVector>();

  /** Fills `ids` and returns true, if the entries of all the rows are known. */
  recall({ length, codes, entries }: DictionaryVector, rows: Int32Array, count: number, ids: Int32Array): boolean {
    const known = this.#known.get(entries);
    if (!known || count > STAGE_ROWS) return false;
    stageNumbers(dictionaryVector(length, codes, known) as Numbers, rows, count, IDS, Int32Array);
    const staged = slotArray(Int32Array, IDS).subarray(0, count);
    if (staged.includes(UNKNOWN)) return false;
    ids.set(staged);
    return true;
  }

  learn(vector: DictionaryVector, rows: Int32Array, count: number, ids: Int32Array): void {
    const { entries } = vector;
    if (entries.length > MOST_ENTRIES || count < 8 * entries.length) return;
    const known =
      this.#known.get(entries) ?? numberVector(INTEGER, entries.length, new Int32Array(entries.length).fill(UNKNOWN));
    this.#known.set(entries, known);
    const codes = codesAt(vector, rows, count);
    const values = known.values as Int32Array;
    for (let i = 0; i < count; i++) values[codes[i]] = ids[i];
  }
}
