import type { AggregateCall, Assignment, Column, Expression, SortKey, WindowCall } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import type * as ast from '../sql/ast/index.js';
import type { LogicalType } from '../types/logical-type.js';
import type { BindContext, BoundQuery } from './context.js';
import { Expansions } from './expansion.js';
import { Namespace } from './namespace.js';

/** A bound item of FROM. The plan may give more columns than the namespace names. */
export interface BoundTable {
  readonly plan: Plan;
  readonly namespace: Namespace;
}

export interface Relation extends BoundQuery {
  /** For the ORDER BY of a set operation: the position of the column that an expression names. */
  readonly locate?: (expression: ast.Expression) => number | undefined;
}

/** A CTE in view, linked to those that were in view where it was defined. */
export interface CommonTable {
  readonly id: number;
  readonly name: string;
  readonly previous: CommonTable | undefined;
  /** An error in a definition is raised only if the CTE is used. */
  readonly definition: Relation | Error;
  /** Seen from its own recursive step, where the definition is only the anchor. */
  readonly recursing?: boolean;
  readonly materialized?: boolean;
  used: boolean;
}

export interface Grouping {
  readonly groups: readonly Assignment[];
  readonly sets?: { readonly sets: readonly (readonly number[])[]; readonly column: Column };
}

export interface CollectedWindow {
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly call: WindowCall;
}

/** The calls of one SELECT that become plan nodes. Each leaves a column in its place; equal calls share one. */
export class Collected {
  /** The rows of FROM. */
  readonly rows: Plan | undefined;
  grouping: Grouping | undefined;
  readonly aggregates = new Map<string, AggregateCall>();
  readonly windows = new Map<string, CollectedWindow>();
  /** The lists of one level are unnested side by side. A recursive UNNEST starts at a higher level and ends at 0. */
  readonly unnests: Assignment[][] = [];

  constructor(rows?: Plan) {
    this.rows = rows;
  }
}

/** Each of these allows the ones before it too. */
export type Allowed = 'scalars' | 'aggregates' | 'windows' | 'unnests';

/** The select items whose aliases an expression may use. */
export interface Aliases {
  readonly items: readonly ast.Expression[];
  /** In the select list only so many items are defined yet, and each must be safe to compute twice. */
  readonly defined?: number;
  /** Items being bound through their alias, which may not be entered again. */
  readonly entered?: readonly ast.Expression[];
  /** What items are cast to, where they declare a type. */
  readonly types?: ReadonlyMap<ast.Expression, LogicalType>;
  /** Whether an alias hides this column of the same name. */
  readonly hides?: (column: Expression) => boolean;
}

/** What the whole statement shares. */
export interface StatementState {
  /** Queries that were bound ahead of the query that holds them. */
  readonly boundAhead: Map<ast.Query, Relation>;
  /** The definition of a macro is being checked, so nothing may run. */
  readonly checking: boolean;
  readonly expansions: Expansions;
}

/** Where an expression stands: the names in view and what is allowed there. */
export interface Scope {
  readonly context: BindContext;
  readonly statement: StatementState;
  readonly outer: Scope | undefined;
  readonly commonTables: CommonTable | undefined;
  /** The views and generated queries being expanded. */
  readonly expanding: readonly (ast.Query | string)[];
  readonly namespace: Namespace;
  /** Names the place in errors: "WHERE clause". */
  readonly clause: string;
  readonly allowed: Allowed;
  readonly collected: Collected | undefined;
  readonly aliases: Aliases | undefined;
  /** The parameters of the enclosing lambdas, innermost last. */
  readonly lambdaParameters: readonly Column[];
  readonly forbidsSubqueries: boolean;
  /** In a table function's arguments, a name that is no column stands for its text. */
  readonly namesAreText: boolean;
  /** Numbers the subqueries that have no alias in the FROM clause being bound. */
  readonly unnamed: { count: number };
  /** Set by the first use of a column, which makes the right side of a join lateral. */
  readonly usage: { used: boolean } | undefined;
}

const NONE: readonly never[] = [];

export function rootScope(context: BindContext, checking = false): Scope {
  const statement = { boundAhead: new Map<ast.Query, Relation>(), checking, expansions: new Expansions() };
  return freshScope(
    { context, statement, commonTables: undefined, expanding: NONE },
    undefined,
    Namespace.EMPTY,
    'query',
  );
}

/** A scope one level inside `outer`, whose columns stay in view as correlations. */
export function innerScope(outer: Scope, namespace: Namespace, clause: string): Scope {
  return freshScope(outer, outer, namespace, clause);
}

/** A scope that sees no columns, for what must not depend on a row. */
export function detachedScope(scope: Scope, clause: string): Scope {
  return freshScope(scope, undefined, Namespace.EMPTY, clause);
}

function freshScope(
  shared: Pick<Scope, 'context' | 'statement' | 'commonTables' | 'expanding'>,
  outer: Scope | undefined,
  namespace: Namespace,
  clause: string,
): Scope {
  return {
    context: shared.context,
    statement: shared.statement,
    outer,
    commonTables: shared.commonTables,
    expanding: shared.expanding,
    namespace,
    clause,
    allowed: 'scalars',
    collected: undefined,
    aliases: undefined,
    lambdaParameters: NONE,
    forbidsSubqueries: false,
    namesAreText: false,
    unnamed: outer?.unnamed ?? { count: 0 },
    usage: undefined,
  };
}
