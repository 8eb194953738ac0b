import type { Batch } from '../vector/batch.js';
import type { Scan } from '../vector/source.js';
import type { Flow, Segment } from './flow.js';
import { definePart, instantiate, type Job, type Operator, type Recipe, type Sink } from './runtime/parts.js';
import { Pipeline } from './runtime/pipeline.js';
import { isWorthSharing, runJob } from './runtime/scheduler.js';
import type { Scope } from './runtime/scope.js';
import type { Meter, Task, Thread } from './runtime/thread.js';

interface PipelineData {
  readonly scan: Scan;
  readonly operators: readonly Recipe<Operator>[];
  readonly sink: Recipe<Sink>;
  /** The position of the first morsel among all of the flow's. */
  readonly firstPosition: number;
  /** So many consecutive morsels are taken at a time, and share a position. */
  readonly stride: number;
  readonly meter: Meter | undefined;
}

function pipelineJob(
  pipeline: Pipeline,
  sink: Sink,
  { firstPosition, stride, meter }: PipelineData,
  thread: Thread,
): Job {
  return {
    *run(turn) {
      const end = Math.min((turn + 1) * stride, pipeline.morselCount);
      for (let morsel = turn * stride; morsel < end && !pipeline.isDone; morsel++) {
        for (const batch of pipeline.run(morsel)) {
          if (batch.count > 0) sink.consume(batch, firstPosition + turn);
          if (meter && batch.count > 0) thread.lap(meter);
          yield;
        }
      }
    },
    export: () => sink.export(),
    get isDone() {
      return pipeline.isDone;
    },
  };
}

const pipelineRecipe = definePart('pipeline', (data: PipelineData, thread): Job => {
  const operators = data.operators.map((recipe) => instantiate(recipe, thread));
  return pipelineJob(new Pipeline(data.scan, operators, thread), instantiate(data.sink, thread), data, thread);
});

/** The calling thread's operators. One that several segments share, such as a limit, is made once. */
class Operators {
  readonly #made = new Map<Recipe<Operator>, Operator>();
  readonly #thread: Thread;

  constructor(thread: Thread) {
    this.#thread = thread;
  }

  of(segment: Segment): Operator[] {
    return segment.operators.map((recipe) => {
      const operator = this.#made.get(recipe) ?? instantiate(recipe, this.#thread);
      this.#made.set(recipe, operator);
      return operator;
    });
  }
}

function rowsIn(scan: Scan, scope: Scope): number {
  if (scan.kind === 'stored') return scan.chunks.reduce((sum, chunk) => sum + chunk.count, 0);
  return scan.kind === 'portable' ? scan.morselCount * scope.thread.tuning.parallelRows : 0;
}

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
  const { thread, meter } = scope;
  const sink = instantiate(sinkRecipe, thread);
  const made = new Operators(thread);
  let firstPosition = 0;
  for (const segment of flow.segments) {
    const operators = made.of(segment);
    if (operators.some((operator) => operator.isDone)) continue;
    const scan = segment.scan();
    const pipeline = new Pipeline(scan, operators, thread);
    const stride = Math.max(1, Math.ceil(pipeline.morselCount / mostPositions));
    const morselCount = Math.ceil(pipeline.morselCount / stride);
    const data = { scan, operators: segment.operators, sink: sinkRecipe, firstPosition, stride, meter };
    const recipe =
      !segment.serial && isWorthSharing(data, rowsIn(scan, scope), scope) ? pipelineRecipe(data) : undefined;
    const report = segment.onProgress && ((morsel: number): void => segment.onProgress?.((morsel + 1) / morselCount));
    const partials = yield* runJob(pipelineJob(pipeline, sink, data, thread), recipe, morselCount, scope, report);
    if (scan.kind === 'local') scan.finish?.();
    for (const partial of partials) yield* sink.absorb(partial);
    if (meter) thread.lap(meter);
    firstPosition += morselCount;
  }
  return sink;
}

/** A flow's batches in order, made on the calling thread as they are asked for. Empty ones are chances to pause. */
export function* stream(flow: Flow, scope: Scope): Generator<Batch> {
  const made = new Operators(scope.thread);
  for (const segment of flow.segments) {
    const operators = made.of(segment);
    if (operators.some((operator) => operator.isDone)) continue;
    const scan = segment.scan();
    const pipeline = new Pipeline(scan, operators, scope.thread);
    for (let morsel = 0; morsel < pipeline.morselCount && !pipeline.isDone; morsel++) {
      yield* pipeline.run(morsel);
      segment.onProgress?.((morsel + 1) / pipeline.morselCount);
    }
    if (scan.kind === 'local') scan.finish?.();
  }
}
