import { required } from '../../errors/error.js';
import { sharedBuffer } from '../../memory/allocator.js';
import { constant } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import type { JoinType } from '../../plan/plan.js';
import type { Chunk } from '../../vector/vector.js';
import { materialize } from '../collect.js';
import { drain } from '../drain.js';
import type { SpilledRows } from '../exchange/stored-rows.js';
import { type Flow, scanFlow, through } from '../flow.js';
import { keepOrderIfVolatile, project } from '../operators/project.js';
import { definePart, type Sink } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { type JoinCondition, withoutSearch } from './condition.js';
import { probing, selectFlagged } from './probe.js';
import { buildTable, type JoinTable } from './table.js';

/** A join of two flows, as plain data. */
export interface HashJoin {
  readonly type: JoinType;
  readonly isAsof: boolean;
  readonly condition: JoinCondition;
  readonly mark: Column | undefined;
  /** The first of the build side's columns. */
  readonly payloadColumns: readonly Column[];
  /** Among the build side's columns, the place of its side of each equality and then of each inequality. */
  readonly positions: readonly number[];
}

/** The joins that give nothing for a left row without a match. */
export const DROPS_UNMATCHED_LEFT: ReadonlySet<JoinType> = new Set([
  'inner',
  'right',
  'semi',
  'rightSemi',
  'rightAnti',
]);
export const PADS_RIGHT: ReadonlySet<JoinType> = new Set(['left', 'full', 'single']);
export const TRACKS_RIGHT: ReadonlySet<JoinType> = new Set(['right', 'full', 'rightSemi', 'rightAnti']);

/** Beside its values, a build row needs its key twice, an id, a slot and a place in a run. */
const ROW_OVERHEAD = 40;

/** The build side as one chunk, unless it does not fit in memory and can be partitioned. */
export function buildRows({ type, condition }: HashJoin, flow: Flow, scope: Scope): Task<Chunk | SpilledRows> {
  const rowOverhead = condition.equalities.length > 0 ? ROW_OVERHEAD : undefined;
  return materialize(flow, scope, { rowOverhead, nullRow: PADS_RIGHT.has(type) });
}

export function tableOf(join: HashJoin, { count, vectors }: Chunk, scope: Scope): Task<JoinTable> {
  const { equalities, inequalities } = join.condition;
  const compared = join.positions.map((position) => vectors[position]);
  const payload = vectors.slice(0, join.payloadColumns.length);
  const [keys, bounds] = [compared.slice(0, equalities.length), compared.slice(equalities.length)];
  return buildTable({ count, payload, keys, bounds, inequalities, isAsof: join.isAsof }, scope);
}

/** The condition as the table answers it. */
export function answerable(condition: JoinCondition, table: JoinTable): JoinCondition {
  return table.bounds.length > 0 ? condition : withoutSearch(condition);
}

/** The columns of the join's result. */
export function joinedColumns(
  { type, mark, payloadColumns }: HashJoin,
  leftColumns: readonly Column[],
): readonly Column[] {
  if (type === 'semi' || type === 'anti') return leftColumns;
  if (type === 'rightSemi' || type === 'rightAnti') return payloadColumns;
  return [...leftColumns, ...(type === 'mark' ? [required(mark, 'The mark')] : payloadColumns)];
}

/** Streams the left side against the table. `leftColumns` are those of its columns that go on, in its order. */
export function* probeTable(
  join: HashJoin,
  table: JoinTable,
  left: Flow,
  leftColumns: readonly Column[],
  scope: Scope,
): Task<Flow> {
  const { type, isAsof, payloadColumns } = join;
  const condition = answerable(join.condition, table);
  const input = keepOrderIfVolatile(left, condition.residual);
  const buildMatched = TRACKS_RIGHT.has(type) ? sharedFlags(table.count, scope) : undefined;
  const kept = leftColumns.map(({ id }) => input.columns.findIndex((column) => column.id === id));
  const probe = probing({ type, isAsof, condition, table, layout: input.columns, kept, payloadColumns, buildMatched });
  const probed = through(input, probe, joinedColumns(join, leftColumns));
  if (!buildMatched) return probed;
  const rightRows = flaggedRows(payloadColumns, table, buildMatched, type === 'rightSemi' ? 1 : 0, scope);
  if (type === 'rightSemi' || type === 'rightAnti') {
    yield* drain(probed, discarding(undefined), scope);
    return rightRows;
  }
  const padded = project(
    rightRows,
    probed.columns.map((column, i) => ({
      column,
      expression: i < leftColumns.length ? constant(column.type, null) : column,
    })),
  );
  return { columns: probed.columns, segments: [...probed.segments, ...padded.segments] };
}

/** Every thread writes to these, so however few they are they must not be copied. */
function sharedFlags(count: number, scope: Scope): Uint8Array {
  const flags = scope.thread.allocator.allocate(Uint8Array, count);
  return flags.buffer instanceof ArrayBuffer ? new Uint8Array(sharedBuffer(count)) : flags;
}

/** The build rows whose flag, when the flow comes to be read, is `wanted`. */
function flaggedRows(
  columns: readonly Column[],
  table: JoinTable,
  flags: Uint8Array,
  wanted: number,
  scope: Scope,
): Flow {
  return scanFlow(columns, () => {
    const rows = scope.thread.allocator.allocate(Int32Array, table.count);
    return {
      kind: 'stored',
      chunks: [{ count: selectFlagged(flags, wanted, table.count, rows), vectors: table.payload, rows }],
    };
  });
}

const discarding = definePart<undefined, Sink<undefined>>('discard', (): Sink<undefined> => ({
  consume() {},
  export: () => undefined,
  *absorb() {},
}));
