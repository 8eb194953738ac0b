import type { LoopContext } from '../../compile/fused-loop.js';
import { SmewError } from '../../errors/error.js';
import type { Allocator } from '../../memory/allocator.js';
import { watchMemory } from '../../memory/watch.js';
import type { Environment, Tuning } from './environment.js';
import type { Holdings } from './holdings.js';

/** Work that pauses now and then, so that whoever drives it can be interrupted or give the event loop a turn. */
export type Task<Result> = Generator<undefined, Result, unknown>;

/** Two numbers for each thread: the rows that a plan node gave, and the milliseconds that it took. */
export type Meter = Float64Array;

/** One thread's part in a query. */
export class Thread implements LoopContext {
  readonly environment: Environment;
  readonly holdings: Holdings;
  /** 0 for the calling thread. */
  readonly index: number;
  readonly allocator: Allocator;
  readonly tuning: Tuning;
  readonly interpretedRows: number;
  /** Other threads are working on the same job. */
  isShared: boolean;

  constructor(environment: Environment, holdings: Holdings, index: number, allocator: Allocator = holdings.arena) {
    this.environment = environment;
    this.holdings = holdings;
    this.index = index;
    this.allocator = allocator;
    this.tuning = environment.tuning;
    this.interpretedRows = environment.tuning.interpretedRows;
    this.isShared = index > 0;
  }

  withAllocator(allocator: Allocator): Thread {
    return new Thread(this.environment, this.holdings, this.index, allocator);
  }

  /** Stops the query if it has been interrupted or is about to exhaust the process. */
  check(): void {
    const { interrupt, budget } = this.environment;
    if (interrupt && Atomics.load(interrupt, 0) !== 0) throw new SmewError('Interrupt', 'The query was interrupted');
    watchMemory(budget.limit);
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
