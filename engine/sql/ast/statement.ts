import type { CopyDatabase, CopyFrom, CopyTo, Delete, Insert, Merge, StatementOption, Update } from './change.js';
import type {
  Alter,
  Comment,
  CreateIndex,
  CreateMacro,
  CreateSchema,
  CreateSequence,
  CreateTable,
  CreateTableAs,
  CreateType,
  CreateView,
  Drop,
} from './definition.js';
import type { Expression } from './expression.js';
import type { QualifiedName, SyntaxNode } from './node.js';
import type { Query } from './query.js';
import type { TableFunction } from './table.js';

export type Statement =
  | QueryStatement
  | Insert
  | Update
  | Delete
  | Merge
  | CopyFrom
  | CopyTo
  | CopyDatabase
  | CreateTable
  | CreateTableAs
  | CreateView
  | CreateSchema
  | CreateSequence
  | CreateType
  | CreateIndex
  | CreateMacro
  | Drop
  | Alter
  | Comment
  | ExportDatabase
  | ImportDatabase
  | Attach
  | Detach
  | Use
  | TransactionControl
  | Checkpoint
  | SetStatement
  | Reset
  | Pragma
  | CallStatement
  | Prepare
  | Execute
  | Deallocate
  | Explain
  | Vacuum
  | LoadExtension;

/** A statement and its place in the text: `sql.slice(start, end)`, without the semicolon. */
export interface ParsedStatement {
  readonly statement: Statement;
  readonly start: number;
  readonly end: number;
  /** The names of its parameters, each once, in order of first use. Empty for PREPARE, which has its own. */
  readonly parameters: readonly string[];
}

export interface QueryStatement extends SyntaxNode {
  readonly kind: 'query';
  readonly query: Query;
}

export interface ExportDatabase extends SyntaxNode {
  readonly kind: 'export';
  readonly database?: string;
  readonly path: string;
  readonly options: readonly StatementOption[];
}

export interface ImportDatabase extends SyntaxNode {
  readonly kind: 'import';
  readonly path: string;
}

export interface Attach extends SyntaxNode {
  readonly kind: 'attach';
  readonly path: string;
  readonly alias?: string;
  readonly onConflict?: 'replace' | 'ignore';
  readonly options: readonly StatementOption[];
}

export interface Detach extends SyntaxNode {
  readonly kind: 'detach';
  readonly name: string;
  readonly ifExists?: boolean;
}

export interface Use extends SyntaxNode {
  readonly kind: 'use';
  readonly name: QualifiedName;
}

export interface TransactionControl extends SyntaxNode {
  readonly kind: 'transaction';
  readonly action: 'begin' | 'commit' | 'rollback';
  readonly readOnly?: boolean;
}

export interface Checkpoint extends SyntaxNode {
  readonly kind: 'checkpoint';
  readonly database?: string;
  readonly force?: boolean;
}

export type SettingScope = 'global' | 'session' | 'local' | 'variable';

/** A bare word as the value of a setting arrives as a string. `SET TIME ZONE` sets `timezone`. */
export interface SetStatement extends SyntaxNode {
  readonly kind: 'set';
  readonly name: string;
  readonly scope?: SettingScope;
  readonly value: Expression;
}

/** Also `SET name TO DEFAULT`. */
export interface Reset extends SyntaxNode {
  readonly kind: 'reset';
  readonly name: string;
  readonly scope?: SettingScope;
}

/** `PRAGMA name`, `PRAGMA name(args)`, or `PRAGMA name = value` with one argument. Bare words arrive as strings. */
export interface Pragma extends SyntaxNode {
  readonly kind: 'pragma';
  readonly name: string;
  readonly args: readonly Expression[];
  readonly assignment?: boolean;
}

export interface CallStatement extends SyntaxNode {
  readonly kind: 'call';
  readonly function: TableFunction;
}

export interface Prepare extends SyntaxNode {
  readonly kind: 'prepare';
  readonly name: string;
  readonly statement: Statement;
  /** The names of the statement's parameters, each once, in order of first use. */
  readonly parameters: readonly string[];
}

export interface Execute extends SyntaxNode {
  readonly kind: 'execute';
  readonly name: string;
  /** A named argument has its name as `alias`. */
  readonly args: readonly Expression[];
}

export interface Deallocate extends SyntaxNode {
  readonly kind: 'deallocate';
  readonly name: string;
}

export interface Explain extends SyntaxNode {
  readonly kind: 'explain';
  readonly statement: Statement;
  readonly analyze?: boolean;
  /** `(FORMAT json)`, in lower case. */
  readonly format?: string;
}

/** VACUUM, VACUUM ANALYZE and ANALYZE. */
export interface Vacuum extends SyntaxNode {
  readonly kind: 'vacuum';
  readonly analyze?: boolean;
  readonly table?: QualifiedName;
  readonly columns?: readonly string[];
}

export interface LoadExtension extends SyntaxNode {
  readonly kind: 'load' | 'install';
  readonly name: string;
  readonly force?: boolean;
  readonly repository?: string;
  readonly version?: string;
}
