import type { Batch } from '../vector/batch.js';
import type { Flow } from './flow.js';
import { passesOf } from './pass.js';
import { instantiate, type Recipe, type Sink } from './runtime/parts.js';
import type { Scope } from './runtime/scope.js';
import type { Task } from './runtime/thread.js';

/**
 * Runs a flow into a sink, on as many threads as it is worth, and returns the sink with all rows in it. A sink that
 * wants long runs of consecutive rows limits the positions that a segment is cut into.
 */
export function* drain<Filled extends Sink>(
  flow: Flow,
  sinkRecipe: Recipe<Filled>,
  scope: Scope,
  mostPositions = Infinity,
): Task<Filled> {
  const sink = instantiate(sinkRecipe, scope.thread);
  for (const pass of passesOf(flow, scope)) {
    const end = pass.morselCount;
    yield* pass.fill(sink, sinkRecipe, scope, { first: 0, end, stride: Math.max(1, Math.ceil(end / mostPositions)) });
  }
  return sink;
}

/** A flow's batches in order, made on this thread as they are asked for. Empty ones are chances to pause. */
export function* stream(flow: Flow, scope: Scope): Generator<Batch> {
  for (const pass of passesOf(flow, scope)) yield* pass.stream();
}
