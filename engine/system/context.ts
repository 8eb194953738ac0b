import type { Located, PathStep, Resolver } from '../catalog/resolver.js';
import type { ColumnEntry, TableEntry, ViewEntry } from '../catalog/entry.js';
import type { Catalog } from '../catalog/snapshot.js';
import { SmewError } from '../errors/error.js';
import type { FunctionRecord, FunctionSession } from '../functions/record.js';
import type * as ast from '../sql/ast/index.js';
import type { LogicalType } from '../types/logical-type.js';
import type { TypedValue } from '../types/value.js';
import type { TableSource } from '../vector/source.js';
import type { Settings } from './settings.js';

/** What a session keeps from one statement to the next, as far as the catalog functions show it. */
export interface SessionFacts {
  readonly id: number;
  readonly settings: Settings;
  readonly path: readonly PathStep[];
  /** These three are keyed by lower-case name. */
  readonly variables: ReadonlyMap<string, TypedValue & { readonly name: string }>;
  readonly prepared: ReadonlyMap<string, ast.Prepare>;
  readonly userTypes: ReadonlyMap<string, LogicalType>;
  readonly userFunctions: readonly FunctionRecord[];
}

/** The session as the functions of this folder see it while a statement binds. */
export interface SystemSession extends FunctionSession {
  /** Grows with each statement. */
  readonly id: number;
  readonly facts: SessionFacts;
  readonly resolver: Resolver;
  /** The text of the statement, if it had any. */
  readonly sql: string | undefined;
  /** A table of a database file that is not attached, which stays open for reading until the transaction ends. */
  readFileTable(path: string, choose: (catalog: Catalog) => TableEntry): TableSource;
  /** Notes that what is being bound depends on an entry. */
  use(located: Located): void;
  /** The columns that a view has now, or else those that it had when it last could be bound. */
  viewColumns(view: Located<ViewEntry>): readonly ColumnEntry[];
}

export function systemOf(session: FunctionSession): SystemSession {
  if ('resolver' in session) return session as SystemSession;
  throw new SmewError('Internal', 'A catalog function was bound outside a session');
}
