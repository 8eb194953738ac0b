import '../builtins.js';
import { bindQuery } from '../binder/index.js';

import type { PathStep } from '../catalog/resolver.js';
import { SmewError } from '../errors/error.js';
import type { FunctionRecord } from '../functions/record.js';
import { builtins, namespaceOf } from '../functions/registry.js';
import type * as ast from '../sql/ast/index.js';
import { MAXIMUM_DEPTH, type ParseOptions } from '../sql/parse.js';
import type { Field, LogicalType } from '../types/logical-type.js';
import type { Chunk } from '../vector/vector.js';
import type { Attempt } from './attempt.js';
import { Instance } from './instance.js';
import { fieldsOf } from './planned.js';
import {
  complete,
  type OpenOptions,
  type Outcome,
  type ReplacementScan,
  type RowStream,
  type RunOptions,
  type Task,
} from './request.js';
import { inspect, openStream, runStatement } from './run.js';
import { SessionState } from './state.js';
import { embed, rowsRelation } from './table-relation.js';

/** One connection to a database: what the relational API, the kernel and the shell drive. */
export class Session {
  #state: SessionState | undefined;

  private constructor(instance: Instance) {
    instance.join();
    this.#state = new SessionState(instance);
  }

  /** Opens a database file, which is made if need be, or else a database in memory. */
  static open(path = '', options: OpenOptions = {}): Session {
    return new Session(Instance.open(path, options));
  }

  /** Another session on the same database. */
  connect(): Session {
    return new Session(this.#open.instance);
  }

  get closed(): boolean {
    return this.#state === undefined;
  }

  /** Rolls back any open transaction. The database closes with its last session. */
  close(): void {
    const state = this.#state;
    this.#state = undefined;
    state?.transaction?.end();
    state?.temp.close();
    state?.instance.leave();
  }

  get inTransaction(): boolean {
    return this.#open.transaction !== undefined;
  }

  /** What the settings ask of the parser. */
  get parseOptions(): ParseOptions {
    return {
      maximumDepth: Math.min(this.#open.settings.number('max_expression_depth'), MAXIMUM_DEPTH),
      lowersNames: !this.#open.settings.flag('preserve_identifier_case'),
    };
  }

  get timeZone(): string {
    return this.#open.settings.kept('timezone') as string;
  }

  /** Where new objects go: the first step of the search path. */
  get place(): PathStep {
    return this.#open.path[0];
  }

  /** The canonical paths of the attached databases that are files. */
  get databaseFiles(): string[] {
    return this.#open.all().flatMap(({ file }) => file?.blocks.path ?? []);
  }

  get wantsProgressBar(): boolean {
    return this.#open.settings.flag('enable_progress_bar');
  }

  /** Runs one statement. If it fails, is interrupted or is abandoned, it has changed nothing. */
  run(statement: ast.Statement, options: RunOptions = {}): Task<Outcome> {
    return runStatement(this.#open, statement, options);
  }

  stream(query: ast.Query, options: RunOptions = {}): RowStream {
    return openStream(this.#open, query, options);
  }

  /** The columns of a query, without running it. With `confirm: false`, those of JS data may rest on a sample. */
  describe(query: ast.Query, options: RunOptions & { readonly confirm?: boolean } = {}): Field[] {
    const bind = (attempt: Attempt): Field[] => {
      const columns = fieldsOf(bindQuery(query, attempt.names));
      if (options.confirm !== false) attempt.host.confirm();
      return columns;
    };
    return inspect(this.#open, bind, options, { kind: 'query', query });
  }

  /** Does work that only reads the catalog, as completion does. */
  inspect<Result>(work: (attempt: Attempt) => Result): Result {
    return inspect(this.#open, work);
  }

  resolveType(text: string): LogicalType {
    return inspect(this.#open, (attempt) => attempt.resolveType(text));
  }

  /** The columns of a table that an INSERT fills: all but the generated ones. */
  tableColumns(name: ast.QualifiedName): (Field & { readonly hasDefault: boolean })[] {
    const { entry } = inspect(this.#open, (attempt) => attempt.resolver.get('table', name));
    return entry.columns
      .filter((column) => !column.generated)
      .map(({ name, type, default: given }) => ({ name, type, hasDefault: given !== undefined }));
  }

  /** Inserts chunks of these columns, all or none, and gives the count of rows. */
  append(name: ast.QualifiedName, columns: readonly string[], chunks: readonly Chunk[]): number {
    if (chunks.length === 0) return 0;
    const fields = chunks[0].vectors.map(({ type }, column) => ({ name: `column${column}`, type }));
    const from = embed(rowsRelation('appended rows', fields, chunks), 'appended');
    const source: ast.Query = { kind: 'select', items: [{ kind: 'star' }], from };
    return complete(this.run({ kind: 'insert', table: { kind: 'table', name }, columns, source })).rowsChanged ?? 0;
  }

  /** Makes a name stand for JS data or a relation in this session. */
  register(name: string, value: unknown): void {
    this.#open.registered.set(name.toLowerCase(), { name, value });
  }

  unregister(name: string): boolean {
    return this.#open.registered.delete(name.toLowerCase());
  }

  /** Adds a way to find unknown names in this session, and returns the function that removes it. */
  addReplacementScan(scan: ReplacementScan): () => void {
    const { replacementScans } = this.#open;
    replacementScans.add(scan);
    return () => void replacementScans.delete(scan);
  }

  /** Adds a function for all sessions of the database, in place of any that was added under its name. */
  addFunction(record: FunctionRecord): void {
    const { instance } = this.#open;
    if (builtins.find(record.name, namespaceOf(record))) {
      throw new SmewError('Catalog', `A built-in function named "${record.name}" exists; choose another name`);
    }
    const earlier = instance.functions.find(record.name, namespaceOf(record));
    if (earlier) {
      instance.functions.remove(earlier);
      instance.functionRecords.splice(instance.functionRecords.indexOf(earlier), 1);
    }
    instance.functions.add(record);
    instance.functionRecords.push(record);
  }

  /** Names a type for all sessions of the database, in place of any that was added under that name. */
  addType(name: string, type: LogicalType): void {
    this.#open.instance.types.set(name.toLowerCase(), { ...type, alias: name });
  }

  get #open(): SessionState {
    if (this.#state) return this.#state;
    throw new SmewError('Connection', 'The connection is closed');
  }
}
