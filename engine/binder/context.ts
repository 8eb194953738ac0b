import type { FunctionRecord, FunctionSession } from '../functions/record.js';
import type { FunctionNamespace } from '../functions/registry.js';
import type { Plan } from '../plan/plan.js';
import type * as ast from '../sql/ast/index.js';
import type { Field, LogicalType } from '../types/logical-type.js';
import type { TypedValue, Value } from '../types/value.js';
import type { TableSource } from '../vector/source.js';

/** Where a catalog object lives, so that `catalog.schema.table.column` finds it. */
export interface Placed {
  readonly catalog?: string;
  readonly schema?: string;
}

export interface TableColumn extends Field {
  /** The column's index in the source, or for a virtual column the expression over the others that gives it. */
  readonly from: number | ast.Expression;
  /** Left out of `*`, as `rowid` is. A visible column of the same name wins. */
  readonly hidden?: boolean;
  /** For DESCRIBE. */
  readonly notNull?: boolean;
  readonly key?: 'PRI' | 'UNI';
  readonly defaultText?: string;
}

export interface TableEntry extends Placed {
  readonly kind: 'table';
  readonly source: TableSource;
  /** By default the source's own. */
  readonly columns?: readonly TableColumn[];
  /** What the query calls it when it gives no alias; by default the last part of the name. */
  readonly alias?: string;
}

/** A stored view, or any name that stands for a query: a relation, or a file's `SELECT * FROM read_csv(...)`. */
export interface ViewEntry extends Placed {
  readonly kind: 'view';
  /** The same object each time, since that is how a view that refers to itself is found out. */
  readonly query: ast.Query;
  readonly columnAliases?: readonly string[];
  /** Resolves the names in the query, where that differs from the caller's context (another search path). */
  readonly context?: BindContext;
  readonly alias?: string;
}

/** A name that stands for a table function's call, as a file's does. Its hidden columns stay within reach. */
export interface CallEntry {
  readonly kind: 'call';
  readonly call: ast.TableFunction;
  readonly alias?: string;
}

export type RelationEntry = TableEntry | ViewEntry | CallEntry;

/** A macro from CREATE MACRO. */
export interface MacroEntry {
  readonly kind: 'userMacro';
  readonly name: string;
  readonly overloads: readonly ast.MacroOverload[];
}

/** A call that carries its function, as a relation's closure does. */
export interface AnonymousCall extends ast.Call {
  readonly record?: FunctionRecord;
}

export interface SuppliedValue extends TypedValue {
  /** The type was chosen on purpose. Otherwise text and integers cast as freely as literals do. */
  readonly typed?: boolean;
}

/** What the binder needs from a session. Names arrive as written, and match without regard to case. */
export interface BindContext {
  /** The binder reads the settings that steer it here: `default_order`, `lambda_syntax`, `integer_division`... */
  readonly session: FunctionSession;
  /** A name in FROM that is no CTE: the query's bindings, then the catalog, notebook variables and files. */
  findRelation(name: ast.QualifiedName): RelationEntry | undefined;
  /** A macro, a user's function or a built-in. Nothing, and no error, when the qualifier names no schema. */
  findFunction(name: ast.QualifiedName, namespace: FunctionNamespace): FunctionRecord | MacroEntry | undefined;
  /** The names to suggest when one is not found. */
  knownNames(kind: 'relation' | FunctionNamespace): Iterable<string>;
  /** A built-in or user type. Raises a Catalog error for an unknown one. */
  resolveType(name: ast.TypeName): LogicalType;
  /** The value bound to `$name`, `$1` or `?`. Raises an error when there is none. */
  parameter(parameter: ast.Parameter): SuppliedValue;
  hostValue(value: unknown): TypedValue;
  hostTable(value: unknown): RelationEntry;
  /** The query behind SHOW TABLES and its kin. */
  show(show: ast.Show): ast.Query;
  /** Optimizes and runs a plan now, for what binding itself must know: PIVOT's values, a subquery in LIMIT. */
  run(plan: Plan): Value[][];
}

/** A column that an INSERT fills. */
export interface InsertTarget {
  readonly type: LogicalType;
  /** What DEFAULT stands for; NULL when absent. */
  readonly default?: ast.Expression;
}

export interface BoundQuery {
  /** Gives exactly the query's columns, in order. */
  readonly plan: Plan;
  readonly names: readonly string[];
}
