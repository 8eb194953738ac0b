import { SmewError } from '../../engine/errors/error.js';
import { objectKeys } from '../../engine/host/names.js';
import { AS_TABLE } from '../../engine/host/reading.js';
import type { TextTable } from '../../engine/host/text-table.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { printQuery } from '../../engine/sql/print.js';
import type * as files from '../files.js';
import { copyStatement } from '../files.js';
import { checkOptions, FLAG } from '../options.js';
import { AS_EXPRESSION, subqueryNode } from '../query/embed.js';
import { callNode } from '../query/nodes.js';
import { portable, withLiterals } from '../query/portable.js';
import { someNode } from '../query/rewrite.js';
import { STEP, type Step } from '../query/step.js';
import { type Contents, Readable } from '../result/readable.js';
import { Result } from '../result/result.js';
import type { AsyncOptions, Runner } from '../runner.js';
import { type Column, columnsOf } from '../sql-type.js';
import { qualifiedName, type TableName } from '../table-name.js';
import { derive } from './derive.js';
import { limit } from './rows.js';

export interface CreateOptions {
  /** Replace what already has the name. */
  readonly replace?: boolean;
  /** Keep it for this connection alone, until it closes. */
  readonly temporary?: boolean;
}

export interface InsertOptions {
  /** Match columns by position, as SQL does, and not by name. */
  readonly byPosition?: boolean;
  /** What to do with a row whose key the table already has; by default it is an error. */
  readonly onConflict?: 'ignore' | 'replace';
}

/** The half of a relation that runs it. Each call reads the tables and JS data as they are then. */
export abstract class Runnable<Row> extends Readable<Row> {
  /** @internal */
  readonly [STEP]: Step;
  /** @internal */
  readonly runner: Runner;

  /** @internal */
  constructor(runner: Runner, step: Step) {
    super();
    this.runner = runner;
    this[STEP] = step;
  }

  get columns(): readonly Column[] {
    const fields = this[STEP].describe();
    return columnsOf(fields, objectKeys(fields));
  }

  execute(): Result<Row> {
    return this.#run(this[STEP]);
  }

  /**
   * Runs the query in turns with the event loop.
   *
   * @example
   * await relation.executeAsync({ signal: AbortSignal.timeout(5000), onProgress: (done) => bar.update(done) });
   */
  async executeAsync(options: AsyncOptions = {}): Promise<Result<Row>> {
    const step = this[STEP];
    return this.runner.runAsync([() => ({ kind: 'query', query: step.composed })], step.sql, options);
  }

  *chunks(): Generator<Result<Row>, void, undefined> {
    const { composed, sql, session } = this[STEP];
    const { columns, chunks, warnings } = session.stream(composed, this.runner.optionsFor(sql));
    const options = this.runner.exportOptions;
    for (const chunk of chunks)
      if (chunk) yield* new Result<Row>({ columns, chunks: [chunk], warnings }, options).chunks();
  }

  /** The number of rows. */
  count(): number {
    return Number(this.#run(derive(this[STEP], () => ({ items: [callNode('count_star')] }))).value(0, 0));
  }

  /** The first row, if there is one. */
  first(): Row | undefined {
    return this.#run(limit(this[STEP], 1, 0)).toObjects()[0];
  }

  /** The query as SQL text. JS values appear as literals and JS data as VALUES, so that the text stands alone. */
  toSQL(): string {
    return printQuery(portable(this[STEP].composed, this.runner.session), { multiline: true });
  }

  /** The optimized plan, as text. With `analyze`, the query runs and the plan shows its rows and times. */
  explain(options: { readonly analyze?: boolean } = {}): string {
    checkOptions('explain', options, { analyze: FLAG });
    const statement: ast.Statement = { kind: 'query', query: this[STEP].composed };
    const rows = this.runner.run({ kind: 'explain', statement, analyze: options.analyze }, this[STEP].sql).toTextRows();
    return rows.map((row) => row.at(-1)).join('\n');
  }

  /** Stores the rows as a new table. */
  createTable(name: TableName, options: CreateOptions = {}): void {
    const query = this[STEP].composed;
    this.runner.run({ kind: 'createTableAs', query, ...creation('createTable', name, options) }, this[STEP].sql);
  }

  /** Stores the query as a view. In a database file, a view over JS data must be temporary. */
  createView(name: TableName, options: CreateOptions = {}): void {
    const query = withLiterals(this[STEP].composed);
    const hasClosure = someNode(query, (node) => 'record' in node);
    if (hasClosure)
      throw new SmewError('InvalidInput', 'A view cannot hold a closure. Use db.register(name, relation)');
    this.runner.run({ kind: 'createView', query, ...creation('createView', name, options) });
  }

  /** Adds the rows to a table, matching columns by name, and gives the number of rows written. */
  insertInto(name: TableName, options: InsertOptions = {}): number {
    checkOptions('insertInto', options, { byPosition: FLAG, onConflict: ['ignore', 'replace'] });
    const action = options.onConflict === 'ignore' ? 'nothing' : options.onConflict;
    const statement: ast.Insert = {
      kind: 'insert',
      table: { kind: 'table', name: qualifiedName(name) },
      source: this[STEP].composed,
      byName: !options.byPosition,
      onConflict: action && { action },
    };
    return this.runner.run(statement, this[STEP].sql).rowsChanged;
  }

  /**
   * Writes the rows as CSV, and gives their number. If it fails, whatever was at the path is still there.
   *
   * @example
   * relation.writeCsv('sales', { partitionBy: 'year', escapeFormulas: true });
   */
  writeCsv(path: string, options: files.CsvWriteOptions = {}): number {
    return this.#write('csv', path, options);
  }

  /** As `writeCsv`, for JSON. */
  writeJson(path: string, options: files.JsonWriteOptions = {}): number {
    return this.#write('json', path, options);
  }

  /** As `writeCsv`, for Parquet. */
  writeParquet(path: string, options: files.ParquetWriteOptions = {}): number {
    return this.#write('parquet', path, options);
  }

  /** As `writeCsv`, for an Arrow IPC file. */
  writeArrow(path: string, options: files.WriteOptions = {}): number {
    return this.#write('arrow', path, options);
  }

  /** As `writeCsv`, for an Excel workbook. */
  writeXlsx(path: string, options: files.XlsxWriteOptions = {}): number {
    return this.#write('xlsx', path, options);
  }

  /** @internal */
  contents(): Contents {
    return this.execute().contents();
  }

  /** @internal */
  preview(maxRows: number): TextTable {
    const table = this.#run(limit(this[STEP], maxRows + 1, 0)).preview(maxRows);
    return table.rowCount === table.rows.length ? table : { ...table, rowCount: undefined };
  }

  /** @internal */
  [AS_TABLE](): ast.Query {
    return this[STEP].composed;
  }

  /** @internal */
  [AS_EXPRESSION](): ast.Expression {
    return subqueryNode(this[STEP]);
  }

  /** @internal Logging a relation runs nothing. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const columns = columnsOf(this[STEP].knownFields ?? []).map(
      ({ name, type }) => `${JSON.stringify(name)} ${String(type)}`,
    );
    return `Relation(${columns.join(', ')})`;
  }

  #write(format: string, path: string, options: object): number {
    return this.runner.run(copyStatement(this[STEP].composed, format, path, options), this[STEP].sql).rowsChanged;
  }

  #run(step: Step): Result<Row> {
    return this.runner.run({ kind: 'query', query: step.composed }, step.sql);
  }
}

function creation(caller: string, name: TableName, options: CreateOptions): ast.CreateNode {
  checkOptions(caller, options, { replace: FLAG, temporary: FLAG });
  return {
    name: qualifiedName(name),
    onConflict: options.replace ? 'replace' : undefined,
    temporary: options.temporary,
  };
}
