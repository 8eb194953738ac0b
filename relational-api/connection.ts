import { SmewError } from '../engine/errors/error.js';
import { callbackError } from '../engine/host/place.js';
import { describeKind } from '../engine/host/value-kind.js';
import type { ValueOptions } from '../engine/host/value-out.js';
import { Session } from '../engine/session/session.js';
import { Appender, type AppenderOptions } from './appender.js';
import { caller } from './expression/fn.js';
import { aggregateRecord } from './extension/aggregate.js';
import type * as defined from './extension/definitions.js';
import { checkExtension, type Extension } from './extension/extension.js';
import { scalarRecord } from './extension/scalar.js';
import { tableRecord } from './extension/table.js';
import type * as files from './files.js';
import { readerStep } from './files.js';
import { checkName, checkOptions, FLAG, VALUE_OPTIONS } from './options.js';
import { PreparedStatement } from './prepared.js';
import type { Bindings } from './query/bindings.js';
import { type Script, scriptOf } from './query/script.js';
import { adopt } from './query/step.js';
import { isTemplateStrings } from './query/template.js';
import { Relation } from './relation/relation.js';
import { dataStep, queryStep, tableStep } from './relation/source.js';
import type { RowOf } from './relation/typing.js';
import type { AnyRow } from './result/readable.js';
import type { Result } from './result/result.js';
import { type AsyncOptions, Runner } from './runner.js';
import { logicalTypeOf, SqlType, type TypeLike } from './sql-type.js';
import { qualifiedName, type TableName } from './table-name.js';
import { inTransaction } from './transaction.js';

/** The `ValueOptions` among these are the defaults for everything that the connection reads. */
export interface ConnectOptions extends ValueOptions {
  readonly readOnly?: boolean;
  /** The most threads that a query may use; by default, one for each core. */
  readonly threads?: number;
  /** Bytes, or text such as `'2GB'`. */
  readonly memoryLimit?: number | string;
  readonly encryptionKey?: string;
}

/**
 * Opens a database: the file at `path`, which is made if need be, or else one in memory.
 *
 * @example
 * const db = connect();
 * db.sql`SELECT 6 * 7 AS answer`.first(); // { answer: 42 }
 */
export function connect(path?: string, options?: ConnectOptions): Connection;
export function connect(options: ConnectOptions): Connection;
export function connect(first?: string | ConnectOptions, second: ConnectOptions = {}): Connection {
  const [path, options] = typeof first === 'string' || first === undefined ? [first, second] : [undefined, first];
  checkOptions('connect', options, {
    readOnly: FLAG,
    threads: true,
    memoryLimit: true,
    encryptionKey: true,
    ...VALUE_OPTIONS,
  });
  const { integers, decimals, temporal, ...open } = options;
  return new Connection(new Runner(Session.open(path, open), { integers, decimals, temporal }), new Set());
}

/** A connection to a database. Calls are synchronous unless their name says otherwise. */
export class Connection implements Disposable {
  /** @internal */
  readonly runner: Runner;
  /** The extensions in the database, which all its connections share. */
  readonly #extensions: Set<Extension>;
  readonly #appenders = new Set<Appender>();

  /** @internal */
  constructor(runner: Runner, extensions: Set<Extension>) {
    this.runner = runner;
    this.#extensions = extensions;
  }

  /**
   * Runs any number of statements now, and gives the last one's result.
   *
   * @example
   * db.run('INSERT INTO pets VALUES (?, ?)', ['cat', 4]).rowsChanged; // 1
   * db.run`CREATE TABLE heavy AS FROM ${pets} WHERE kg > ${3}`;
   */
  run<Row = AnyRow>(sql: string, bindings?: Bindings): Result<Row>;
  run<Row = AnyRow>(strings: TemplateStringsArray, ...values: unknown[]): Result<Row>;
  run<Row>(source: string | TemplateStringsArray, ...rest: unknown[]): Result<Row> {
    return this.runner.runScript(this.#script(source, rest));
  }

  /** As `run`, but in turns with the event loop. */
  runAsync<Row = AnyRow>(sql: string, bindings?: Bindings, options?: AsyncOptions): Promise<Result<Row>>;
  runAsync<Row = AnyRow>(strings: TemplateStringsArray, ...values: unknown[]): Promise<Result<Row>>;
  async runAsync<Row>(source: string | TemplateStringsArray, ...rest: unknown[]): Promise<Result<Row>> {
    if (isTemplateStrings(source)) return this.runner.runScriptAsync(this.#script(source, rest), {});
    const [bindings, options = {}] = rest as [Bindings | undefined, AsyncOptions | undefined];
    if (bindings && 'signal' in bindings && bindings.signal instanceof AbortSignal) {
      throw new SmewError(
        'InvalidInput',
        'runAsync takes its options after the bindings: runAsync(sql, [], { signal })',
      );
    }
    return this.runner.runScriptAsync(this.#script(source, [bindings]), options);
  }

  /**
   * A query as a relation. It is checked now, and runs when it is read.
   *
   * @example
   * db.sql`SELECT kind FROM ${pets} WHERE kg > ${3}`;
   * db.sql('SELECT kind FROM pets WHERE kg > $min', { pets, min: 3 });
   */
  sql<Row = AnyRow>(sql: string, bindings?: Bindings): Relation<Row>;
  sql<Row = AnyRow>(strings: TemplateStringsArray, ...values: unknown[]): Relation<Row>;
  sql<Row>(source: string | TemplateStringsArray, ...rest: unknown[]): Relation<Row> {
    return new Relation(this.runner, queryStep(this.#session, this.#script(source, rest)));
  }

  /** A relation over JS data, which is read in place each time it runs; or over the table or file of this name. */
  from<Data extends object | string>(data: Data): Relation<RowOf<Data>> {
    return new Relation(this.runner, dataStep(this.#session, data));
  }

  /** A relation over a table, a view or a registered name. */
  table<Row = AnyRow>(name: TableName): Relation<Row> {
    return new Relation(this.runner, tableStep(this.#session, name));
  }

  /**
   * A relation over CSV files. Whatever the options leave out is detected.
   *
   * @example
   * db.readCsv('sales/*.csv', { types: { zip: 'VARCHAR' }, filename: true });
   */
  readCsv<Row = AnyRow>(source: files.FileSource, options: files.CsvReadOptions = {}): Relation<Row> {
    return new Relation(this.runner, readerStep(this.#session, 'read_csv', source, options));
  }

  /** A relation over JSON files that hold an array, or a series of values. */
  readJson<Row = AnyRow>(source: files.FileSource, options: files.JsonReadOptions = {}): Relation<Row> {
    return new Relation(this.runner, readerStep(this.#session, 'read_json', source, options));
  }

  /** A relation over Parquet files. */
  readParquet<Row = AnyRow>(source: files.FileSource, options: files.ParquetReadOptions = {}): Relation<Row> {
    return new Relation(this.runner, readerStep(this.#session, 'read_parquet', source, options));
  }

  /** A relation over Arrow IPC files or streams. */
  readArrow<Row = AnyRow>(source: files.FileSource, options: files.ReadOptions = {}): Relation<Row> {
    return new Relation(this.runner, readerStep(this.#session, 'read_arrow', source, options));
  }

  /** A relation over a sheet of Excel workbooks. */
  readXlsx<Row = AnyRow>(source: files.FileSource, options: files.XlsxReadOptions = {}): Relation<Row> {
    return new Relation(this.runner, readerStep(this.#session, 'read_xlsx', source, options));
  }

  /** Makes a name stand for JS data or a relation on this connection. Nothing is copied. */
  register(name: string, data: object): void {
    if (typeof data !== 'object' || data === null) {
      throw new SmewError('InvalidInput', `register takes data or a relation, not ${describeKind(data)}`);
    }
    this.#session.register(checkName("A table's name", name), adopt(data, this.#session));
  }

  /** Says whether the name was registered. */
  unregister(name: string): boolean {
    return this.#session.unregister(checkName("A table's name", name));
  }

  prepare<Row = AnyRow>(sql: string): PreparedStatement<Row> {
    return new PreparedStatement(this.runner, sql);
  }

  appender(table: TableName, options: AppenderOptions = {}): Appender {
    const appender: Appender = new Appender(this.#session, qualifiedName(table), options, () =>
      this.#appenders.delete(appender),
    );
    this.#appenders.add(appender);
    return appender;
  }

  /**
   * Runs `work` in a transaction, which commits when it returns and rolls back when it throws. If it returns a
   * promise, the transaction lasts until that settles, and takes in whatever else uses this connection meanwhile.
   */
  transaction<Returned>(work: (db: Connection) => Returned): Returned {
    return inTransaction(this.runner, () => work(this));
  }

  /** The type of this name, built in or defined in the database. */
  type(name: string): SqlType {
    return new SqlType(this.#session.resolveType(checkName("A type's name", name)));
  }

  /** Names a type for SQL, until the database closes. */
  registerType(name: string, type: TypeLike): SqlType {
    const logical = logicalTypeOf(type, (text) => this.#session.resolveType(text));
    this.#session.addType(checkName("A type's name", name), logical);
    return new SqlType(logical).withAlias(name);
  }

  /**
   * Defines a scalar function, until it is defined again or the database closes, and gives a builder of calls to it.
   *
   * @example
   * db.createFunction({ name: 'initial', parameters: ['VARCHAR'], returns: 'VARCHAR', evaluate: (name) => name[0] });
   */
  createFunction<
    const Types extends defined.ParameterTypes,
    const Returns extends TypeLike,
    HandlesNulls extends boolean = false,
  >(definition: defined.FunctionDefinition<Types, Returns, HandlesNulls>): defined.FunctionBuilder<Types, Returns> {
    this.#session.addFunction(scalarRecord(this.runner, definition as defined.FunctionDefinition));
    return caller(definition.name);
  }

  /**
   * Defines an aggregate, which also works as a window function.
   *
   * @example
   * db.createAggregate({ name: 'longest', parameters: ['VARCHAR'], returns: 'INTEGER', start: () => 0, update: (most, text) => Math.max(most, text.length) });
   */
  createAggregate<
    const Types extends defined.ParameterTypes,
    const Returns extends TypeLike,
    State,
    HandlesNulls extends boolean = false,
  >(
    definition: defined.AggregateDefinition<Types, Returns, State, HandlesNulls>,
  ): defined.FunctionBuilder<Types, Returns> {
    this.#session.addFunction(aggregateRecord(this.runner, definition as defined.AggregateDefinition));
    return caller(definition.name, true);
  }

  /**
   * Defines a function for FROM.
   *
   * @example
   * db.createTableFunction({ name: 'letters', parameters: ['VARCHAR'], rows: (text) => [...(text ?? '')] });
   */
  createTableFunction<const Types extends defined.ParameterTypes>(
    definition: defined.TableFunctionDefinition<Types>,
  ): void {
    this.#session.addFunction(tableRecord(this.runner, definition as defined.TableFunctionDefinition));
  }

  /** Adds a way for this connection to find unknown names in FROM, and gives the function that removes it. */
  addReplacementScan(scan: defined.ReplacementScan): () => void {
    if (typeof scan !== 'function')
      throw new SmewError('InvalidInput', `A replacement scan is a function, not ${describeKind(scan)}`);
    return this.#session.addReplacementScan((name) => {
      try {
        return adopt(scan(name), this.#session);
      } catch (error) {
        throw callbackError(`A replacement scan failed on "${name}"`, error);
      }
    });
  }

  /** Installs an extension, unless the database already has it. */
  use(extension: Extension): this {
    checkExtension(extension);
    if (this.#extensions.has(extension)) return this;
    try {
      extension.install(this);
    } catch (error) {
      throw callbackError(`The extension "${extension.name}" failed to install`, error);
    }
    this.#extensions.add(extension);
    return this;
  }

  /** Another connection to the same database, with a transaction, settings and registered names of its own. */
  connect(): Connection {
    return new Connection(new Runner(this.#session.connect(), this.runner.valueOptions), this.#extensions);
  }

  /** Flushes open appenders and rolls back any open transaction. The database closes with its last connection. */
  close(): void {
    for (const appender of this.#appenders) {
      this.#appenders.delete(appender);
      appender.close();
    }
    this.#session.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Connection(${this.#session.closed ? 'closed' : 'open'})`;
  }

  #script(source: string | TemplateStringsArray, rest: readonly unknown[]): Script {
    return scriptOf(source, rest, this.#session.parseOptions);
  }

  get #session(): Session {
    return this.runner.session;
  }
}
