import type { Table } from 'apache-arrow';
import { exportArrow } from '../../engine/host/arrow/export.js';
import { exportDanfo, type DanfoFrame } from '../../engine/host/danfo.js';
import { objectKeys } from '../../engine/host/names.js';
import {
  type ChunkedRows,
  exportArrays,
  exportColumns,
  exportObjects,
  exportText,
} from '../../engine/host/rows-out.js';
import { drawTable, type TextTable } from '../../engine/host/text-table.js';
import type { ExportOptions, ValueOptions } from '../../engine/host/value-out.js';
import { checkCount, checkOptions, VALUE_OPTIONS } from '../options.js';
import type { Column } from '../sql-type.js';
import type { Result } from './result.js';

/** The row type of a query whose columns the compiler cannot know. */
export type AnyRow = Record<string, unknown>;

export interface ShowOptions {
  /** 40 by default. */
  readonly maxRows?: number;
  /** In terminal cells; 120 by default. */
  readonly maxWidth?: number;
}

/** @internal Rows in memory, and how their connection wants values converted. */
export interface Contents extends ChunkedRows {
  readonly options: ExportOptions;
}

const SHOWN_ROWS = 40;

/** The ways to read rows, which a `Result` and a `Relation` share. Each runs a relation's query anew. */
export abstract class Readable<Row> implements Iterable<Row> {
  /** Repeated names are numbered: `v`, `v_1`. */
  abstract get columns(): readonly Column[];

  /** The rows, a few thousand at a time. A relation makes them as they are asked for, and stops when left early. */
  abstract chunks(): Generator<Result<Row>, void, undefined>;

  /** @internal */
  abstract contents(): Contents;

  /** @internal The first rows as text, fetching no others. */
  abstract preview(maxRows: number): TextTable;

  /**
   * @example
   * db.sql`SELECT 1.50 AS price`.toObjects(); // [{ price: 1.5 }]
   * db.sql`SELECT 1.50 AS price`.toObjects({ decimals: 'string' }); // [{ price: '1.50' }]
   */
  toObjects(): Row[];
  toObjects<Exact = Record<keyof Row, unknown>>(options: ValueOptions): Exact[];
  toObjects(options: ValueOptions = {}): unknown[] {
    return exportObjects(...this.#read('toObjects', options));
  }

  /** Each row as an array. */
  toRows(options: ValueOptions = {}): unknown[][] {
    return exportArrays(...this.#read('toRows', options));
  }

  /** An array for each column. */
  toColumns(): { [Name in keyof Row]: Row[Name][] };
  toColumns(options: ValueOptions): Record<keyof Row, unknown[]>;
  toColumns(options: ValueOptions = {}): object {
    const [contents, merged] = this.#read('toColumns', options);
    const keys = objectKeys(contents.columns);
    return Object.fromEntries(exportColumns(contents, merged).map((values, column) => [keys[column], values]));
  }

  /** Each value as `CAST(value AS VARCHAR)` gives it, and `null` for NULL. */
  toTextRows(): (string | null)[][] {
    const contents = this.contents();
    return exportText(contents, contents.options.timeZone);
  }

  /** An Arrow table, from which Smew reads back the same types and values. */
  toArrow(): Table {
    const contents = this.contents();
    return exportArrow(contents, contents.options.timeZone);
  }

  /**
   * A danfo.js DataFrame. It needs the package `danfojs-node`, or the `DataFrame` class of another build of danfo.
   *
   * @example
   * import { DataFrame } from 'danfojs-node';
   * relation.toDanfo(DataFrame).describe().print();
   */
  toDanfo<Frame = DanfoFrame>(DataFrame?: new (rows: never, options: never) => Frame): Frame {
    const contents = this.contents();
    return exportDanfo(contents, contents.options, DataFrame);
  }

  /** Prints the first rows as a table. */
  show(options: ShowOptions = {}): void {
    checkOptions('show', options, { maxRows: true, maxWidth: true });
    const { maxRows = SHOWN_ROWS, maxWidth } = options;
    if (maxWidth !== undefined && maxWidth !== Infinity) checkCount('maxWidth', maxWidth);
    console.log(drawTable(this.preview(maxRows === Infinity ? maxRows : checkCount('maxRows', maxRows)), { maxWidth }));
  }

  /** The table that `show` prints. */
  toString(): string {
    return drawTable(this.preview(SHOWN_ROWS));
  }

  *[Symbol.iterator](): Generator<Row, void, undefined> {
    for (const chunk of this.chunks()) yield* chunk.toObjects();
  }

  #read(caller: string, options: ValueOptions): [Contents, ExportOptions] {
    checkOptions(caller, options, VALUE_OPTIONS);
    const contents = this.contents();
    return [contents, mergeOptions(contents.options, options)];
  }
}

/** @internal */
export function mergeOptions(defaults: ExportOptions, options: ValueOptions): ExportOptions {
  const { integers = defaults.integers, decimals = defaults.decimals, temporal = defaults.temporal } = options;
  return { integers, decimals, temporal, timeZone: defaults.timeZone };
}
