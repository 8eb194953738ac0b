import { required } from '../../errors/error.js';
import { comparison, constant } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { AsofJoinPlan, JoinPlan, JoinType, Plan } from '../../plan/plan.js';
import { nodesOf } from '../../plan/walk-plan.js';
import { sharedBuffer } from '../../memory/allocator.js';
import type { Vector } from '../../vector/vector.js';
import { materialize } from '../collect.js';
import { drain } from '../drain.js';
import { chunkFlow, type Context, type Demand, demanded, demandOf, type Flow, scanFlow, through } from '../flow.js';
import { keepOrderIfVolatile, project, withDistinctExpressions } from '../operators/project.js';
import { definePart, type Sink } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { type JoinCondition, splitCondition } from './condition.js';
import { keyColumnOf, type KeyFilter, keyFilterOf } from './key-filter.js';
import { openTestedMark } from './mark.js';
import { probing, selectFlagged } from './probe.js';
import { buildTable, type JoinTable } from './table.js';

interface Join {
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  readonly condition: JoinCondition;
  readonly isAsof: boolean;
  readonly mark?: Column;
}

interface BuildSide {
  readonly table: JoinTable;
  readonly columns: readonly Column[];
  /** The condition as the table answers it. */
  readonly condition: JoinCondition;
  /** For the left side. */
  readonly filters: readonly KeyFilter[];
}

/** The joins that give nothing for a left row without a match. */
const DROPS_UNMATCHED_LEFT: ReadonlySet<JoinType> = new Set(['inner', 'right', 'semi', 'rightSemi', 'rightAnti']);
const PADS_RIGHT: ReadonlySet<JoinType> = new Set(['left', 'full', 'single']);
const TRACKS_RIGHT: ReadonlySet<JoinType> = new Set(['right', 'full', 'rightSemi', 'rightAnti']);

export function openJoin(plan: JoinPlan, demand: Demand, context: Context): Task<Flow> {
  if (plan.mark?.test) return openTestedMark(plan, plan.mark.column, plan.mark.test, demand, context);
  const { type, left, right } = plan;
  return open(
    {
      type,
      left,
      right,
      condition: splitCondition(plan.condition, outputOf(left)),
      isAsof: false,
      mark: plan.mark?.column,
    },
    demand,
    context,
  );
}

export function openAsofJoin(plan: AsofJoinPlan, demand: Demand, context: Context): Task<Flow> {
  const { type, left, right } = plan;
  const others = withoutSearch(splitCondition(plan.condition, outputOf(left)));
  const inequalities = [{ probe: plan.leftKey, build: plan.rightKey, operator: plan.operator }];
  return open({ type, left, right, condition: { ...others, inequalities }, isAsof: true }, demand, context);
}

/** The condition with its inequalities tested on pairs. */
function withoutSearch(condition: JoinCondition): JoinCondition {
  const tests = condition.inequalities.map(({ operator, probe, build }) => comparison(operator, probe, build));
  return { ...condition, inequalities: [], residual: [...tests, ...condition.residual] };
}

function* open(join: Join, demand: Demand, context: Context): Task<Flow> {
  const { type, left, right, isAsof } = join;
  const kept = context.invariant?.(right, (outer) => build(join, { ...demand, filters: [] }, outer));
  const { table, columns: payloadColumns, condition, filters } = yield* kept ?? build(join, demand, context);
  if (table.count === 0 && DROPS_UNMATCHED_LEFT.has(type))
    return chunkFlow([...demanded(outputOf(left), demand), ...payloadColumns], []);

  const passing = demandOf(demand.columns, condition.residual);
  const keys = [...condition.equalities, ...condition.inequalities].map((each) => each.probe);
  const leftFilters = [...filters, ...(TRACKS_RIGHT.has(type) ? [] : demand.filters)];
  const input = keepOrderIfVolatile(
    yield* context.open(left, demandOf(passing.columns, [...keys, ...condition.guards], leftFilters)),
    condition.residual,
  );
  const leftColumns = demanded(input.columns, passing);
  const buildMatched = TRACKS_RIGHT.has(type) ? sharedFlags(table.count, context.scope) : undefined;
  const probe = probing({
    type,
    isAsof,
    condition,
    table,
    layout: input.columns,
    kept: leftColumns.map((column) => input.columns.indexOf(column)),
    payloadColumns,
    buildMatched,
  });

  if (type === 'semi' || type === 'anti') return through(input, probe, leftColumns);
  if (type === 'mark') return through(input, probe, [...leftColumns, required(join.mark, 'The mark')]);
  const pairs = through(input, probe, [...leftColumns, ...payloadColumns]);
  if (!buildMatched) return pairs;
  const rightRows = flaggedRows(payloadColumns, table, buildMatched, type === 'rightSemi' ? 1 : 0, context.scope);
  if (type === 'rightSemi' || type === 'rightAnti') {
    yield* drain(pairs, discarding(undefined), context.scope);
    return rightRows;
  }
  const padded = project(
    rightRows,
    pairs.columns.map((column, i) => ({
      column,
      expression: i < leftColumns.length ? constant(column.type, null) : column,
    })),
  );
  return { columns: pairs.columns, segments: [...pairs.segments, ...padded.segments] };
}

function* build(join: Join, demand: Demand, context: Context): Task<BuildSide> {
  const { type, condition, isAsof } = join;
  const { scope } = context;
  const { equalities, inequalities } = condition;
  const expressions = [...equalities, ...inequalities].map((each) => each.build);
  const wanted = demandOf(demand.columns, withoutSearch(condition).residual);
  const input = yield* context.open(
    join.right,
    demandOf(wanted.columns, expressions, rightFilters(join, demand.filters)),
  );
  const columns = demanded(input.columns, wanted);
  const { flow, positions } = withDistinctExpressions(input, columns, expressions);
  const { count, vectors } = yield* materialize(flow, scope, PADS_RIGHT.has(type));

  const keys = positions.slice(0, equalities.length).map((position) => vectors[position]);
  const bounds = positions.slice(equalities.length).map((position) => vectors[position]);
  const table = yield* buildTable(
    { count, payload: vectors.slice(0, columns.length), keys, bounds, inequalities, isAsof },
    scope,
  );
  const filters = DROPS_UNMATCHED_LEFT.has(type) ? leftFilters(join, keys, count, scope) : [];
  return { table, columns, condition: table.bounds.length > 0 ? condition : withoutSearch(condition), filters };
}

/** Filters from above hold for the right side too if they are on its columns, or on left keys equal to those. */
function rightFilters({ type, condition, isAsof }: Join, filters: readonly KeyFilter[]): KeyFilter[] {
  const equated = filters.flatMap((filter) =>
    condition.equalities.flatMap(({ probe, build: key }) => {
      const column = keyColumnOf(probe) === filter.column ? keyColumnOf(key) : undefined;
      return column === undefined ? [] : [{ ...filter, column }];
    }),
  );
  return [...(PADS_RIGHT.has(type) || isAsof ? [] : filters), ...(TRACKS_RIGHT.has(type) ? [] : equated)];
}

function leftFilters(
  { condition, left, right }: Join,
  keys: readonly Vector[],
  count: number,
  scope: Scope,
): KeyFilter[] {
  if (largestScan(left) < Math.max(count, scope.thread.interpretedRows)) return [];
  return condition.equalities.flatMap(({ probe, nullsMatch }, i) => {
    const column = keyColumnOf(probe);
    const vector = keys[i];
    if (column === undefined || (nullsMatch && (vector.encoding !== 'numbers' || vector.nulls))) return [];
    return keyFilterOf(column, vector, count, count / largestScan(right), scope.thread.allocator) ?? [];
  });
}

function largestScan(plan: Plan): number {
  const rowsOf = (node: Plan): number =>
    node.kind === 'scan' ? node.source.estimateRows() : node.kind === 'cteScan' ? (node.estimate ?? Infinity) : 1;
  return nodesOf(plan).reduce((most, node) => Math.max(most, rowsOf(node)), 1);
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

const discarding = definePart('discard', (_: undefined): Sink<undefined> => ({
  consume() {},
  export: () => undefined,
  *absorb() {},
}));
