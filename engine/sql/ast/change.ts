import type { Expression } from './expression.js';
import type { QualifiedName, SyntaxNode } from './node.js';
import type { Query, WithClause } from './query.js';
import type { NamedTable, TableExpression } from './table.js';

export interface ChangeNode extends SyntaxNode {
  readonly with?: WithClause;
  readonly table: NamedTable;
  readonly returning?: readonly Expression[];
}

export interface Insert extends ChangeNode {
  readonly kind: 'insert';
  readonly columns?: readonly string[];
  readonly byName?: boolean;
  /** Absent for DEFAULT VALUES. */
  readonly source?: Query;
  readonly onConflict?: OnConflict;
}

/** `INSERT OR IGNORE` is the action `nothing`, and `INSERT OR REPLACE` the action `replace`. */
export interface OnConflict extends SyntaxNode {
  readonly action: 'nothing' | 'replace' | 'update';
  readonly columns?: readonly string[];
  /** The WHERE after the conflict's columns. */
  readonly targetWhere?: Expression;
  readonly assignments?: readonly Assignment[];
  readonly where?: Expression;
}

/** `SET (a, b) = (1, 2)` arrives as two assignments. */
export interface Assignment extends SyntaxNode {
  readonly column: string;
  readonly value: Expression;
}

export interface Update extends ChangeNode {
  readonly kind: 'update';
  readonly assignments: readonly Assignment[];
  readonly from?: TableExpression;
  readonly where?: Expression;
}

/** TRUNCATE arrives as a DELETE with no condition. */
export interface Delete extends ChangeNode {
  readonly kind: 'delete';
  readonly using?: TableExpression;
  readonly where?: Expression;
}

export interface Merge extends ChangeNode {
  readonly kind: 'merge';
  readonly source: TableExpression;
  readonly on?: Expression;
  readonly using?: readonly string[];
  readonly clauses: readonly MergeClause[];
}

export interface MergeClause extends SyntaxNode {
  readonly when: 'matched' | 'notMatchedByTarget' | 'notMatchedBySource';
  readonly condition?: Expression;
  readonly action: MergeAction;
}

/** An UPDATE without `assignments`, or an INSERT without `values` or `defaultValues`, takes every source column. */
export type MergeAction =
  | { readonly kind: 'update'; readonly assignments?: readonly Assignment[]; readonly byName?: boolean }
  | {
      readonly kind: 'insert';
      readonly columns?: readonly string[];
      readonly values?: readonly Expression[];
      readonly defaultValues?: boolean;
      readonly byName?: boolean;
    }
  | { readonly kind: 'delete' | 'nothing' }
  | { readonly kind: 'error'; readonly message?: Expression };

/**
 * An option of COPY, EXPORT, ATTACH, EXPLAIN or WITH. A flag has no value. A bare word (`FORMAT csv`) is a column
 * reference, `(a, b)` a `row` call and `*` a star.
 */
export interface StatementOption extends SyntaxNode {
  readonly name: string;
  readonly value?: Expression;
}

export interface CopyFrom extends SyntaxNode {
  readonly kind: 'copyFrom';
  readonly table: QualifiedName;
  readonly columns?: readonly string[];
  readonly path: Expression;
  readonly options: readonly StatementOption[];
}

/** `COPY t (a, b) TO` arrives as `COPY (SELECT a, b FROM t) TO`. */
export interface CopyTo extends SyntaxNode {
  readonly kind: 'copyTo';
  readonly query: Query;
  readonly path: Expression;
  readonly options: readonly StatementOption[];
}

export interface CopyDatabase extends SyntaxNode {
  readonly kind: 'copyDatabase';
  readonly from: string;
  readonly to: string;
  readonly only?: 'schema' | 'data';
}
