import type { Field } from '../types/logical-type.js';
import { BATCH_ROWS, type BatchReader, type BatchTable } from './batch-source.js';
import type { Mentions } from './mentions.js';
import { foldCase, isInheritedKey, withDistinctNames } from './names.js';
import { type RowData, RowGuess } from './row-guess.js';
import { RowReader, type UnexpectedKeys } from './row-reader.js';

/** Beyond this many names, listing a row's keys costs less than looking for each name. */
const MOST_ABSENT_KEYS = 24;

/** JS rows read in place, under a guess at their columns that scans check as they go and `confirm` completes. */
export class RowTable implements BatchTable {
  readonly rowCount: number;
  readonly columns: readonly Field[];
  readonly #guess: RowGuess;
  readonly #mentions: Mentions;
  /** For each column, how many rows from the first are known to fit. */
  readonly #checkedRows: number[];
  /** The same for the keys: that the rows have none that the statement names, and none at all, beyond the guess. */
  readonly #rowsWithCheckedKeys = { named: 0, any: 0 };

  constructor(data: RowData, mentions: Mentions) {
    const guess = new RowGuess(data);
    this.rowCount = data.rows.length;
    this.columns = withDistinctNames(guess.columns.map(({ key, type }) => ({ name: guess.columnName(key), type })));
    this.#guess = guess;
    this.#mentions = mentions;
    this.#checkedRows = guess.columns.map(() => 0);
  }

  reader(wanted: readonly number[]): BatchReader {
    // Checking the other columns while a row is in the cache costs less than a pass of their own in `confirm`.
    const others = this.#guess.isCertain ? [] : this.#uncheckedColumns().filter((column) => !wanted.includes(column));
    const columns = [...wanted, ...others];
    const unexpected = this.#guess.isCertain ? [] : this.#unexpectedKeys();
    const scope = unexpected === 'any' ? 'any' : 'named';
    const reader = new RowReader(this.#guess, columns, unexpected, Math.min(BATCH_ROWS, this.rowCount));
    return (start, count) => {
      const vectors = reader.read(start, count);
      for (const column of columns) if (this.#checkedRows[column] === start) this.#checkedRows[column] += count;
      if (this.#rowsWithCheckedKeys[scope] === start) this.#rowsWithCheckedKeys[scope] += count;
      return vectors.slice(0, wanted.length);
    };
  }

  /** Checks the rows and columns that the statement depends on and no scan has read. Throws `StaleGuess`. */
  confirm(): void {
    if (this.#guess.isCertain) return;
    const pending = this.#uncheckedColumns();
    const unexpected = this.#unexpectedKeys();
    const { named, any } = this.#rowsWithCheckedKeys;
    const keysChecked = unexpected === 'any' ? any : unexpected.length > 0 ? named : this.rowCount;
    const first = pending.reduce((least, column) => Math.min(least, this.#checkedRows[column]), keysChecked);
    if (first >= this.rowCount) return;
    const read = this.reader(pending);
    for (let start = first; start < this.rowCount; start += BATCH_ROWS) {
      read(start, Math.min(BATCH_ROWS, this.rowCount - start));
    }
  }

  /** The columns that the statement depends on, and in which some row is not yet known to fit. */
  #uncheckedColumns(): number[] {
    const mentioned = this.#mentions.names();
    const folded = mentioned === 'all' ? undefined : new Set(Array.from(mentioned, foldCase));
    return [...this.columns.keys()].filter(
      (column) =>
        this.#checkedRows[column] < this.rowCount && (folded?.has(foldCase(this.columns[column].name)) ?? true),
    );
  }

  /** A name that the statement uses and the guess lacks would mean something else if a later row had it. */
  #unexpectedKeys(): UnexpectedKeys {
    if (this.#guess.layout === 'scalars') return [];
    const mentioned = this.#mentions.names();
    if (mentioned === 'all' || this.#guess.layout === 'arrays') return 'any';
    const known = new Set(this.columns.map((column) => foldCase(column.name)));
    const absent = [...mentioned].filter((name) => !known.has(foldCase(name)));
    return absent.length > MOST_ABSENT_KEYS || absent.some(isInheritedKey) ? 'any' : absent;
  }
}
