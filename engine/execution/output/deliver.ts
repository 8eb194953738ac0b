import type { Chunk } from '../../vector/vector.js';
import { drain } from '../drain.js';
import type { Flow } from '../flow.js';
import type { Delivery } from '../options.js';
import { instantiate } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import { passesOf } from '../pass.js';
import { Detacher } from './detach.js';
import { resultSink } from './result-sink.js';

/** Threads wait for each other at the end of a wave, which this many morsels each makes cheap. */
const WAVE_MORSELS = 6;

/** A flow's rows in order, as chunks that the caller owns. `undefined` is a pause. */
export function* deliver(flow: Flow, delivery: Delivery, scope: Scope): Generator<Chunk | undefined, void> {
  const sinkRecipe = resultSink(undefined);
  if (delivery === 'whole') return yield* (yield* drain(flow, sinkRecipe, scope)).chunks();
  const detacher = new Detacher();
  for (const pass of passesOf(flow, scope)) {
    if (delivery === 'stream' || !pass.isWorthSharing()) {
      for (const batch of pass.stream()) yield batch.count > 0 ? detacher.detach(batch) : undefined;
      continue;
    }
    const size = WAVE_MORSELS * scope.placement.threads;
    for (let first = 0; first < pass.morselCount; first += size) {
      const wave = scope.child();
      const sink = instantiate(sinkRecipe, wave.thread);
      yield* pass.fill(sink, sinkRecipe, wave, { first, end: Math.min(first + size, pass.morselCount), stride: 1 });
      wave.release();
      // What has been handed over no longer counts.
      Atomics.store(scope.thread.environment.budget.used, 1, 0);
      yield* sink.chunks();
    }
  }
}
