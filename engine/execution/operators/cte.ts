import { required } from '../../errors/error.js';
import { outputOf } from '../../plan/output.js';
import type { CteScanPlan, Plan, WithPlan } from '../../plan/plan.js';
import type { Chunk } from '../../vector/vector.js';
import { collect } from '../collect.js';
import { chunkFlow, type Context, type CteRows, type Demand, demandOf, type Flow, scanFlow } from '../flow.js';
import { scanPartition, type SpilledRows } from '../exchange/stored-rows.js';
import { applyKeyFilters } from '../join/key-filter.js';
import type { Task } from '../runtime/thread.js';
import { arrange } from './project.js';

/** A plan's rows with all its columns, in order. */
export function* openWhole(plan: Plan, context: Context): Task<Flow> {
  const columns = outputOf(plan);
  return arrange(yield* context.open(plan, demandOf([], columns)), columns);
}

export function withCte(context: Context, cte: number, rows: CteRows): Context {
  return { ...context, ctes: new Map(context.ctes).set(cte, rows) };
}

export function openWith(plan: WithPlan, demand: Demand, context: Context): Task<Flow> {
  let kept: Chunk[] | SpilledRows | undefined;
  function* rows(): Task<Chunk[] | SpilledRows> {
    return (kept ??= yield* collect(yield* openWhole(plan.definition, context), context.scope, 0));
  }
  return withCte(context, plan.cte, rows).open(plan.input, demand);
}

export function* openCteScan(plan: CteScanPlan, demand: Demand, context: Context): Task<Flow> {
  const rows = yield* required(context.ctes.get(plan.cte), 'The rows of a CTE')(plan.recurring ?? false);
  const pick = (chunk: Chunk): Chunk => ({ ...chunk, vectors: plan.indexes.map((index) => chunk.vectors[index]) });
  const flow =
    'pieces' in rows
      ? scanFlow(plan.columns, () => scanPartition(rows, 0, plan.indexes, context.scope.thread))
      : chunkFlow(plan.columns, rows.map(pick));
  return applyKeyFilters(flow, demand.filters);
}
