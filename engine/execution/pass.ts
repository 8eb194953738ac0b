import type { Batch } from '../vector/batch.js';
import { rowCountOf } from '../vector/concat.js';
import type { Scan } from '../vector/source.js';
import type { Flow, Segment } from './flow.js';
import {
  type ComputedScan,
  definePart,
  instantiate,
  type Job,
  type Operator,
  type Recipe,
  type Sink,
} from './runtime/parts.js';
import { type NamedChunk, nameChunks, recallChunks } from './runtime/known-vectors.js';
import { Pipeline } from './runtime/pipeline.js';
import { isWorthSharing, runJob } from './runtime/scheduler.js';
import type { Scope } from './runtime/scope.js';
import type { Meter, Task, Thread } from './runtime/thread.js';
import type { PooledWorker } from './runtime/workers.js';

/** Some of a scan's morsels. `stride` consecutive ones are taken at a time, and share a position. */
export interface Morsels {
  readonly first: number;
  readonly end: number;
  readonly stride: number;
}

interface PipelineData {
  readonly scan: Scan | ComputedScan | NamedChunk[];
  readonly operators: readonly Recipe<Operator>[];
  readonly sink: Recipe<Sink>;
  readonly morsels: Morsels;
  /** The position of the scan's morsel 0 among all of the flow's. */
  readonly firstPosition: number;
  readonly meter: Meter | undefined;
}

class PipelineJob implements Job {
  readonly #pipeline: Pipeline;
  readonly #sink: Sink;
  readonly #data: PipelineData;
  readonly #thread: Thread;

  constructor(pipeline: Pipeline, sink: Sink, data: PipelineData, thread: Thread) {
    this.#pipeline = pipeline;
    this.#sink = sink;
    this.#data = data;
    this.#thread = thread;
  }

  get isDone(): boolean {
    return this.#pipeline.isDone;
  }

  *run(turn: number): Generator<undefined> {
    const { morsels, firstPosition, meter } = this.#data;
    const start = morsels.first + turn * morsels.stride;
    for (let morsel = start; morsel < Math.min(start + morsels.stride, morsels.end) && !this.isDone; morsel++) {
      for (const batch of this.#pipeline.run(morsel)) {
        if (batch.count > 0) this.#sink.consume(batch, firstPosition + start);
        if (meter && batch.count > 0) this.#thread.lap(meter);
        yield;
      }
    }
  }

  export(): unknown {
    return this.#sink.export();
  }

  handedOver(): readonly ArrayBuffer[] {
    return this.#sink.handedOver?.() ?? [];
  }
}

const pipelineRecipe = definePart('pipeline', (data: PipelineData, thread): Job => {
  const operators = data.operators.map((recipe) => instantiate(recipe, thread));
  const scan = Array.isArray(data.scan) ? ({ kind: 'stored', chunks: recallChunks(data.scan) } as const) : data.scan;
  return new PipelineJob(new Pipeline(scan, operators, thread), instantiate(data.sink, thread), data, thread);
});

/** One run through one segment of a flow. */
export class Pass {
  readonly scan: Scan | ComputedScan;
  readonly #segment: Segment;
  readonly #pipeline: Pipeline;
  readonly #firstPosition: number;
  readonly #scope: Scope;

  constructor(segment: Segment, operators: readonly Operator[], firstPosition: number, scope: Scope) {
    this.scan = segment.scan();
    this.#segment = segment;
    this.#pipeline = new Pipeline(this.scan, operators, scope.thread);
    this.#firstPosition = firstPosition;
    this.#scope = scope;
  }

  get morselCount(): number {
    return this.#pipeline.morselCount;
  }

  isWorthSharing(sink?: Recipe<Sink>): boolean {
    const { scan } = this;
    const { serial, operators } = this.#segment;
    if (serial || scan.kind === 'local' || this.morselCount < 2) return false;
    const rows =
      scan.kind === 'stored'
        ? rowCountOf(scan.chunks)
        : scan.kind === 'computed'
          ? scan.rows
          : scan.morselCount * this.#scope.thread.tuning.parallelRows;
    return isWorthSharing([scan.kind === 'stored' && scan.recurs ? [] : scan, operators, sink], rows, this.#scope);
  }

  /** Runs some of the morsels into a sink, on as many threads as they are worth. The sink's memory is the scope's. */
  *fill(sink: Sink, sinkRecipe: Recipe<Sink>, scope: Scope, morsels: Morsels): Task<void> {
    const { thread, meter } = scope;
    const { operators, onProgress } = this.#segment;
    const data = { scan: this.scan, operators, sink: sinkRecipe, morsels, firstPosition: this.#firstPosition, meter };
    const { first, end, stride } = morsels;
    const count = Math.ceil((end - first) / stride);
    const recipe = this.isWorthSharing(sinkRecipe) ? this.#offer(data, scope.hire(count)) : undefined;
    const report =
      onProgress && ((turn: number): void => onProgress(Math.min(end, first + (turn + 1) * stride) / this.morselCount));
    const partials = yield* runJob(new PipelineJob(this.#pipeline, sink, data, thread), recipe, count, scope, report);
    for (const partial of partials) yield* sink.absorb(partial);
    if (meter) thread.lap(meter);
  }

  #offer(data: PipelineData, workers: readonly PooledWorker[]): Recipe<Job> {
    const { scan } = this;
    if (scan.kind !== 'stored' || !scan.recurs) return pipelineRecipe(data);
    for (const worker of workers) worker.introduce(scan.chunks);
    return pipelineRecipe({ ...data, scan: nameChunks(scan.chunks) });
  }

  /** The batches in order, made on this thread as they are asked for. Empty ones are chances to pause. */
  *stream(): Generator<Batch> {
    for (let morsel = 0; morsel < this.morselCount && !this.#pipeline.isDone; morsel++) {
      yield* this.#pipeline.run(morsel);
      this.#segment.onProgress?.((morsel + 1) / this.morselCount);
    }
  }
}

/** A pass for each segment in turn. An operator that several segments share, such as a limit, is made once. */
export function* passesOf(flow: Flow, scope: Scope): Generator<Pass> {
  const made = new Map<Recipe<Operator>, Operator>();
  let position = 0;
  for (const segment of flow.segments) {
    const operators = segment.operators.map((recipe) => {
      const operator = made.get(recipe) ?? instantiate(recipe, scope.thread);
      made.set(recipe, operator);
      return operator;
    });
    if (operators.some((operator) => operator.isDone)) continue;
    const pass = new Pass(segment, operators, position, scope);
    yield pass;
    if (pass.scan.kind === 'local') pass.scan.finish?.();
    position += pass.morselCount;
  }
}
