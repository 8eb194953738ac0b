import type { Value } from '../types/value.js';
import type { TableSource } from '../vector/source.js';
import type { AggregateCall, Assignment, Column, Expression, SortKey, WindowCall } from './expression.js';

interface PlanBase {
  /** The optimizer's guess at the row count. */
  readonly estimate?: number;
}

export interface ScanPlan extends PlanBase {
  readonly kind: 'scan';
  readonly source: TableSource;
  readonly columns: readonly Column[];
  /** For each of `columns`, its index in the source. */
  readonly indexes: readonly number[];
}

/** Rows of expressions that refer to no column. One empty row is a SELECT without FROM; no rows is an empty result. */
export interface ValuesPlan extends PlanBase {
  readonly kind: 'values';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Expression[])[];
}

export interface FilterPlan extends PlanBase {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly condition: Expression;
}

/** Gives the assigned columns and no others. */
export interface ProjectPlan extends PlanBase {
  readonly kind: 'project';
  readonly input: Plan;
  readonly assignments: readonly Assignment[];
}

/** Gives the groups, the aggregates and the set's index, in that order. DISTINCT is groups with no aggregates. */
export interface AggregatePlan extends PlanBase {
  readonly kind: 'aggregate';
  readonly input: Plan;
  readonly groups: readonly Assignment[];
  readonly aggregates: readonly AggregateCall[];
  readonly groupingSets?: {
    /** Each set lists indexes into `groups`. */
    readonly sets: readonly (readonly number[])[];
    /** An INTEGER: the index of the set that a row belongs to. */
    readonly column: Column;
  };
}

/** Gives the input's columns, then the calls'. */
export interface WindowPlan extends PlanBase {
  readonly kind: 'window';
  readonly input: Plan;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly calls: readonly WindowCall[];
}

/** A stable sort. With a `limit` it is a top-N, and gives only the first so many rows. */
export interface SortPlan extends PlanBase {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly keys: readonly SortKey[];
  readonly limit?: number;
}

export interface LimitPlan extends PlanBase {
  readonly kind: 'limit';
  readonly input: Plan;
  /** `Infinity` for no limit. */
  readonly limit: number;
  readonly offset: number;
  /** The limit is a percentage of the input's rows. */
  readonly percent?: boolean;
}

/**
 * `semi` and `anti` give the left rows that have a match or none, and `rightSemi` and `rightAnti` the right ones.
 * `single` is a left join that fails when a left row has two matches. `mark` gives each left row and `mark.column`.
 */
export type JoinType =
  'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'rightSemi' | 'rightAnti' | 'single' | 'mark';

/** Execution builds its table from the right side and streams the left, whose order the result keeps. */
export interface JoinPlan extends PlanBase {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  /** The constant TRUE for a cross product. */
  readonly condition: Expression;
  /** The column says whether there is a match; with a `test`, it is the three-valued OR of that over the matches. */
  readonly mark?: { readonly column: Column; readonly test?: Expression };
  /** The right side may refer to the left's columns. The optimizer removes this. */
  readonly lateral?: boolean;
}

/** Matches each left row with the nearest right row that satisfies `condition` and `left operator right`. */
export interface AsofJoinPlan extends PlanBase {
  readonly kind: 'asofJoin';
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  readonly left: Plan;
  readonly right: Plan;
  readonly condition: Expression;
  readonly operator: '<' | '<=' | '>' | '>=';
  readonly leftKey: Expression;
  readonly rightKey: Expression;
}

export interface PositionalJoinPlan extends PlanBase {
  readonly kind: 'positionalJoin';
  readonly left: Plan;
  readonly right: Plan;
}

/** UNION ALL, by position, over inputs of the same types. The other set operations are built from joins and groups. */
export interface UnionPlan extends PlanBase {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
  readonly columns: readonly Column[];
}

/** Repeats each input row for the elements of its lists, side by side, padding the shorter ones with NULL. */
export interface UnnestPlan extends PlanBase {
  readonly kind: 'unnest';
  readonly input: Plan;
  readonly lists: readonly Assignment[];
  /** A BIGINT that counts a row's elements from 1. */
  readonly ordinality?: Column;
}

/** Calls a table function for each input row. Gives the input's columns, then all of the source's. */
export interface TableCallPlan extends PlanBase {
  readonly kind: 'tableCall';
  readonly input: Plan;
  readonly name: string;
  readonly arguments: readonly Expression[];
  readonly open: (values: readonly Value[]) => TableSource;
  readonly columns: readonly Column[];
  readonly ordinality?: Column;
}

export interface SamplePlan extends PlanBase {
  readonly kind: 'sample';
  readonly input: Plan;
  readonly method: 'reservoir' | 'bernoulli' | 'system';
  readonly size: number;
  readonly percent: boolean;
  readonly seed?: number;
}

/** Computes `definition` at most once, for the `cteScan` nodes under `input` that have its `cte`. */
export interface WithPlan extends PlanBase {
  readonly kind: 'with';
  /** An id from the same counter as column ids. */
  readonly cte: number;
  readonly name: string;
  readonly definition: Plan;
  readonly input: Plan;
  /** The query said MATERIALIZED, so the definition is never inlined. */
  readonly materialized?: boolean;
}

export interface CteScanPlan extends PlanBase {
  readonly kind: 'cteScan';
  readonly cte: number;
  readonly columns: readonly Column[];
  /** For each of `columns`, its position in the definition's output. */
  readonly indexes: readonly number[];
  /** In a recursive step: reads all rows so far (`recurring.name`) and not only the last round's. */
  readonly recurring?: boolean;
}

/** Runs `step` over the last round's rows, which its `cteScan` nodes read, until a round gives none. */
export interface RecursivePlan extends PlanBase {
  readonly kind: 'recursive';
  readonly cte: number;
  readonly name: string;
  readonly anchor: Plan;
  readonly step: Plan;
  readonly columns: readonly Column[];
  /** UNION and not UNION ALL: a row seen before is dropped. */
  readonly distinct: boolean;
  /** USING KEY: positions of the columns by which a later row replaces an earlier one. */
  readonly key?: readonly number[];
}

/** A logical plan: an immutable tree whose nodes give the columns that `outputOf` lists, in that order. */
export type Plan =
  | ScanPlan
  | ValuesPlan
  | FilterPlan
  | ProjectPlan
  | AggregatePlan
  | WindowPlan
  | SortPlan
  | LimitPlan
  | JoinPlan
  | AsofJoinPlan
  | PositionalJoinPlan
  | UnionPlan
  | UnnestPlan
  | TableCallPlan
  | SamplePlan
  | WithPlan
  | CteScanPlan
  | RecursivePlan;
