import type { Environment } from './environment.js';
import { Holdings } from './holdings.js';
import { MOST_THREADS } from './protocol.js';
import { type Meter, Thread } from './thread.js';
import { hireWorkers, type PooledWorker, retainWorkers } from './workers.js';

let lastId = 0;

/** Partitions are split again no more often than this, since rows with one key can never be parted. */
const MOST_DEPTH = 3;

/** Where a scope runs. */
export interface Placement {
  /** The most threads that its jobs may use. */
  readonly threads: number;
  /** Of the thread that it belongs to. */
  readonly index: number;
  /** How many times its rows have been partitioned. */
  readonly depth: number;
  /** How many scopes like it run side by side. */
  readonly peers: number;
}

/** A stretch of a query whose memory and temporary files, on all threads, are released together. */
export class Scope {
  readonly id = ++lastId;
  readonly placement: Placement;
  readonly thread: Thread;
  /** While profiling: where the time of the blocking operator that is being computed goes. */
  meter: Meter | undefined;
  #parent: Scope | undefined;
  #children: Set<Scope> | undefined;
  #workers: Set<PooledWorker> | undefined;
  #dismissWorkers: (() => void) | undefined;

  constructor(environment: Environment, placement: Placement) {
    this.placement = placement;
    this.thread = new Thread(environment, new Holdings(environment), placement.index);
  }

  /** A scope that can be released before this one. */
  child(): Scope {
    const child = new Scope(this.thread.environment, this.placement);
    child.meter = this.meter;
    child.#parent = this;
    (this.#children ??= new Set()).add(child);
    return child;
  }

  /** The bytes that each thread may keep for an operator that takes this share of the free memory, before it spills. */
  allowance(share: number): number {
    const { budget, tuning, temporary } = this.thread.environment;
    const { threads, peers, depth } = this.placement;
    if (!temporary || depth >= MOST_DEPTH) return Infinity;
    if (tuning.forcesSpilling && depth === 0) return 0;
    return (share * (budget.limit - 1024 * Atomics.load(budget.used, 0))) / (threads * peers);
  }

  /** The workers to share a job of so many morsels with. */
  hire(morselCount: number): PooledWorker[] {
    const workers = hireWorkers(Math.min(this.placement.threads, MOST_THREADS, morselCount) - 1);
    this.#dismissWorkers ??= retainWorkers();
    for (const worker of workers) (this.#workers ??= new Set()).add(worker);
    return workers;
  }

  release(): void {
    for (const child of this.#children ?? []) child.release();
    if (this.#parent) this.#parent.#children?.delete(this);
    this.thread.holdings.release();
    for (const worker of this.#workers ?? []) worker.thread.send({ kind: 'release', scope: this.id });
    this.#dismissWorkers?.();
    this.#workers = this.#dismissWorkers = undefined;
  }
}
