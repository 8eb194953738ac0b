import type { Plan, PositionalJoinPlan } from '../../plan/plan.js';
import { gather } from '../../vector/gather.js';
import { materialize } from '../collect.js';
import { chunkFlow, type Context, type Demand, demandOf, type Flow } from '../flow.js';
import type { Task } from '../runtime/thread.js';
import type { Column } from '../../plan/expression.js';
import type { Chunk } from '../../vector/vector.js';

export function* openPositionalJoin(plan: PositionalJoinPlan, demand: Demand, context: Context): Task<Flow> {
  function* side(input: Plan): Task<{ columns: readonly Column[]; chunk: Chunk }> {
    const flow = yield* context.open(input, demandOf(demand.columns));
    return { columns: flow.columns, chunk: yield* materialize(flow, context.scope, { nullRow: true }) };
  }
  const sides = [yield* side(plan.left), yield* side(plan.right)];
  const count = Math.max(...sides.map(({ chunk }) => chunk.count));
  const vectors = sides.flatMap(({ chunk }) => {
    if (chunk.count === count) return chunk.vectors;
    const padded = new Int32Array(count).map((_, row) => Math.min(row, chunk.count));
    return chunk.vectors.map((vector) => gather(vector, padded, count, context.scope.thread.allocator));
  });
  return chunkFlow(
    sides.flatMap(({ columns }) => columns),
    [{ count, vectors }],
  );
}
