import type { BindContext } from '../binder/context.js';
import { bindQuery } from '../binder/index.js';
import type { ColumnEntry, TableEntry, ViewEntry } from '../catalog/entry.js';
import { type Located, Resolver } from '../catalog/resolver.js';
import type { Catalog } from '../catalog/snapshot.js';
import type { Transaction } from '../catalog/transaction.js';
import { SmewError } from '../errors/error.js';
import { hideKeys } from '../errors/secrets.js';
import { execute } from '../execution/execute.js';
import type { Consumer, Delivery, OperatorProfile } from '../execution/options.js';
import type { FileSession } from '../formats/format.js';
import { HostReading } from '../host/reading.js';
import { optimize } from '../optimizer/optimize.js';
import type { Plan } from '../plan/plan.js';
import type * as ast from '../sql/ast/index.js';
import { parseTypeName } from '../sql/parse.js';
import { Lease } from '../storage/file/segment-cache.js';
import type { SystemSession } from '../system/context.js';
import type { LogicalType } from '../types/logical-type.js';
import type { TypedValue } from '../types/value.js';
import type { TableSource } from '../vector/source.js';
import type { Chunk } from '../vector/vector.js';
import { SessionNames } from './names.js';
import type { RunOptions, Task } from './request.js';
import type { LateRows } from './statements/late-rows.js';
import type { SessionState } from './state.js';
import { fieldsOf, storableColumns } from './planned.js';
import { tableRelation } from './table-relation.js';

/** What EXPLAIN ANALYZE gathers: the plans that ran, and the rows and time of their nodes. */
export interface Trace {
  readonly plans: Plan[];
  readonly profile: Map<Plan, OperatorProfile>;
}

let lastId = 0;

/** One try at one statement, within its transaction. A stale guess at some data's columns starts another. */
export class Attempt implements SystemSession, FileSession {
  readonly id = ++lastId;
  readonly resolver: Resolver;
  readonly host: HostReading;
  /** What the binder asks for names. */
  readonly names: BindContext;
  readonly warnings: string[] = [];
  /** The entries that binding has looked up. */
  readonly used: Located[] = [];
  readonly lateRows: LateRows[] = [];
  /** Holds what its queries have in the cache of database files. */
  readonly lease = new Lease();
  parameter: RunOptions['parameter'];
  trace: Trace | undefined;
  explaining = false;

  constructor(
    readonly facts: SessionState,
    readonly transaction: Transaction,
    readonly options: RunOptions,
    statement?: ast.Statement,
  ) {
    this.resolver = new Resolver(facts, transaction, facts.path);
    this.host = new HostReading(statement);
    this.names = new SessionNames(this, true);
    this.parameter = options.parameter;
  }

  /** The same object for every statement of a session. */
  get connection(): object {
    return this.facts;
  }

  get sql(): string | undefined {
    const { sql } = this.options;
    return sql && hideKeys(sql);
  }

  get interrupt(): Int32Array | undefined {
    return this.options.interrupt;
  }

  get timeZone(): string {
    return this.facts.settings.kept('timezone') as string;
  }

  get now(): number {
    return this.transaction.startedAt;
  }

  setting(name: string): TypedValue {
    return this.facts.settings.get(name);
  }

  resolveType(text: string): LogicalType {
    return this.names.resolveType(parseTypeName(text));
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  appendLater(table: string, columns: LateRows['columns'], rows: LateRows['rows']): void {
    this.lateRows.push({ table, columns, rows });
  }

  use(located: Located): void {
    this.used.push(located);
  }

  /** How names resolve inside something that is stored in a schema: there first, and without the query's bindings. */
  namesWithin(database: { readonly name: string }, schema: string): BindContext {
    const path =
      database === this.facts.temp ? this.facts.path : [{ database: database.name, schema }, ...this.facts.path];
    // Functions such as `nextval` resolve names too, so they get this attempt with only its resolver exchanged.
    const scoped = Object.create(this, {
      resolver: { value: new Resolver(this.facts, this.transaction, path) },
    }) as Attempt;
    return new SessionNames(scoped, false);
  }

  viewColumns({ database, entry }: Located<ViewEntry>): readonly ColumnEntry[] {
    try {
      const fields = fieldsOf(bindQuery(entry.query, this.namesWithin(database, entry.schema)));
      return storableColumns(fields, entry.columnAliases, false).map((field) => ({
        ...field,
        comment: entry.columns.find((column) => column.name === field.name)?.comment,
      }));
    } catch (error) {
      if (error instanceof SmewError && error.kind !== 'Internal') return entry.columns;
      throw error;
    }
  }

  readFileTable(path: string, choose: (catalog: Catalog) => TableEntry): TableSource {
    const database = this.facts.instance.openToRead(path);
    this.transaction.onRelease(() => database.close());
    return tableRelation({ database, entry: choose(this.resolver.catalogOf(database)) }, this).source;
  }

  optimize(plan: Plan): Plan {
    const { settings } = this.facts;
    return optimize(plan, {
      enabled: !settings.flag('debug_disable_optimizer'),
      eager: settings.flag('debug_eager_optimizer'),
      explaining: this.explaining,
    });
  }

  /** Optimizes and runs a bound plan. `undefined` is a pause. */
  *execute(bound: Plan, delivery: Delivery | Consumer = 'whole'): Generator<Chunk | undefined, void, undefined> {
    const { settings, instance } = this.facts;
    const plan = this.optimize(bound);
    this.trace?.plans.push(plan);
    this.lease.begin();
    try {
      yield* execute(plan, {
        threads: settings.number('threads'),
        memoryLimit: instance.queryMemory,
        interrupt: this.options.interrupt,
        delivery,
        temporaryFolder: settings.kept('temp_directory') as string,
        encryptsTemporaryFiles: settings.flag('temp_file_encryption') || this.facts.all().some(({ cipher }) => cipher),
        forcesSpilling: settings.flag('debug_force_spilling'),
        onProgress: this.options.onProgress,
        profile: this.trace?.profile,
        tinyBatches: settings.flag('debug_tiny_batches'),
        constantHash: settings.flag('debug_constant_hash'),
      });
    } finally {
      this.lease.end();
    }
  }

  /** Runs a plan whose rows `consume` takes from the threads that make them. */
  *consume(plan: Plan, consume: Consumer): Task<void> {
    for (const _ of this.execute(plan, consume)) yield;
  }

  *forEachChunk(plan: Plan, visit: (chunk: Chunk) => void, delivery?: Delivery): Task<void> {
    for (const chunk of this.execute(plan, delivery)) {
      if (chunk) visit(chunk);
      else yield;
    }
  }

  *collect(plan: Plan): Task<Chunk[]> {
    const chunks: Chunk[] = [];
    yield* this.forEachChunk(plan, (chunk) => chunks.push(chunk));
    return chunks;
  }

  checkInterrupt(): void {
    if (this.options.interrupt?.[0]) throw new SmewError('Interrupt', 'The statement was interrupted');
  }

  /** `action` completes the sentence "Cannot ...". */
  requireExternalAccess(action: string): void {
    if (this.facts.settings.flag('enable_external_access')) return;
    throw new SmewError('Permission', `Cannot ${action}: enable_external_access is off`);
  }
}
