import type { LimitPlan } from '../../plan/plan.js';
import { batchOf } from '../../vector/batch.js';
import { rowCountOf } from '../../vector/concat.js';
import { collect } from '../collect.js';
import { chunkFlow, type Context, type Demand, demandOf, type Flow, serially, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Task } from '../runtime/thread.js';

const limiting = definePart('limit', ({ limit, offset }: { limit: number; offset: number }): Operator => ({
  get isDone() {
    return limit === 0;
  },
  transform({ count, vectors, rows }) {
    const skipped = Math.min(offset, count);
    const taken = Math.min(limit, count - skipped);
    offset -= skipped;
    limit -= taken;
    return [batchOf(taken, vectors, skipped === 0 ? rows : rows.map((positions) => positions.subarray(skipped)))];
  },
}));

export function* openLimit(plan: LimitPlan, demand: Demand, context: Context): Task<Flow> {
  let flow = yield* context.open(plan.input, demandOf(demand.columns));
  let { limit } = plan;
  if (plan.percent) {
    const chunks = yield* collect(flow, context.scope);
    limit = Math.floor((limit / 100) * rowCountOf(chunks));
    flow = chunkFlow(flow.columns, chunks);
  }
  return limited(flow, limit, plan.offset);
}

export function limited(flow: Flow, limit: number, offset: number): Flow {
  return through(serially(flow), limiting({ limit, offset }));
}
