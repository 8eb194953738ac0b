import { interned } from '../engine/compile/objects.js';
import { SmewError } from '../engine/errors/error.js';
import { ColumnBuffer } from '../engine/host/column-buffer.js';
import { errorAt } from '../engine/host/place.js';
import { type Importer, importer, keyMatcher } from '../engine/host/value-in.js';
import { describeKind, isRecord } from '../engine/host/value-kind.js';
import { heap } from '../engine/memory/allocator.js';
import type { Session } from '../engine/session/session.js';
import type * as ast from '../engine/sql/ast/index.js';
import type { Field } from '../engine/types/logical-type.js';
import { copyBatch, wholeBatch } from '../engine/vector/batch.js';
import { compactChunk } from '../engine/vector/gather.js';
import { valueArray } from '../engine/vector/read.js';
import { consecutiveRows } from '../engine/vector/rows.js';
import { textCoder } from '../engine/vector/text-dictionary.js';
import type { Chunk } from '../engine/vector/vector.js';
import { checkName, checkOptions } from './options.js';
import { type Column, columnsOf } from './sql-type.js';

export interface AppenderOptions {
  /** The columns that each row fills, the others taking their defaults. By default, all but the generated ones. */
  readonly columns?: readonly string[];
}

/** The rows that wait in one set of buffers. */
const CHUNK_ROWS = 4096;
/** The appender flushes by itself once this many chunks wait. */
const MOST_CHUNKS = 30;

/**
 * The fast way to add rows to a table. Rows wait in memory until `flush` or `close`, or until there are many.
 * A bad value is an error that names its row (from 0) and column; that row is dropped whole, and all others stay.
 *
 * @example
 * using appender = db.appender('pets');
 * appender.appendRow(['Tom', 4]);
 * appender.append('Rex').append(21).endRow();
 */
export class Appender implements Disposable {
  /** The columns that each row fills. */
  readonly columns: readonly Column[];
  readonly #session: Session;
  readonly #table: ast.QualifiedName;
  readonly #fields: readonly Field[];
  /** The positions of the columns that have a default, which a missing key must not turn into NULL. */
  readonly #defaulted: readonly number[];
  readonly #importers: readonly Importer[];
  /** The columns' names. Most objects have them in this order, which saves looking each one up. */
  readonly #keys: readonly string[];
  /** An object's values in the columns' order, overwritten for each row. */
  readonly #values: unknown[];
  readonly #positionOf: (key: string) => number;
  readonly #onClose: () => void;
  readonly #withDictionaries = textCoder();
  readonly #buffers: readonly ColumnBuffer[];
  /** The finished rows in the buffers. The row being built is the next. */
  #buffered = 0;
  /** The values that the row being built has so far. */
  #filled = 0;
  /** The rows offered so far, good or bad. */
  #offered = 0;
  /** For each buffered row, its number among those offered. */
  readonly #numbers = new Float64Array(CHUNK_ROWS);
  #waiting: { chunk: Chunk; numbers: Float64Array }[] = [];
  #isClosed = false;

  /** @internal */
  constructor(session: Session, table: ast.QualifiedName, options: AppenderOptions, onClose: () => void) {
    this.#session = session;
    this.#table = table;
    const fields = chosenColumns(session.tableColumns(table), table, options);
    this.#fields = fields;
    this.#defaulted = [...fields.keys()].filter((column) => fields[column].hasDefault);
    this.#importers = this.#fields.map(({ type }) => importer(type, session.timeZone));
    this.#keys = this.#fields.map(({ name }) => interned(name));
    this.#values = valueArray(this.#fields.length);
    this.#positionOf = keyMatcher(this.#fields, `a column that is appended to "${table.join('.')}"`);
    this.#onClose = onClose;
    this.#buffers = this.#fields.map(({ type }) => new ColumnBuffer(type, CHUNK_ROWS));
    this.columns = columnsOf(this.#fields);
  }

  /** Adds the next value of the current row. */
  append(value: unknown): this {
    this.#checkOpen();
    if (this.#filled === this.#fields.length) throw this.#wrongWidth('more');
    this.#set(this.#filled, value);
    this.#filled++;
    return this;
  }

  /** Ends a row that has all its values. */
  endRow(): this {
    this.#checkOpen();
    if (this.#filled !== this.#fields.length) throw this.#wrongWidth(this.#filled);
    return this.#finishRow();
  }

  /** Adds a row: an array of all its values, or an object, in which a missing key is NULL unless its column has a default. */
  appendRow(row: readonly unknown[] | object): this {
    this.#checkBetweenRows();
    const values = Array.isArray(row) ? row : this.#valuesOf(row);
    if (values.length !== this.#fields.length) throw this.#wrongWidth(values.length);
    for (let column = 0; column < values.length; column++) this.#set(column, values[column]);
    return this.#finishRow();
  }

  /** Adds rows in turn, and stops at the first bad one. */
  appendRows(rows: Iterable<readonly unknown[] | object>): this {
    for (const row of rows) this.appendRow(row);
    return this;
  }

  /** Adds rows from columns of one length, by position or by name, and stops at the first bad row. */
  appendColumns(columns: readonly ArrayLike<unknown>[] | Readonly<Record<string, ArrayLike<unknown>>>): this {
    this.#checkBetweenRows();
    const given: unknown[] = Object.values(columns);
    const length = (given[0] as ArrayLike<unknown> | undefined)?.length ?? 0;
    if (!given.every((each) => typeof each === 'object' && (each as ArrayLike<unknown> | null)?.length === length)) {
      throw new SmewError('InvalidInput', 'appendColumns takes arrays of one length');
    }
    const arrays = (Array.isArray(columns) ? columns : this.#valuesOf(columns)) as (ArrayLike<unknown> | undefined)[];
    if (arrays.length !== this.#fields.length) throw this.#wrongWidth(arrays.length);
    for (let row = 0; row < length; row++) {
      for (let column = 0; column < arrays.length; column++) this.#set(column, arrays[column]?.[row]);
      this.#finishRow();
    }
    return this;
  }

  /**
   * Writes the finished rows to the table. If one breaks a constraint, the rows before it are written, it is dropped,
   * and those after it go on waiting.
   */
  flush(): void {
    this.#checkBetweenRows();
    this.#seal();
    this.#write();
  }

  /** Flushes. If that fails, the appender stays open with the rows that are still waiting. */
  close(): void {
    if (this.#isClosed) return;
    const unfinished =
      this.#filled > 0 ? this.#dropRow(new SmewError('InvalidInput', 'it was not ended with endRow')) : undefined;
    this.flush();
    this.#isClosed = true;
    this.#onClose();
    if (unfinished) throw unfinished;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #set(column: number, value: unknown): void {
    if (!this.#buffers[column].setPlain(this.#buffered, value)) this.#convert(column, value);
  }

  #convert(column: number, value: unknown): void {
    try {
      this.#buffers[column].set(this.#buffered, this.#importers[column](value));
    } catch (error) {
      throw this.#dropRow(error, `, column "${this.#fields[column].name}"`);
    }
  }

  #valuesOf(row: object): unknown[] {
    try {
      if (!isRecord(row))
        throw new SmewError('InvalidInput', `expected an array or an object, not ${describeKind(row)}`);
      const values = this.#values;
      for (let column = 0; column < values.length; column++) values[column] = undefined;
      let next = 0;
      for (const key in row) {
        const position = key === this.#keys[next] ? next : this.#positionOf(key);
        values[position] = row[key];
        next = position + 1;
      }
      for (const column of this.#defaulted) if (values[column] === undefined) throw missingDefault(this.#keys[column]);
      return values;
    } catch (error) {
      throw this.#dropRow(error);
    }
  }

  #finishRow(): this {
    this.#filled = 0;
    this.#numbers[this.#buffered++] = this.#offered++;
    if (this.#buffered < CHUNK_ROWS) return this;
    this.#seal();
    if (this.#waiting.length >= MOST_CHUNKS) this.#write();
    return this;
  }

  /** The next row overwrites whatever this one left in the buffers. */
  #dropRow(error: unknown, column = ''): SmewError {
    this.#filled = 0;
    return errorAt(`Row ${this.#offered++}${column}`, error);
  }

  #wrongWidth(given: number | 'more'): SmewError {
    const reason = `"${this.#table.join('.')}" takes ${this.#fields.length} values a row, not ${given}`;
    return this.#dropRow(new SmewError('InvalidInput', reason));
  }

  #seal(): void {
    const count = this.#buffered;
    if (count === 0) return;
    const vectors = this.#buffers.map((buffer) => buffer.vector(count));
    const chunk = copyBatch(this.#withDictionaries(wholeBatch({ count, vectors })), heap);
    this.#waiting.push({ chunk, numbers: this.#numbers.slice(0, count) });
    for (const buffer of this.#buffers) buffer.clear();
    this.#buffered = 0;
  }

  /** Writes all that waits; when a constraint refuses that, halves the batch until the one bad row is found. */
  #write(): void {
    const wasInTransaction = this.#session.inTransaction;
    for (let size = this.#waiting.length; this.#waiting.length > 0;) {
      try {
        this.#session.append(
          this.#table,
          this.#keys,
          this.#waiting.slice(0, size).map(({ chunk }) => chunk),
        );
        this.#waiting.splice(0, size);
      } catch (error) {
        if (!(error instanceof SmewError) || error.kind !== 'Constraint') throw error;
        // The error has aborted the transaction, and these rows go with it.
        if (wasInTransaction) this.#waiting = [];
        if (wasInTransaction) throw error;
        if (size > 1) size = Math.ceil(size / 2);
        else if (this.#waiting[0].chunk.count > 1) this.#splitFirst();
        else throw errorAt(`Row ${this.#waiting.splice(0, 1)[0].numbers[0]}`, error);
      }
    }
  }

  #splitFirst(): void {
    const [{ chunk, numbers }] = this.#waiting;
    const part = (start: number, end: number): { chunk: Chunk; numbers: Float64Array } => ({
      chunk: compactChunk(
        { count: end - start, vectors: chunk.vectors, rows: consecutiveRows(start, end - start) },
        heap,
      ),
      numbers: numbers.subarray(start, end),
    });
    this.#waiting.splice(0, 1, part(0, chunk.count >> 1), part(chunk.count >> 1, chunk.count));
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new SmewError('InvalidInput', 'The appender is closed');
  }

  #checkBetweenRows(): void {
    this.#checkOpen();
    if (this.#filled > 0)
      throw new SmewError('InvalidInput', `Row ${this.#offered} is unfinished; end it with endRow first`);
  }
}

function chosenColumns<Each extends Field>(
  all: readonly Each[],
  table: ast.QualifiedName,
  options: AppenderOptions,
): readonly Each[] {
  checkOptions('appender', options, { columns: true });
  const { columns } = options;
  if (columns === undefined) return all;
  const positionOf = keyMatcher(all, `a column of "${table.join('.')}" that takes values`);
  const chosen = Array.isArray(columns)
    ? columns.map((name) => all[positionOf(checkName("A column's name", name))])
    : [];
  if (chosen.length > 0 && new Set(chosen).size === chosen.length) return chosen;
  throw new SmewError('InvalidInput', 'The option "columns" of appender is an array of one or more different names');
}

function missingDefault(name: string): SmewError {
  const fix = 'Give a value or null, or leave it out of the appender\'s "columns" for it to take its default';
  return new SmewError('InvalidInput', `"${name}" is missing, and its column has a default. ${fix}`);
}
