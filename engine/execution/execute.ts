import { toSmewError } from '../errors/convert.js';
import type { Plan } from '../plan/plan.js';
import type { Chunk } from '../vector/vector.js';
import type { Context } from './flow.js';
import { Monitor } from './monitor.js';
import { openPlan } from './open.js';
import { openWhole } from './operators/cte.js';
import type { ExecutionOptions } from './options.js';
import { deliver } from './output/deliver.js';
import { closeEnvironment, openEnvironment } from './runtime/environment.js';
import { Scope } from './runtime/scope.js';

/**
 * Runs an optimized plan. The caller owns the chunks; `undefined` is a pause, at which an async caller may give the
 * event loop a turn. Leaving the generator early stops the query and frees its memory.
 */
export function* execute(plan: Plan, options: ExecutionOptions): Generator<Chunk | undefined, void> {
  const environment = openEnvironment(options);
  const scope = new Scope(environment, { threads: options.threads, index: 0, depth: 0, peers: 1 });
  const monitor = options.profile || options.onProgress ? new Monitor(plan, options, scope) : undefined;
  const context: Context = {
    scope,
    ctes: new Map(),
    open(node, demand) {
      const opening = openPlan(node, demand, this);
      return monitor ? monitor.watch(node, opening, this.scope) : opening;
    },
  };
  try {
    for (const chunk of run(plan, options.delivery, context)) {
      scope.thread.check();
      yield chunk;
    }
    monitor?.finish();
  } catch (error) {
    throw error instanceof RangeError ? toSmewError(error) : error;
  } finally {
    scope.release();
    closeEnvironment(environment);
  }
}

function* run(
  plan: Plan,
  delivery: ExecutionOptions['delivery'],
  context: Context,
): Generator<Chunk | undefined, void> {
  const flow = yield* openWhole(plan, context);
  yield* typeof delivery === 'string' ? deliver(flow, delivery, context.scope) : delivery(flow, context.scope);
}
