import { required } from '../../errors/error.js';
import { outputOf } from '../../plan/output.js';
import type { CteScanPlan, Plan, WithPlan } from '../../plan/plan.js';
import type { Chunk } from '../../vector/vector.js';
import { collect } from '../collect.js';
import { chunkFlow, type Context, type CteRows, type Demand, demandOf, type Flow } from '../flow.js';
import { applyKeyFilters } from '../join/key-filter.js';
import type { Task } from '../runtime/thread.js';
import { arrange } from './project.js';

/** A plan's rows with all its columns, in order. */
export function* collectPlan(plan: Plan, context: Context): Task<Chunk[]> {
  const columns = outputOf(plan);
  return yield* collect(arrange(yield* context.open(plan, demandOf([], columns)), columns), context.scope);
}

export function withCte(context: Context, cte: number, rows: CteRows): Context {
  return { ...context, ctes: new Map(context.ctes).set(cte, rows) };
}

export function openWith(plan: WithPlan, demand: Demand, context: Context): Task<Flow> {
  let chunks: Chunk[] | undefined;
  function* rows(): Task<Chunk[]> {
    return (chunks ??= yield* collectPlan(plan.definition, context));
  }
  return withCte(context, plan.cte, rows).open(plan.input, demand);
}

export function* openCteScan(plan: CteScanPlan, demand: Demand, context: Context): Task<Flow> {
  const chunks = yield* required(context.ctes.get(plan.cte), 'The rows of a CTE')(plan.recurring ?? false);
  const picked = chunks.map((chunk) => ({ ...chunk, vectors: plan.indexes.map((index) => chunk.vectors[index]) }));
  return applyKeyFilters(chunkFlow(plan.columns, picked), demand.filters);
}
