import type { Column, ColumnId, Expression } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import { columnsIn } from '../plan/walk-expression.js';
import type { Scan } from '../vector/source.js';
import type { Chunk } from '../vector/vector.js';
import type { SpilledRows } from './exchange/stored-rows.js';
import type { KeyFilter } from './join/key-filter.js';
import type { ComputedScan, Operator, Recipe } from './runtime/parts.js';
import type { Scope } from './runtime/scope.js';
import type { Task } from './runtime/thread.js';

/** A scan and the operators that its rows stream through. */
export interface Segment {
  /** Called when the segments before this one have run. */
  readonly scan: () => Scan | ComputedScan;
  readonly operators: readonly Recipe<Operator>[];
  /** An operator needs all the rows, in order, on one thread. */
  readonly serial?: boolean;
  /** Hears what share of the scan is done. */
  readonly onProgress?: (fraction: number) => void;
}

/** Rows that have yet to be streamed: those of each segment in turn. */
export interface Flow {
  /** The layout of the batches, which has at least the columns that were demanded, in any order. */
  readonly columns: readonly Column[];
  readonly segments: readonly Segment[];
}

/** What the consumer of a plan node wants from it. */
export interface Demand {
  readonly columns: ReadonlySet<ColumnId>;
  /** Rows that fail one of these will be dropped, so they may be left out. */
  readonly filters: readonly KeyFilter[];
  /** What a filter directly above a scan or a window will keep. */
  readonly condition?: Expression;
}

/** The rows of a CTE, computed when they are first asked for. */
export type CteRows = (recurring: boolean) => Task<readonly Chunk[] | SpilledRows>;

/** What a plan node needs in order to open. */
export interface Context {
  readonly scope: Scope;
  readonly ctes: ReadonlyMap<number, CteRows>;
  /** In a recursive step: keeps what is computed from a plan that gives the same rows in every round. */
  readonly invariant?: <Result>(plan: Plan, compute: (context: Context) => Task<Result>) => Task<Result> | undefined;
  /** Computes the blocking operators under a node, and returns the rest as a flow. */
  open(plan: Plan, demand: Demand): Task<Flow>;
}

/** The demand for some columns and for whatever some expressions read. */
export function demandOf(
  columns: Iterable<ColumnId>,
  expressions: readonly Expression[] = [],
  filters: readonly KeyFilter[] = [],
): Demand {
  const wanted = new Set(columns);
  for (const expression of expressions) for (const id of columnsIn(expression).keys()) wanted.add(id);
  return { columns: wanted, filters };
}

export function demanded(columns: readonly Column[], demand: Demand): Column[] {
  return columns.filter((column) => demand.columns.has(column.id));
}

export function scanFlow(columns: readonly Column[], scan: Segment['scan']): Flow {
  return { columns, segments: [{ scan, operators: [] }] };
}

export function chunkFlow(columns: readonly Column[], chunks: readonly Chunk[]): Flow {
  return scanFlow(columns, () => ({ kind: 'stored', chunks }));
}

/** The flow with one more operator, whose batches have the given columns. */
export function through(flow: Flow, operator: Recipe<Operator>, columns = flow.columns): Flow {
  return {
    columns,
    segments: flow.segments.map((segment) => ({ ...segment, operators: [...segment.operators, operator] })),
  };
}

export function serially(flow: Flow): Flow {
  return { ...flow, segments: flow.segments.map((segment) => ({ ...segment, serial: true })) };
}
