import { sharedBuffer } from '../../memory/allocator.js';
import { Arena, type MemoryBudget } from '../../memory/arena.js';
import type { ExecutionOptions } from '../options.js';
import { MOST_THREADS } from './protocol.js';
import { type Meter, Thread, tuningOf } from './thread.js';
import { hireWorkers, type PooledWorker, retainWorkers } from './workers.js';

let lastArenaId = 0;

/** Counters that finished queries have left at zero, since a shared buffer is slow to make. */
const spareCounters: Int32Array[] = [];

/** A stretch of a query whose memory, on all threads, is released together. */
export class Scope {
  readonly options: ExecutionOptions;
  readonly thread: Thread;
  readonly budget: MemoryBudget;
  readonly arenaId = ++lastArenaId;
  /** While profiling: where the time of the blocking operator that is being computed goes. */
  meter: Meter | undefined;
  readonly #arena: Arena;
  readonly #isRoot: boolean;
  readonly #workers = new Set<PooledWorker>();
  #dismissWorkers: (() => void) | undefined;

  constructor(options: ExecutionOptions, parent?: Scope) {
    this.options = options;
    this.#isRoot = !parent;
    this.budget = parent?.budget ?? {
      limit: options.memoryLimit,
      used: spareCounters.pop() ?? new Int32Array(sharedBuffer(4)),
    };
    this.#arena = new Arena(this.budget);
    this.thread = new Thread(this.#arena, parent?.thread.tuning ?? tuningOf(options), 0, options.interrupt);
    this.meter = parent?.meter;
  }

  /** The workers to share a job of so many morsels with. */
  hire(morselCount: number): PooledWorker[] {
    const workers = hireWorkers(Math.min(this.options.threads, MOST_THREADS, morselCount) - 1);
    this.#dismissWorkers ??= retainWorkers();
    for (const worker of workers) this.#workers.add(worker);
    return workers;
  }

  release(): void {
    this.#arena.release();
    for (const worker of this.#workers) worker.thread.send({ kind: 'release', arena: this.arenaId });
    this.#dismissWorkers?.();
    if (this.#isRoot && Atomics.load(this.budget.used, 0) === 0) spareCounters.push(this.budget.used);
  }
}
