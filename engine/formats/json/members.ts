import { SmewError } from '../../errors/error.js';
import { abridge, parseJson } from '../../json/parse.js';
import { BATCH_ROWS, type Cells } from '../text/cells.js';
import { decodeUtf8 } from '../../vector/utf8.js';
import { duplicateKey } from './decode.js';
import { CLOSE_BRACE, type JsonSkipper, OPEN_BRACE, QUOTE } from './syntax.js';
import type { JsonValues } from './values.js';

const LOWER_N = 0x6e;
const LOWER_U = 0x75;
const BATCH_BOUNDS = 1 << 18;

export interface MemberRules {
  /** The key of each column; or nothing, when each value is one column as it stands. */
  readonly keys: readonly string[] | undefined;
  readonly wanted: readonly number[];
  /** The keys are all that the file is thought to have. */
  readonly areKeysGuessed: boolean;
  readonly ignoresErrors: boolean;
}

/** Finds the text of the wanted columns in each value of a batch. NULL is empty. */
export class Members {
  readonly mostRows: number;
  /** For each wanted column, whether the batch has a value that is neither NULL nor a string without escapes. */
  readonly isIrregular: Uint8Array;
  /** The position of the value being visited. */
  current = 0;
  readonly #rules: MemberRules;
  readonly #bounds: Int32Array;
  readonly #firsts: Int32Array;
  /** Each key in quotes, as it is most likely written. */
  readonly #spellings: readonly Uint8Array[];
  readonly #columns: ReadonlyMap<string, number>;
  readonly #slots: Int32Array;
  /** The column that last followed each, and at the end the one that came first. */
  readonly #followers: Int32Array;
  readonly #lastVisits: Float64Array;
  #visits = 0;

  constructor(rules: MemberRules) {
    const { keys = [''], wanted } = rules;
    const span = 2 * wanted.length;
    this.#rules = rules;
    this.mostRows = Math.max(1, Math.min(BATCH_ROWS, Math.floor(BATCH_BOUNDS / span)));
    this.isIrregular = new Uint8Array(wanted.length);
    this.#bounds = new Int32Array(span * this.mostRows);
    this.#firsts = Int32Array.from({ length: this.mostRows }, (_, row) => row * span);
    this.#spellings = keys.map((key) => new TextEncoder().encode(JSON.stringify(key)));
    this.#columns = new Map(keys.map((key, column) => [key, column]));
    this.#slots = new Int32Array(keys.length).fill(-1);
    wanted.forEach((column, slot) => (this.#slots[column] = slot));
    this.#followers = new Int32Array(keys.length + 1);
    this.#lastVisits = new Float64Array(keys.length);
  }

  /** Moves to the next batch, and says whether there is one. */
  next(values: JsonValues): boolean {
    this.isIrregular.fill(0);
    if (!values.next(this.mostRows, this.#visit)) return false;
    for (let row = 0; this.#rules.ignoresErrors && row < values.count; row++) {
      if (values.bounds[2 * row] === values.bounds[2 * row + 1]) this.#clear(row);
    }
    return true;
  }

  /** With `unquoted`, for a column that is not irregular, the cells are the strings' own text. */
  cells({ window, count }: JsonValues, slot: number, unquoted: boolean): Cells {
    const bounds = this.#bounds;
    for (let row = 0; unquoted && row < count; row++) {
      const at = this.#firsts[row] + 2 * slot;
      bounds[at]++;
      bounds[at + 1]--;
    }
    return { bytes: window.bytes, bounds, firsts: this.#firsts, shift: 2 * slot, shortest: unquoted ? 0 : 1 };
  }

  #clear(row: number): void {
    const first = this.#firsts[row];
    for (let at = first + 2 * this.isIrregular.length - 1; at >= first; at--) this.#bounds[at] = 0;
  }

  readonly #visit = (skipper: JsonSkipper, start: number, row: number): number => {
    const { bytes } = skipper;
    this.current = start;
    this.#clear(row);
    if (!this.#rules.keys) return this.#take(skipper, start, row, this.#slots[0], 0);
    if (bytes[start] !== OPEN_BRACE) return this.#passOther(skipper, start);
    const visit = ++this.#visits;
    let previous = this.#spellings.length;
    let at = skipper.space(start + 1);
    while (bytes[at] !== CLOSE_BRACE) {
      let column = this.#followers[previous];
      const spelling = this.#spellings[column];
      let same = 0;
      while (same < spelling.length && bytes[at + same] === spelling[same]) same++;
      const keyEnd = same === spelling.length ? at + same : skipper.string(at);
      if (same < spelling.length) column = this.#lookUp(skipper, at, keyEnd);
      let slot = -1;
      if (column >= 0 && this.#lastVisits[column] !== visit) {
        this.#lastVisits[column] = visit;
        slot = this.#slots[column];
        previous = this.#followers[previous] = column;
      } else if (column >= 0 && !this.#rules.ignoresErrors) throw duplicateKey(this.#rules.keys[column]);
      at = skipper.separator(this.#take(skipper, skipper.colon(keyEnd), row, slot, 1), CLOSE_BRACE);
    }
    return at + 1;
  };

  #take(skipper: JsonSkipper, start: number, row: number, slot: number, depth: number): number {
    const end = skipper.value(start, depth);
    const { bytes } = skipper;
    if (slot < 0 || isNull(bytes, start)) return end;
    const at = this.#firsts[row] + 2 * slot;
    this.#bounds[at] = start;
    this.#bounds[at + 1] = end;
    if (bytes[start] !== QUOTE || skipper.hadEscape) this.isIrregular[slot] = 1;
    return end;
  }

  #lookUp({ bytes, hadEscape }: JsonSkipper, start: number, end: number): number {
    const key = hadEscape
      ? (parseJson(decodeUtf8(bytes, start, end)) as string)
      : decodeUtf8(bytes, start + 1, end - 1);
    const column = this.#columns.get(key) ?? -1;
    if (column < 0 && this.#rules.areKeysGuessed) throw new SmewError('InvalidInput', `the key "${key}" is new`);
    return column;
  }

  #passOther(skipper: JsonSkipper, start: number): number {
    const { ignoresErrors, areKeysGuessed } = this.#rules;
    const end = skipper.value(start, 0);
    if (isNull(skipper.bytes, start) || (ignoresErrors && !areKeysGuessed)) return end;
    const text = abridge(decodeUtf8(skipper.bytes, start, end));
    throw new SmewError('InvalidInput', `${text} is not an object. With records = false, any value is read`);
  }
}

function isNull(bytes: Uint8Array, start: number): boolean {
  return bytes[start] === LOWER_N && bytes[start + 1] === LOWER_U;
}
