import type { SortPlan } from '../../plan/plan.js';
import { drain } from '../drain.js';
import { chunkFlow, type Context, type Demand, demanded, demandOf, type Flow } from '../flow.js';
import { withDistinctExpressions } from '../operators/project.js';
import type { Task } from '../runtime/thread.js';
import { limited } from '../operators/limit.js';
import { sortFlow } from './sort-flow.js';
import { topRows } from './top-rows.js';

/** Beyond this, keeping the best rows costs more than sorting them all. */
const MOST_TOP_ROWS = 100_000;

export function* openSort(plan: SortPlan, demand: Demand, context: Context): Task<Flow> {
  const { scope } = context;
  const { limit = Infinity } = plan;
  const expressions = plan.keys.map((key) => key.expression);
  const input = yield* context.open(
    plan.input,
    demandOf(demand.columns, expressions, plan.limit === undefined ? demand.filters : []),
  );
  const kept = demanded(input.columns, demand);
  if (limit === 0) return chunkFlow(kept, []);
  const { flow, positions } = withDistinctExpressions(input, kept, expressions);
  const keys = plan.keys.map(({ descending, nullsFirst }, i) => ({ position: positions[i], descending, nullsFirst }));

  if (limit <= MOST_TOP_ROWS && keys.length > 0) {
    const { count, vectors } = (yield* drain(flow, topRows({ layout: flow.columns, keys, limit }), scope)).export();
    return chunkFlow(kept, [{ count, vectors: vectors.slice(0, kept.length) }]);
  }
  const sorted = yield* sortFlow(flow, keys, kept, scope);
  return limit === Infinity ? sorted : limited(sorted, limit, 0);
}
