import type { LoopContext } from '../../compile/fused-loop.js';
import { SmewError } from '../../errors/error.js';
import type { Allocator } from '../../memory/allocator.js';
import type { ExecutionOptions } from '../options.js';

/** Work that pauses now and then, so that whoever drives it can be interrupted or give the event loop a turn. */
export type Task<Result> = Generator<undefined, Result, unknown>;

/** How a query is cut up. None of it changes an answer. */
export interface Tuning {
  readonly batchSize: number;
  readonly morselSize: number;
  readonly interpretedRows: number;
  /** Fewer rows than this are not worth waking another thread for. */
  readonly parallelRows: number;
  readonly constantHash: boolean;
  /** Leave morsels for workers even while they start, so that tests are sure to reach them. */
  readonly waitsForWorkers: boolean;
}

export function tuningOf({ tinyBatches, constantHash = false }: ExecutionOptions): Tuning {
  if (tinyBatches)
    return { batchSize: 3, morselSize: 5, interpretedRows: 0, parallelRows: 2, constantHash, waitsForWorkers: true };
  return {
    batchSize: 8192,
    morselSize: 32_768,
    interpretedRows: 256,
    parallelRows: 60_000,
    constantHash,
    waitsForWorkers: false,
  };
}

/** Two numbers for each thread: the rows that a plan node gave, and the milliseconds that it took. */
export type Meter = Float64Array;

/** One thread's part in a query. */
export class Thread implements LoopContext {
  readonly allocator: Allocator;
  readonly tuning: Tuning;
  readonly interpretedRows: number;
  /** 0 for the calling thread. */
  readonly index: number;
  readonly interrupt: Int32Array | undefined;

  constructor(allocator: Allocator, tuning: Tuning, index: number, interrupt: Int32Array | undefined) {
    this.allocator = allocator;
    this.tuning = tuning;
    this.interpretedRows = tuning.interpretedRows;
    this.index = index;
    this.interrupt = interrupt;
  }

  checkInterrupt(): void {
    if (this.interrupt && Atomics.load(this.interrupt, 0) !== 0)
      throw new SmewError('Interrupt', 'The query was interrupted');
  }

  /** Charges the time since the last lap, and some rows, to a meter. */
  lap(meter: Meter | undefined, rows = 0): void {
    const now = performance.now();
    if (meter) {
      meter[2 * this.index] += rows;
      meter[2 * this.index + 1] += now - lastLap;
    }
    lastLap = now;
  }
}

let lastLap = 0;

/** Runs a task to its end without pausing. */
export function complete<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
