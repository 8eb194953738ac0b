import { castValue } from '../../engine/casts/cast.js';
import { SmewError } from '../../engine/errors/error.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import { BATCH_ROWS } from '../../engine/host/batch-source.js';
import { objectKeys, withDistinctNames } from '../../engine/host/names.js';
import { errorAt } from '../../engine/host/place.js';
import { AS_TABLE } from '../../engine/host/reading.js';
import { countRows, exportText } from '../../engine/host/rows-out.js';
import type { TextTable } from '../../engine/host/text-table.js';
import { typedColumn, type TypedColumn } from '../../engine/host/typed-column.js';
import { type ExportOptions, nullableExporter, type ValueOptions } from '../../engine/host/value-out.js';
import { heap } from '../../engine/memory/allocator.js';
import type { Outcome } from '../../engine/session/request.js';
import { compactChunk } from '../../engine/vector/gather.js';
import { valueAt } from '../../engine/vector/read.js';
import { consecutiveRows } from '../../engine/vector/rows.js';
import { chunkSource, type TableSource } from '../../engine/vector/source.js';
import type { Chunk } from '../../engine/vector/vector.js';
import { checkOptions, VALUE_OPTIONS } from '../options.js';
import { type Column, columnsOf, logicalTypeOf, type TypeLike } from '../sql-type.js';
import { type AnyRow, type Contents, mergeOptions, Readable } from './readable.js';

export interface CastOptions extends ValueOptions {
  /** The type to cast the value to. A value that does not convert is a `Conversion` error. */
  readonly as?: TypeLike;
}

/** The rows that a statement gave, in memory. They can be read any number of times, and queried as a table. */
export class Result<Row = AnyRow> extends Readable<Row> {
  readonly rowCount: number;
  /** The rows that an INSERT, UPDATE, DELETE or the like wrote; 0 for any other statement. */
  readonly rowsChanged: number;
  /** What went well enough to give an answer but is worth knowing, such as a guess about a file. */
  readonly warnings: readonly string[];
  readonly #contents: Contents;
  #columns: readonly Column[] | undefined;

  /** @internal */
  constructor({ columns, chunks, rowsChanged = 0, warnings }: Outcome, options: ExportOptions) {
    super();
    this.rowCount = countRows(chunks);
    this.rowsChanged = rowsChanged;
    this.warnings = warnings;
    this.#contents = { columns, chunks, options };
  }

  get columns(): readonly Column[] {
    return (this.#columns ??= columnsOf(this.#contents.columns, objectKeys(this.#contents.columns)));
  }

  *chunks(): Generator<Result<Row>, void, undefined> {
    const { columns, chunks, options } = this.#contents;
    for (const chunk of chunks) {
      for (let start = 0; start < chunk.count; start += BATCH_ROWS) {
        yield new Result({ columns, chunks: [sliceChunk(chunk, start, BATCH_ROWS)], warnings: this.warnings }, options);
      }
    }
  }

  /**
   * A column of numbers, booleans, dates or times as a typed array, with its null mask.
   *
   * @example
   * const { values, nulls } = db.run('SELECT i::DOUBLE AS x FROM range(3) t(i)').column('x'); // a Float64Array
   */
  column(column: (keyof Row & string) | number): TypedColumn {
    const index = this.#indexOf(column);
    const vectors = this.#contents.chunks.map((chunk) => ({ ...chunk.vectors[index], length: chunk.count }));
    return typedColumn(this.#contents.columns[index], vectors);
  }

  /**
   * One value. Rows and columns count from 0.
   *
   * @example
   * db.run("SELECT '42' AS answer").value(0, 'answer', { as: 'INTEGER' }); // 42
   */
  value<Name extends keyof Row & string>(row: number, column: Name): Row[Name];
  value(row: number, column: (keyof Row & string) | number, options?: CastOptions): unknown;
  value(row: number, column: string | number, options: CastOptions = {}): unknown {
    checkOptions('value', options, { ...VALUE_OPTIONS, as: true });
    const index = this.#indexOf(column);
    const { name, type } = this.#contents.columns[index];
    const [chunk, position] = this.#locate(row);
    const target = options.as === undefined ? type : logicalTypeOf(options.as);
    const merged = mergeOptions(this.#contents.options, options);
    try {
      const value = castValue({ type, value: valueAt(chunk.vectors[index], position) }, target, merged);
      return nullableExporter(target, merged)(value);
    } catch (error) {
      throw errorAt(`Row ${row}, column "${name}"`, error);
    }
  }

  /** @internal */
  contents(): Contents {
    return this.#contents;
  }

  /** @internal */
  firstRows(maxRows: number): Contents {
    const chunks: Chunk[] = [];
    let wanted = maxRows;
    for (const chunk of this.#contents.chunks) {
      if (wanted <= 0) break;
      chunks.push(sliceChunk(chunk, 0, wanted));
      wanted -= chunk.count;
    }
    return { ...this.#contents, chunks };
  }

  /** @internal */
  preview(maxRows: number): TextTable {
    const first = this.firstRows(maxRows);
    const named = this.columns.map(({ name, type }) => ({ name, type: type.logical }));
    return { columns: named, rows: exportText(first, first.options.timeZone), rowCount: this.rowCount };
  }

  /** @internal */
  [AS_TABLE](): TableSource {
    const { columns, chunks } = this.#contents;
    return chunkSource('result', withDistinctNames(columns), chunks);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  #indexOf(column: string | number): number {
    const names = this.columns.map(({ name }) => name);
    const index = typeof column === 'number' ? column : names.indexOf(column);
    if (index in names) return index;
    const hint = typeof column === 'number' ? `; it has ${names.length}, from 0` : didYouMean(String(column), names);
    throw new SmewError('InvalidInput', `The result has no column ${JSON.stringify(column)}${hint}`);
  }

  #locate(row: number): [chunk: Chunk, position: number] {
    let position = row;
    for (const chunk of Number.isInteger(row) && row >= 0 ? this.#contents.chunks : []) {
      if (position < chunk.count) return [chunk, position];
      position -= chunk.count;
    }
    throw new SmewError('OutOfRange', `The result has no row ${row}; it has ${this.rowCount}, from 0`);
  }
}

function sliceChunk(chunk: Chunk, start: number, most: number): Chunk {
  const count = Math.min(most, chunk.count - start);
  if (count === chunk.count) return chunk;
  return compactChunk({ count, vectors: chunk.vectors, rows: consecutiveRows(start, count) }, heap);
}
