import { SmewError } from '../errors/error.js';
import type { Query } from '../sql/ast/index.js';
import type { TableSource } from '../vector/source.js';
import { openArrow } from './arrow/source.js';
import { batchSource, type BatchTable, zipTables } from './batch-source.js';
import { danfoRows, isDanfoFrame } from './danfo.js';
import { isAsyncIterable, isIterable, rowsOfIterable, rowsOfStream } from './iterable.js';
import { Mentions } from './mentions.js';
import type { RowData } from './row-guess.js';
import { RowTable } from './row-table.js';
import { StaleGuess } from './stale-guess.js';
import { typedArrayTable } from './typed-array.js';
import { isRecord, kindOfObject } from './value-kind.js';

/** An object with a method under this key says for itself what it is in FROM, as a relation and a result do. */
export const AS_TABLE = Symbol('asTable');

export interface TableProvider {
  [AS_TABLE](): TableSource | Query;
}

/** A guess at the columns of something other than JS data, such as a file. */
export interface Guess {
  /** Checks what the statement may depend on, given the names in it, and no scan has read. Throws `StaleGuess`. */
  confirm(mentioned: ReadonlySet<string> | 'all'): void;
}

/** The JS data that one attempt at a statement reads, and the guesses at its columns that the attempt rests on. */
export class HostReading {
  readonly #mentions = new Mentions();
  readonly #sources = new Map<object, TableSource>();
  readonly #guessed: RowTable[] = [];
  readonly #watched: Guess[] = [];

  constructor(statement?: object) {
    if (statement) this.notice(statement);
  }

  /** Takes note of more syntax that the statement brings in, such as a view's query. */
  notice(syntax: object): void {
    this.#mentions.add(syntax);
  }

  /** What a JS value is in FROM, or `undefined` when it is not tabular. */
  open(value: unknown, name = 'the data'): TableSource | Query | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    if (AS_TABLE in value) {
      const table = (value as TableProvider)[AS_TABLE]();
      if (!('scan' in table)) this.notice(table);
      return table;
    }
    const source = this.#sources.get(value) ?? this.#openData(value, name);
    if (source) this.#sources.set(value, source);
    return source;
  }

  /** Checks whatever the statement depends on that its scans have not read. Throws `StaleGuess`. */
  confirm(): void {
    this.confirmRows();
    for (const guess of this.#watched) guess.confirm(this.#mentions.names());
  }

  watch(guess: Guess): void {
    this.#watched.push(guess);
  }

  /** As `confirm`, for JS data alone. */
  confirmRows(): void {
    for (const table of this.#guessed) table.confirm();
  }

  /** As `confirm`, but for every column: after an error, which any wrong guess may have caused. */
  confirmAll(): void {
    this.notice({ kind: 'star' });
    this.confirm();
  }

  #openData(value: object, name: string): TableSource | undefined {
    const arrow = openArrow(value, name);
    if (arrow) return arrow;
    const table = this.#tableOf(value, name);
    return table && batchSource(name, table.columns, [table]);
  }

  #tableOf(value: object, name: string): BatchTable | undefined {
    if (Array.isArray(value)) return this.#guess({ name, rows: value, owner: value });
    if (ArrayBuffer.isView(value)) return typedArrayTable('value', value);
    if (isDanfoFrame(value)) return this.#guess(danfoRows(value, name));
    if (isIterable(value)) {
      const entries = kindOfObject(value) === 'map' ? { layout: 'arrays' as const, columnNames: ['key', 'value'] } : {};
      return this.#guess({ name, rows: rowsOfIterable(value, name), owner: value, ...entries });
    }
    if (isAsyncIterable(value)) return this.#guess({ name, rows: rowsOfStream(value, name), owner: value });
    return isRecord(value) ? this.#tableOfColumns(Object.entries(value), name) : undefined;
  }

  #tableOfColumns(entries: readonly [string, unknown][], name: string): BatchTable | undefined {
    if (entries.length === 0 || !entries.every(([, column]) => isColumn(column))) return undefined;
    const tables = entries.map(([key, column]) => {
      const rows = column as unknown[];
      return (
        typedArrayTable(key, column) ?? this.#guess({ name, rows, owner: rows, layout: 'scalars', columnNames: [key] })
      );
    });
    const [first] = tables;
    const uneven = tables.find((table) => table.rowCount !== first.rowCount);
    if (!uneven) return zipTables(tables, first.rowCount);
    const lengths = [first, uneven].map((table) => `"${table.columns[0].name}" has ${table.rowCount}`).join(' and ');
    throw new SmewError('InvalidInput', `The columns of ${name} must be of one length, but ${lengths} values`);
  }

  #guess(data: RowData): RowTable {
    const table = new RowTable(data, this.#mentions);
    this.#guessed.push(table);
    return table;
  }
}

function isColumn(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** A source over JS data whose columns come from every row, for data that is made anew each time it is bound. */
export function openWhole(value: unknown, name: string): TableSource | undefined {
  for (let isRetry = false; ; isRetry = true) {
    const reading = new HostReading();
    const table = reading.open(value, name);
    try {
      reading.confirmAll();
      return table && 'scan' in table ? table : undefined;
    } catch (error) {
      if (isRetry || !(error instanceof StaleGuess)) throw error;
    }
  }
}
