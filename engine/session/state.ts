import { AttachedDatabase } from '../catalog/database.js';
import { MAIN_SCHEMA } from '../catalog/entry.js';
import { type Databases, type PathStep, TEMP_DATABASE } from '../catalog/resolver.js';
import type { Transaction } from '../catalog/transaction.js';
import type { FunctionRecord } from '../functions/record.js';
import type * as ast from '../sql/ast/index.js';
import type { SessionFacts } from '../system/context.js';
import { Settings } from '../system/settings.js';
import type { LogicalType } from '../types/logical-type.js';
import type { TypedValue } from '../types/value.js';
import type { Instance } from './instance.js';
import type { ReplacementScan } from './request.js';

let lastSessionId = 0;

/** What one session keeps from statement to statement. Its maps are keyed by lower-case name. */
export class SessionState implements SessionFacts, Databases {
  readonly id = ++lastSessionId;
  readonly settings: Settings;
  readonly temp: AttachedDatabase;
  readonly variables = new Map<string, TypedValue & { readonly name: string }>();
  readonly prepared = new Map<string, ast.Prepare>();
  readonly registered = new Map<string, { readonly name: string; readonly value: unknown }>();
  readonly replacementScans = new Set<ReplacementScan>();
  path: readonly PathStep[];
  /** The transaction that BEGIN opened. */
  transaction: Transaction | undefined;

  constructor(readonly instance: Instance) {
    this.temp = AttachedDatabase.inMemory(TEMP_DATABASE, instance.tableMemory, true);
    this.settings = new Settings(instance.settings);
    this.path = [{ database: instance.main.name, schema: MAIN_SCHEMA }];
  }

  get userTypes(): ReadonlyMap<string, LogicalType> {
    return this.instance.types;
  }

  get userFunctions(): readonly FunctionRecord[] {
    return this.instance.functionRecords;
  }

  find(name: string): AttachedDatabase | undefined {
    const key = name.toLowerCase();
    return key === TEMP_DATABASE ? this.temp : this.instance.databases.get(key);
  }

  all(): AttachedDatabase[] {
    return [...this.instance.databases.values(), this.temp];
  }
}
