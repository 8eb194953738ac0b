import { SmewError } from '../../errors/error.js';
import { sharedBuffer } from '../../memory/allocator.js';
import { waitForChange } from '../../platform/threads.js';
import type { Job, Recipe } from './parts.js';
import {
  ABORTED,
  CLOSED,
  CONTROL_LENGTH,
  type JobMessage,
  MEMBERS,
  NEXT_MORSEL,
  REPLIES,
  type Reply,
} from './protocol.js';
import type { Scope } from './scope.js';
import { isCheapToShare } from './sharing.js';
import type { Task } from './thread.js';
import type { PooledWorker } from './workers.js';

/** The longest that the calling thread blocks between pauses. */
const WAIT_MILLISECONDS = 5;
const WAITS_BETWEEN_PROBES = 50;
const WORKER_START_MILLISECONDS = 5000;

/** Copying a value to a worker takes about as long as this many rows of work. */
const ROWS_PER_COPIED_VALUE = 8;
const FREE_COPIES = 5000;

let lastJobId = 0;

/** Whether a job over so many rows should be offered to workers. */
export function isWorthSharing(recipe: unknown, rows: number, scope: Scope): boolean {
  if (scope.placement.threads < 2 || rows < scope.thread.tuning.parallelRows) return false;
  return isCheapToShare(recipe, FREE_COPIES + rows / ROWS_PER_COPIED_VALUE);
}

/**
 * Runs a job's morsels on the calling thread and, given a recipe, on whichever workers arrive before the last is
 * taken. Returns what those workers export.
 */
export function* runJob<Partial>(
  job: Job<Partial>,
  recipe: Recipe<Job<Partial>> | undefined,
  morselCount: number,
  scope: Scope,
  onMorsel?: (morsel: number) => void,
): Task<Partial[]> {
  const workers = recipe && morselCount > 1 ? scope.hire(morselCount) : [];
  if (!recipe || workers.length === 0) {
    for (let morsel = 0; morsel < morselCount && !job.isDone; morsel++) {
      yield* job.run(morsel);
      onMorsel?.(morsel);
    }
    return [];
  }
  const crew = new Crew(workers, recipe, morselCount, scope);
  scope.thread.isShared = true;
  try {
    for (let morsel; (morsel = Atomics.add(crew.control, NEXT_MORSEL, 1)) < morselCount && !crew.hasFailed;) {
      if (scope.thread.tuning.waitsForWorkers) crew.awaitFirstMember();
      yield* job.run(morsel);
      onMorsel?.(morsel);
    }
    while (!crew.collect()) yield;
  } finally {
    scope.thread.isShared = false;
    // The workers must be out of the query's memory before it is released.
    Atomics.store(crew.control, ABORTED, 1);
    while (!crew.collect());
  }
  const error = crew.replies.find((reply) => reply.error)?.error;
  if (error) throw new SmewError(error.kind, error.reason);
  return crew.replies.map((reply) => reply.partial as Partial);
}

/** The workers that were offered one job. */
class Crew {
  readonly control = new Int32Array(sharedBuffer(4 * CONTROL_LENGTH));
  readonly replies: Reply[] = [];
  readonly #id = ++lastJobId;
  readonly #workers: readonly PooledWorker[];
  #waits = 0;
  #awaited: PooledWorker[] | undefined;

  constructor(workers: readonly PooledWorker[], recipe: Recipe<Job>, morselCount: number, scope: Scope) {
    this.#workers = workers;
    const job = {
      kind: 'job',
      id: this.#id,
      recipe,
      morselCount,
      control: this.control,
      scope: scope.id,
      environment: scope.thread.environment,
    } as const;
    workers.forEach((worker, i) => worker.thread.send({ ...job, index: i + 1 } satisfies JobMessage));
  }

  get hasFailed(): boolean {
    return Atomics.load(this.control, ABORTED) !== 0;
  }

  awaitFirstMember(): void {
    const deadline = performance.now() + WORKER_START_MILLISECONDS;
    while (Atomics.load(this.control, MEMBERS) === 0 && performance.now() < deadline)
      waitForChange(this.control, MEMBERS, 0, 0.05);
  }

  /** Closes the job to latecomers and waits a little for its members' replies. Returns whether all are in. */
  collect(): boolean {
    if (!this.#awaited) {
      const members = Atomics.or(this.control, MEMBERS, CLOSED);
      this.#awaited = this.#workers.filter((_, i) => members & (1 << (i + 1)));
    }
    const replied = Atomics.load(this.control, REPLIES);
    this.#awaited = this.#awaited.filter((worker) => !this.#take(worker));
    if (this.#awaited.length === 0) return true;
    waitForChange(this.control, REPLIES, replied, WAIT_MILLISECONDS);
    if (++this.#waits % WAITS_BETWEEN_PROBES === 0) for (const worker of this.#awaited) worker.thread.probe();
    return false;
  }

  #take(worker: PooledWorker): boolean {
    const lost: Reply = {
      id: this.#id,
      error: { kind: 'OutOfMemory', reason: 'A worker thread ended during the query, most likely for want of memory' },
    };
    const reply = worker.takeReply(this.#id) ?? (worker.thread.hasEnded() ? lost : undefined);
    if (reply) this.replies.push(reply);
    return reply !== undefined;
  }
}
