import type { QualifiedName, SyntaxNode } from './node.js';
import type { OrderItem, Query } from './query.js';
import type { TypeName } from './type-name.js';

export type Expression =
  | NullLiteral
  | BooleanLiteral
  | NumberLiteral
  | StringLiteral
  | Parameter
  | HostValue
  | ColumnReference
  | PositionalReference
  | Star
  | Call
  | Cast
  | Comparison
  | Conjunction
  | Not
  | IsNull
  | Between
  | InList
  | Case
  | Subscript
  | Slice
  | FieldAccess
  | Collate
  | Lambda
  | ScalarSubquery
  | ExistsSubquery
  | QuantifiedSubquery
  | DefaultValue;

export interface ExpressionNode extends SyntaxNode {
  /** The `AS name` of a select item, or the name of an argument (`name := value`) or of a struct literal's field. */
  readonly alias?: string;
}

export interface NullLiteral extends ExpressionNode {
  readonly kind: 'null';
}

export interface BooleanLiteral extends ExpressionNode {
  readonly kind: 'boolean';
  readonly value: boolean;
}

export interface NumberLiteral extends ExpressionNode {
  readonly kind: 'number';
  /** As written (`12`, `1.50`, `.5`, `1e3`) but without underscores. A minus sign before the number is folded in. */
  readonly text: string;
}

export interface StringLiteral extends ExpressionNode {
  readonly kind: 'string';
  readonly value: string;
}

/** `$name` has that name, `$2` the name `'2'`, and each `?` the next number within its statement, from `'1'`. */
export interface Parameter extends ExpressionNode {
  readonly kind: 'parameter';
  readonly name: string;
}

/** A JS value that the relational API embeds. No SQL text produces one. */
export interface HostValue extends ExpressionNode {
  readonly kind: 'hostValue';
  readonly value: unknown;
}

/** `a`, `t.a`, `s.t.a.field`... Also `current_date` and its kin, which are functions only when no column matches. */
export interface ColumnReference extends ExpressionNode {
  readonly kind: 'column';
  readonly path: QualifiedName;
}

/** `#1`, counted from 1. */
export interface PositionalReference extends ExpressionNode {
  readonly kind: 'positional';
  readonly position: number;
}

/**
 * `*`, `t.*` and `COLUMNS(...)`. `COLUMNS(* EXCLUDE a)` is one node. `*COLUMNS(...)` is a call to `unpack`,
 * and `* LIKE 'a%'` the usual operator call with a star on its left.
 */
export interface Star extends ExpressionNode {
  readonly kind: 'star';
  /** The table or struct column before `.*`. */
  readonly qualifier?: QualifiedName;
  readonly exclude?: readonly QualifiedName[];
  /** Each has the name of the column that it replaces as its `alias`. */
  readonly replace?: readonly Expression[];
  readonly rename?: readonly { readonly from: QualifiedName; readonly to: string }[];
  /** Written as `COLUMNS(...)`. */
  readonly columns?: boolean;
  /** The argument of `COLUMNS` when it is not a bare star: a pattern, a list, a lambda or `* LIKE ...`. */
  readonly selector?: Expression;
}

/**
 * A call of a scalar, aggregate or window function or of a macro, and everything that is sugar for one:
 *
 * - Operators are named by their symbol: `+`, `||`, `->>`, prefix `-`, postfix `!__postfix`. LIKE is `~~`, ILIKE `~~*`,
 *   their negations `!~~` and `!~~*`, GLOB `~~~`; with ESCAPE they are `like_escape`, `not_ilike_escape` and so on.
 *   SIMILAR TO and `~` are `regexp_full_match`. `x IN list` is `contains(list, x)`.
 * - `[a, b]` and `ARRAY[a, b]` are `list_value`, `{k: v}` is `struct_pack`, `(a, b)` is `row`, `MAP {k: v}` is `map` of
 *   two lists, and a comprehension is `list_apply`, over `list_filter` when it has a condition.
 * - EXTRACT is `date_part`, AT TIME ZONE `timezone`, `INTERVAL n DAY` `to_days`; SUBSTRING, TRIM, POSITION and OVERLAY
 *   are their functions. `count(*)` and `count()` are `count_star`. `(x).f(y)` is `f(x, y)`.
 * - `coalesce` (IFNULL too), `try`, `grouping` (GROUPING_ID too), `unpack` and `unnest` are for the binder to handle.
 */
export interface Call extends ExpressionNode {
  readonly kind: 'call';
  readonly name: string;
  /** What stands before the name in `a.b.f()`: a catalog and schema or, failing that, a column to pass first. */
  readonly qualifier?: QualifiedName;
  /** A named argument has its name as `alias`. */
  readonly args: readonly Expression[];
  /** How a call that is sugar was written. It decides the printed form and the default column name, and nothing else. */
  readonly syntax?: 'operator' | 'special' | 'array' | 'interval';
  readonly distinct?: boolean;
  /** `f(x ORDER BY y)`, or WITHIN GROUP when `withinGroup` is set. */
  readonly orderBy?: readonly OrderItem[];
  /** `percentile_cont` and `percentile_disc` arrive as `quantile_cont` and `quantile_disc`; the key is not in `args`. */
  readonly withinGroup?: boolean;
  readonly filter?: Expression;
  readonly nulls?: 'ignore' | 'respect';
  readonly exportState?: boolean;
  readonly over?: WindowSpecification;
}

/** The parser has already merged in any named window of the WINDOW clause. */
export interface WindowSpecification {
  readonly partitionBy?: readonly Expression[];
  readonly orderBy?: readonly OrderItem[];
  readonly frame?: WindowFrame;
}

export interface WindowFrame {
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  readonly end: FrameBound;
  readonly exclude?: 'currentRow' | 'group' | 'ties';
}

export type FrameBound =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  | { readonly kind: 'preceding' | 'following'; readonly distance: Expression };

/** `CAST`, `TRY_CAST`, `::`, and typed literals such as `DATE '2020-01-01'`. */
export interface Cast extends ExpressionNode {
  readonly kind: 'cast';
  readonly operand: Expression;
  readonly type: TypeName;
  readonly try?: boolean;
}

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'IS DISTINCT FROM' | 'IS NOT DISTINCT FROM';

/** `x IS TRUE` arrives as `CAST(x AS BOOLEAN) IS NOT DISTINCT FROM true`, and its kin likewise. */
export interface Comparison extends ExpressionNode {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** Two or more operands. */
export interface Conjunction extends ExpressionNode {
  readonly kind: 'and' | 'or';
  readonly operands: readonly Expression[];
}

export interface Not extends ExpressionNode {
  readonly kind: 'not';
  readonly operand: Expression;
}

export interface IsNull extends ExpressionNode {
  readonly kind: 'isNull';
  readonly operand: Expression;
  readonly negated?: boolean;
}

/** NOT BETWEEN is a `not` around this. */
export interface Between extends ExpressionNode {
  readonly kind: 'between';
  readonly operand: Expression;
  readonly lower: Expression;
  readonly upper: Expression;
}

export interface InList extends ExpressionNode {
  readonly kind: 'in';
  readonly operand: Expression;
  readonly list: readonly Expression[];
  readonly negated?: boolean;
}

/** `CASE x WHEN a` arrives as `CASE WHEN x = a`, and `if(a, b, c)` as a CASE too. */
export interface Case extends ExpressionNode {
  readonly kind: 'case';
  readonly branches: readonly { readonly when: Expression; readonly result: Expression }[];
  readonly otherwise?: Expression;
}

/** `operand[index]` */
export interface Subscript extends ExpressionNode {
  readonly kind: 'subscript';
  readonly operand: Expression;
  readonly index: Expression;
}

/** `operand[begin:end:step]` */
export interface Slice extends ExpressionNode {
  readonly kind: 'slice';
  readonly operand: Expression;
  readonly begin?: Expression;
  readonly end?: Expression;
  readonly step?: Expression;
}

/** `(operand).name`. A plain `a.b` is a column reference. */
export interface FieldAccess extends ExpressionNode {
  readonly kind: 'field';
  readonly operand: Expression;
  readonly name: string;
}

export interface Collate extends ExpressionNode {
  readonly kind: 'collate';
  readonly operand: Expression;
  /** Several collations are joined by dots. */
  readonly collation: string;
}

/** `head -> body`, which is a lambda or JSON extraction by its place, or `lambda x, y: body`. */
export interface Lambda extends ExpressionNode {
  readonly kind: 'lambda';
  /** As parameters, one column reference or a `row` call of several: see `lambdaParameters`. */
  readonly head: Expression;
  readonly body: Expression;
  /** Written with the `lambda` keyword, so never JSON extraction. */
  readonly keyword?: boolean;
}

export interface ScalarSubquery extends ExpressionNode {
  readonly kind: 'subquery';
  readonly query: Query;
  /** `ARRAY(query)`: the rows as one list, in the query's order, and `[]` for none. */
  readonly array?: boolean;
}

export interface ExistsSubquery extends ExpressionNode {
  readonly kind: 'exists';
  readonly query: Query;
}

/**
 * `operand operator ANY (query)`. IN is `= ANY`; NOT IN and ALL are a `not` around it, ALL with the opposite operator.
 * `ANY (list)` arrives as `ANY (SELECT unnest(list))`.
 */
export interface QuantifiedSubquery extends ExpressionNode {
  readonly kind: 'any';
  readonly operator: ComparisonOperator;
  readonly operand: Expression;
  readonly query: Query;
}

/** `DEFAULT`, in VALUES or SET. */
export interface DefaultValue extends ExpressionNode {
  readonly kind: 'default';
}

/** Whether the node is a star that picks every column of its tables and changes none. */
export function isWholeStar(node: Expression): node is Star {
  return node.kind === 'star' && !(node.exclude ?? node.replace ?? node.rename ?? node.selector);
}

/** The parameter names of a lambda, or nothing when its head is not a list of plain names. */
export function lambdaParameters({ head }: Lambda): string[] | undefined {
  const parts = head.kind === 'call' && head.name === 'row' ? head.args : [head];
  const names = parts.flatMap((part) => (part.kind === 'column' && part.path.length === 1 ? part.path : []));
  return names.length === parts.length ? names : undefined;
}
