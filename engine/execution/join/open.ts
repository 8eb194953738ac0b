import type { Column } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { AsofJoinPlan, JoinPlan, JoinType, Plan } from '../../plan/plan.js';
import { nodesOf } from '../../plan/walk-plan.js';
import type { Vector } from '../../vector/vector.js';
import type { SpilledRows } from '../exchange/stored-rows.js';
import { chunkFlow, type Context, type Demand, demanded, demandOf, type Flow } from '../flow.js';
import { withDistinctExpressions } from '../operators/project.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { type JoinCondition, splitCondition, withoutSearch } from './condition.js';
import {
  answerable,
  buildRows,
  DROPS_UNMATCHED_LEFT,
  type HashJoin,
  PADS_RIGHT,
  probeTable,
  tableOf,
  TRACKS_RIGHT,
} from './hash-join.js';
import { keyColumnOf, type KeyFilter, keyFilterOf } from './key-filter.js';
import { openTestedMark } from './mark.js';
import { joinSpilled } from './spilled-join.js';
import type { JoinTable } from './table.js';

interface Join {
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  readonly condition: JoinCondition;
  readonly isAsof: boolean;
  readonly mark?: Column;
}

interface BuildSide {
  readonly join: HashJoin;
  readonly table: JoinTable | SpilledRows;
  /** For the left side. */
  readonly filters: readonly KeyFilter[];
}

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

function* open(planned: Join, demand: Demand, context: Context): Task<Flow> {
  const { type, left, right } = planned;
  const kept = context.invariant?.(right, (outer) => build(planned, { ...demand, filters: [] }, outer));
  const { join, table, filters } = yield* kept ?? build(planned, demand, context);
  if (table.count === 0 && DROPS_UNMATCHED_LEFT.has(type))
    return chunkFlow([...demanded(outputOf(left), demand), ...join.payloadColumns], []);

  const condition = 'pieces' in table ? withoutSearch(join.condition) : answerable(join.condition, table);
  const passing = demandOf(demand.columns, condition.residual);
  const keys = [...condition.equalities, ...condition.inequalities].map((each) => each.probe);
  const leftFilters = [...filters, ...(TRACKS_RIGHT.has(type) ? [] : demand.filters)];
  const input = yield* context.open(left, demandOf(passing.columns, [...keys, ...condition.guards], leftFilters));
  const leftColumns = demanded(input.columns, passing);
  return yield* 'pieces' in table
    ? joinSpilled(join, table, input, leftColumns, context.scope)
    : probeTable(join, table, input, leftColumns, context.scope);
}

function* build(planned: Join, demand: Demand, context: Context): Task<BuildSide> {
  const { type, condition, isAsof, mark } = planned;
  const { scope } = context;
  const expressions = [...condition.equalities, ...condition.inequalities].map((each) => each.build);
  const wanted = demandOf(demand.columns, withoutSearch(condition).residual);
  const input = yield* context.open(
    planned.right,
    demandOf(wanted.columns, expressions, rightFilters(planned, demand.filters)),
  );
  const payloadColumns = demanded(input.columns, wanted);
  const { flow, positions } = withDistinctExpressions(input, payloadColumns, expressions);
  const join = { type, condition, isAsof, mark, payloadColumns, positions };
  const rows = yield* buildRows(join, flow, scope);
  if ('pieces' in rows) return { join, table: rows, filters: [] };
  const keys = positions.map((position) => rows.vectors[position]);
  const filters = DROPS_UNMATCHED_LEFT.has(type) ? leftFilters(planned, keys, rows.count, scope) : [];
  return { join, table: yield* tableOf(join, rows, scope), filters };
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
  const share = count / largestScan(right);
  // Nearly all of a large table is unlikely to rule out anything.
  if (share > 0.9 && count > scope.thread.tuning.partitionedRows) return [];
  return condition.equalities.flatMap(({ probe, nullsMatch }, i) => {
    const column = keyColumnOf(probe);
    const vector = keys[i];
    if (column === undefined || (nullsMatch && (vector.encoding !== 'numbers' || vector.nulls))) return [];
    return keyFilterOf(column, vector, count, share, scope.thread.allocator) ?? [];
  });
}

function largestScan(plan: Plan): number {
  const rowsOf = (node: Plan): number =>
    node.kind === 'scan' ? node.source.estimateRows() : node.kind === 'cteScan' ? (node.estimate ?? Infinity) : 1;
  return nodesOf(plan).reduce((most, node) => Math.max(most, rowsOf(node)), 1);
}
