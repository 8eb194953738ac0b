import type { Expression } from './expression.js';
import type { SyntaxNode } from './node.js';
import type { TableExpression } from './table.js';

/** PIVOT, UNPIVOT, DESCRIBE, SHOW, SUMMARIZE and `TABLE t` arrive as `SELECT * FROM` their table node. */
export type Query = Select | SetOperation | Values;

/** The clauses that any query may have. */
export interface QueryNode extends SyntaxNode {
  readonly with?: WithClause;
  /** `ORDER BY ALL` is one item whose expression is `COLUMNS(*)`. */
  readonly orderBy?: readonly OrderItem[];
  readonly limit?: Limit;
}

export interface Select extends QueryNode {
  readonly kind: 'select';
  /** A query that starts with FROM and has no SELECT gets one star. */
  readonly items: readonly Expression[];
  readonly distinct?: boolean;
  /** Comes with `distinct` set. */
  readonly distinctOn?: readonly Expression[];
  /** Tables separated by commas arrive as cross joins. */
  readonly from?: TableExpression;
  readonly where?: Expression;
  readonly groupBy?: readonly GroupingItem[] | 'all';
  readonly having?: Expression;
  readonly qualify?: Expression;
  readonly sample?: Sample;
}

/** Two or more operands, combined from left to right. */
export interface SetOperation extends QueryNode {
  readonly kind: 'setOperation';
  readonly operator: 'union' | 'except' | 'intersect';
  readonly all?: boolean;
  readonly byName?: boolean;
  readonly operands: readonly Query[];
}

/** `VALUES (...), (...)`, whose columns are named `col0`, `col1`... */
export interface Values extends QueryNode {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expression[])[];
}

export interface WithClause {
  readonly recursive?: boolean;
  readonly tables: readonly CommonTable[];
}

export interface CommonTable extends SyntaxNode {
  readonly name: string;
  readonly columnAliases?: readonly string[];
  readonly query: Query;
  /** Absent when neither MATERIALIZED nor NOT MATERIALIZED is written. */
  readonly materialized?: boolean;
  readonly usingKey?: readonly Expression[];
}

export interface OrderItem {
  readonly expression: Expression;
  readonly direction?: 'asc' | 'desc';
  readonly nulls?: 'first' | 'last';
}

/** LIMIT (or FETCH FIRST) and OFFSET. `LIMIT ALL` is a NULL count. */
export interface Limit {
  readonly count?: Expression;
  readonly percent?: boolean;
  /** The OFFSET. */
  readonly skip?: Expression;
}

/**
 * One item of GROUP BY. An element of ROLLUP or CUBE, like a `groupingSet`, is a list of expressions that are grouped
 * together: `(a, b)`, or `()` for the empty set.
 */
export type GroupingItem =
  | Expression
  | { readonly kind: 'groupingSet'; readonly expressions: readonly Expression[] }
  | { readonly kind: 'rollup' | 'cube'; readonly elements: readonly (readonly Expression[])[] }
  | { readonly kind: 'groupingSets'; readonly items: readonly GroupingItem[] };

export interface Sample extends SyntaxNode {
  readonly size: number;
  readonly unit: 'rows' | 'percent';
  readonly method?: 'reservoir' | 'bernoulli' | 'system';
  readonly seed?: number;
}
