import { toSmewError } from '../errors/convert.js';
import { outputOf } from '../plan/output.js';
import type { Plan } from '../plan/plan.js';
import { type Batch, wholeBatch } from '../vector/batch.js';
import type { Chunk } from '../vector/vector.js';
import { collect } from './collect.js';
import { Detacher } from './detach.js';
import { stream } from './drain.js';
import { type Context, demandOf } from './flow.js';
import { Monitor } from './monitor.js';
import { openPlan } from './open.js';
import { arrange } from './operators/project.js';
import type { ExecutionOptions } from './options.js';
import { Scope } from './runtime/scope.js';

/**
 * Runs an optimized plan. The caller owns the chunks; `undefined` is a pause, at which an async caller may give the
 * event loop a turn. Leaving the generator early stops the query and frees its memory.
 */
export function* execute(plan: Plan, options: ExecutionOptions): Generator<Chunk | undefined, void> {
  const scope = new Scope(options);
  const monitor = options.profile || options.onProgress ? new Monitor(plan, scope) : undefined;
  const context: Context = {
    scope,
    ctes: new Map(),
    open(node, demand) {
      const opening = openPlan(node, demand, this);
      return monitor ? monitor.watch(node, opening, this.scope) : opening;
    },
  };
  try {
    const detacher = new Detacher();
    for (const batch of run(plan, context)) {
      scope.thread.checkInterrupt();
      yield batch && batch.count > 0 ? detacher.detach(batch) : undefined;
    }
    monitor?.finish();
  } catch (error) {
    throw error instanceof RangeError ? toSmewError(error) : error;
  } finally {
    scope.release();
  }
}

function* run(plan: Plan, context: Context): Generator<Batch | undefined> {
  const { scope } = context;
  const columns = outputOf(plan);
  const flow = arrange(yield* context.open(plan, demandOf([], columns)), columns);
  if (scope.options.consume) return yield* scope.options.consume(flow, scope);
  if (scope.options.streaming || flow.segments.every((segment) => segment.operators.length === 0))
    return yield* stream(flow, scope);
  for (const chunk of yield* collect(flow, scope)) yield wholeBatch(chunk);
}
