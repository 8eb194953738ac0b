import type { Expression } from './expression.js';
import type { QualifiedName, SyntaxNode } from './node.js';
import type { Query, Sample } from './query.js';

/** Anything that can stand in FROM. */
export type TableExpression =
  NamedTable | TableFunction | SubqueryTable | HostTable | Join | Pivot | Unpivot | Describe | Show;

export interface TableNode extends SyntaxNode {
  readonly alias?: string;
  readonly columnAliases?: readonly string[];
  readonly sample?: Sample;
}

/** A table, view, CTE or file: `'sales.csv'` is `['sales.csv']`, and `sales.csv` is `['sales', 'csv']`. */
export interface NamedTable extends TableNode {
  readonly kind: 'table';
  readonly name: QualifiedName;
}

export interface TableFunction extends TableNode {
  readonly kind: 'tableFunction';
  readonly name: QualifiedName;
  /** `name := value` has the name as `alias`; `name = value` stays a comparison, for the binder to read. */
  readonly args: readonly Expression[];
  readonly withOrdinality?: boolean;
}

/** LATERAL leaves no mark, since any subquery or function may refer to the tables on its left. */
export interface SubqueryTable extends TableNode {
  readonly kind: 'subquery';
  readonly query: Query;
}

/** JS data that the relational API embeds. No SQL text produces one. */
export interface HostTable extends TableNode {
  readonly kind: 'hostTable';
  readonly value: unknown;
}

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'cross' | 'positional';

/** The parser sets no alias here: `(a JOIN b) AS c` arrives as a subquery. */
export interface Join extends TableNode {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: TableExpression;
  readonly right: TableExpression;
  readonly on?: Expression;
  readonly using?: readonly string[];
  readonly natural?: boolean;
  readonly asof?: boolean;
}

/** The PIVOT statement and the `source PIVOT (... FOR ... IN ...)` form. */
export interface Pivot extends TableNode {
  readonly kind: 'pivot';
  readonly source: TableExpression;
  /** Empty for a statement without ON, which only aggregates. */
  readonly on: readonly PivotColumn[];
  /** Empty for a statement without USING, which counts rows. */
  readonly aggregates: readonly Expression[];
  readonly groupBy?: readonly string[];
}

/** With none of `entries`, `query` and `enumName`, the values are the distinct ones in the source. */
export interface PivotColumn {
  /** Several for `(a, b) IN (...)`. */
  readonly expressions: readonly Expression[];
  readonly entries?: readonly PivotEntry[];
  readonly query?: Query;
  readonly enumName?: string;
}

/** One value, or several in parentheses. In PIVOT a bare name stands for its text; in UNPIVOT these are columns. */
export interface PivotEntry {
  readonly values: readonly Expression[];
  readonly alias?: string;
}

/** The UNPIVOT statement and the `source UNPIVOT (... FOR ... IN ...)` form. */
export interface Unpivot extends TableNode {
  readonly kind: 'unpivot';
  readonly source: TableExpression;
  readonly entries: readonly PivotEntry[];
  readonly nameColumn: string;
  readonly valueColumns: readonly string[];
  readonly includeNulls?: boolean;
}

/** DESCRIBE (or SHOW) and SUMMARIZE. A table name arrives as `SELECT * FROM name`. */
export interface Describe extends TableNode {
  readonly kind: 'describe' | 'summarize';
  readonly query: Query;
}

/** `SHOW TABLES [FROM schema]`, `SHOW ALL TABLES` (or a bare SHOW or DESCRIBE), `SHOW DATABASES` and so on. */
export interface Show extends TableNode {
  readonly kind: 'show';
  readonly subject: 'tables' | 'allTables' | 'databases' | 'schemas' | 'variables';
  readonly from?: QualifiedName;
}
