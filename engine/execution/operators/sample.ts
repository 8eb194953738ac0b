import { Scratch } from '../../memory/scratch.js';
import type { SamplePlan } from '../../plan/plan.js';
import type { Value } from '../../types/value.js';
import { RowPicker } from '../../vector/batch.js';
import { chunkOf } from '../../vector/build.js';
import { valueAt } from '../../vector/read.js';
import { materialize } from '../collect.js';
import { stream } from '../drain.js';
import { chunkFlow, type Context, type Demand, demandOf, type Flow, serially, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';

/** Numbers from 0 up to 1, the same ones for the same seed. */
function randomNumbers(seed: number | undefined): () => number {
  if (seed === undefined) return Math.random;
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** A system sample keeps or drops runs of this many rows, as DuckDB does. */
const SYSTEM_RUN = 2048;

const sampling = definePart(
  'sample',
  ({ share, run, seed }: { share: number; run: number; seed?: number }, thread): Operator => {
    const random = randomNumbers(seed);
    const selection = new Scratch(Int32Array, thread.allocator);
    const picker = new RowPicker(thread.allocator);
    let seen = 0;
    let keeps = false;
    return {
      transform(batch) {
        const kept = selection.take(batch.count);
        let count = 0;
        for (let row = 0; row < batch.count; row++) {
          if (seen++ % run === 0) keeps = random() < share;
          if (keeps) kept[count++] = row;
        }
        return [picker.pick(batch, kept, count)];
      },
    };
  },
);

export function* openSample(plan: SamplePlan, demand: Demand, context: Context): Task<Flow> {
  const flow = yield* context.open(plan.input, demandOf(demand.columns));
  if (!plan.percent) return yield* reservoirSample(flow, plan.size, randomNumbers(plan.seed), context.scope);
  if (plan.method === 'reservoir')
    return yield* exactShare(flow, plan.size / 100, randomNumbers(plan.seed), context.scope);
  const operator = sampling({
    share: plan.size / 100,
    run: plan.method === 'system' ? SYSTEM_RUN : 1,
    seed: plan.seed,
  });
  return through(plan.seed === undefined ? flow : serially(flow), operator);
}

function* reservoirSample(flow: Flow, size: number, random: () => number, scope: Scope): Task<Flow> {
  const reservoir: Value[][] = [];
  let seen = 0;
  for (const { count, vectors, rows } of stream(flow, scope)) {
    for (let row = 0; row < count; row++, seen++) {
      const place = seen < size ? seen : Math.floor(random() * (seen + 1));
      if (place < size) reservoir[place] = vectors.map((vector, column) => valueAt(vector, rows[column][row]));
    }
    yield;
  }
  return chunkFlow(flow.columns, [
    chunkOf(
      flow.columns.map((column) => column.type),
      reservoir,
    ),
  ]);
}

function* exactShare(flow: Flow, share: number, random: () => number, scope: Scope): Task<Flow> {
  const { count, vectors } = yield* materialize(flow, scope);
  const rows = scope.thread.allocator.allocate(Int32Array, Math.round(count * share));
  for (let row = 0, taken = 0; taken < rows.length; row++)
    if (random() * (count - row) < rows.length - taken) rows[taken++] = row;
  return chunkFlow(flow.columns, [{ count: rows.length, vectors, rows }]);
}
