import { allOf, constant } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import {
  definePartitionWork,
  exchange,
  type PartitionedFlow,
  partitionsFor,
  routerByHash,
} from '../exchange/exchange.js';
import { partitionFlow, type SpilledRows, type StoredRows } from '../exchange/stored-rows.js';
import type { Flow } from '../flow.js';
import { keepOrderIfVolatile, withDistinctExpressions } from '../operators/project.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { buildRows, type HashJoin, joinedColumns, probeTable, tableOf } from './hash-join.js';

/** A join whose build side does not fit in memory: both sides are partitioned by key, and joined pair by pair. */
export function* joinSpilled(
  join: HashJoin,
  spilled: SpilledRows,
  left: Flow,
  leftColumns: readonly Column[],
  scope: Scope,
): Task<Flow> {
  const { equalities, guards, residual } = join.condition;
  const partitionCount = partitionsFor(spilled.count, spilled.weight, scope);
  const buildRouter = routerByHash(join.positions.slice(0, equalities.length), partitionCount, scope);
  const build = yield* exchange(partitionFlow(spilled, 0, scope.thread), buildRouter, scope);

  const keys = equalities.map(({ probe }) => guarded(probe, guards));
  const { flow, positions } = withDistinctExpressions(left, left.columns, keys);
  const probe = yield* exchange(flow, routerByHash(positions, partitionCount, scope), scope);
  const computed = equalities.map((equality, i) => ({ ...equality, probe: flow.columns[positions[i]] }));
  const pairs = {
    join: { ...join, condition: { ...join.condition, equalities: computed } },
    build,
    probe,
    leftColumns,
  };
  const result = { columns: joinedColumns(join, leftColumns), partitionCount, rows: build.count + probe.count };
  return keepOrderIfVolatile(joinPartitions(pairs, result, scope), residual);
}

/** A key is not computed for a row that a guard rules out, since that could fail. */
function guarded(key: Expression, guards: readonly Expression[]): Expression {
  if (key.kind === 'column' || guards.length === 0) return key;
  const { type } = key;
  return { kind: 'case', type, branches: [{ when: allOf(guards), result: key }], otherwise: constant(type, null) };
}

interface PartitionPairs {
  readonly join: HashJoin;
  readonly build: StoredRows;
  readonly probe: StoredRows;
  readonly leftColumns: readonly Column[];
}

const joinPartitions: PartitionedFlow<PartitionPairs> = definePartitionWork(
  'joinPartition',
  function* ({ join, build, probe, leftColumns }, partition, scope): Task<Flow> {
    const rows = yield* buildRows(join, partitionFlow(build, partition, scope.thread), scope);
    const left = partitionFlow(probe, partition, scope.thread);
    if ('pieces' in rows) return yield* joinSpilled(join, rows, left, leftColumns, scope);
    return yield* probeTable(join, yield* tableOf(join, rows, scope), left, leftColumns, scope);
  },
);
