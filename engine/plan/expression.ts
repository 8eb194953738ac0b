import type { BoundFunction } from '../functions/record.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type { Plan } from './plan.js';

/** Names one column throughout a statement. A reference to an outer query's column is simply its id. */
export type ColumnId = number;

/** A column: both its declaration in the node that makes it and a reference to it. */
export interface Column {
  readonly kind: 'column';
  readonly type: LogicalType;
  readonly id: ColumnId;
  /** For EXPLAIN only. */
  readonly name: string;
}

export interface Constant {
  readonly kind: 'constant';
  readonly type: LogicalType;
  readonly value: Value;
}

/** Its arguments already have the types that `function.types` lists. */
export interface Call {
  readonly kind: 'call';
  readonly type: LogicalType;
  readonly function: BoundFunction;
  readonly arguments: readonly Expression[];
}

export interface Cast {
  readonly kind: 'cast';
  readonly type: LogicalType;
  readonly operand: Expression;
  /** TRY_CAST: what does not convert becomes NULL. */
  readonly lenient?: boolean;
  /** The session's zone, for casts that involve TIMESTAMPTZ or TIMETZ. */
  readonly timeZone?: string;
}

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'distinct' | 'notDistinct';

/** Both sides have the same type, and any collation has been applied to them. */
export interface Comparison {
  readonly kind: 'comparison';
  readonly type: LogicalType;
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** COALESCE evaluates an operand only when those before it are NULL. */
export interface Variadic {
  readonly kind: 'and' | 'or' | 'coalesce';
  readonly type: LogicalType;
  readonly operands: readonly Expression[];
}

/** TRY gives NULL where its operand raises a Conversion, OutOfRange or InvalidInput error. */
export interface Unary {
  readonly kind: 'not' | 'isNull' | 'isNotNull' | 'try';
  readonly type: LogicalType;
  readonly operand: Expression;
}

/** The operand and the list have the same type. */
export interface InList {
  readonly kind: 'in';
  readonly type: LogicalType;
  readonly operand: Expression;
  readonly list: readonly Expression[];
}

export interface Case {
  readonly kind: 'case';
  readonly type: LogicalType;
  readonly branches: readonly { readonly when: Expression; readonly result: Expression }[];
  readonly otherwise: Expression;
}

/** Only ever an argument of a call. Its type is its body's. */
export interface LambdaExpression {
  readonly kind: 'lambda';
  readonly type: LogicalType;
  readonly parameters: readonly Column[];
  readonly body: Expression;
}

/** The optimizer turns every subquery into a join, so execution never meets one. */
export interface Subquery {
  readonly kind: 'subquery';
  readonly type: LogicalType;
  /**
   * `scalar` gives the plan's only column, and fails on a second row. `any` is the three-valued OR of `test` over the
   * plan's rows: IN and ANY, and ALL by negation.
   */
  readonly form: 'scalar' | 'exists' | 'any';
  readonly plan: Plan;
  /** For `any`: a condition over the outer row and the plan's columns. */
  readonly test?: Expression;
}

/** A bound, typed expression. Immutable, and plain data unless it holds a subquery or a `local` function. */
export type Expression =
  Column | Constant | Call | Cast | Comparison | Variadic | Unary | InList | Case | LambdaExpression | Subquery;

/** A column with the expression that computes it. To pass a column through, both are that column. */
export interface Assignment {
  readonly column: Column;
  readonly expression: Expression;
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface AggregateCall {
  readonly column: Column;
  readonly function: BoundFunction;
  readonly arguments: readonly Expression[];
  readonly distinct?: boolean;
  readonly filter?: Expression;
  readonly orderBy?: readonly SortKey[];
}

export type WindowFunctionName =
  | 'row_number'
  | 'rank'
  | 'dense_rank'
  | 'percent_rank'
  | 'cume_dist'
  | 'ntile'
  | 'lag'
  | 'lead'
  | 'first_value'
  | 'last_value'
  | 'nth_value'
  | 'fill';

export interface FrameBound {
  readonly kind: 'unbounded' | 'current' | 'preceding' | 'following';
  /** For ROWS and GROUPS, a BIGINT count. For RANGE, the boundary itself (sort key ± offset), in the sort key's type. */
  readonly offset?: Expression;
}

export interface WindowFrame {
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  readonly end: FrameBound;
  readonly exclude?: 'currentRow' | 'group' | 'ties';
}

/** Counts (of `ntile`, `lag`, `lead`, `nth_value`) are BIGINT, and a default has the value's type. */
export interface WindowCall {
  readonly column: Column;
  readonly function: BoundFunction | WindowFunctionName;
  readonly arguments: readonly Expression[];
  readonly frame: WindowFrame;
  readonly distinct?: boolean;
  readonly filter?: Expression;
  readonly ignoreNulls?: boolean;
  /** The ORDER BY among the arguments. */
  readonly orderBy?: readonly SortKey[];
}
