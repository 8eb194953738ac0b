import { canShareMemory } from '../../memory/allocator.js';
import { emptyPool } from '../../memory/pool.js';
import { later, startWorker, type WorkerThread } from '../../platform/threads.js';
import type { Chunk } from '../../vector/vector.js';
import { Acquaintance } from './known-vectors.js';
import type { Reply } from './protocol.js';

/** Workers and pooled memory are let go after this long without a query that needed them. */
const IDLE_MILLISECONDS = 30_000;

/** One of the process's workers, which all connections share. */
export class PooledWorker {
  readonly thread: WorkerThread;
  readonly #acquaintance = new Acquaintance();
  /** Queries may interleave, so a reply can arrive while another job is being waited for. */
  readonly #replies = new Map<number, Reply>();

  constructor(thread: WorkerThread) {
    this.thread = thread;
  }

  /** Makes sure that the worker can recall these chunks. */
  introduce(chunks: readonly Chunk[]): void {
    const message = this.#acquaintance.introduce(chunks);
    if (message) this.thread.send(message);
  }

  takeReply(job: number): Reply | undefined {
    for (let reply; (reply = this.thread.receive() as Reply | undefined);) this.#replies.set(reply.id, reply);
    const reply = this.#replies.get(job);
    this.#replies.delete(job);
    return reply;
  }
}

let workers: PooledWorker[] = [];
let users = 0;
let cancelRetirement: (() => void) | undefined;

/** Up to `count` workers, started if need be. */
export function hireWorkers(count: number): PooledWorker[] {
  if (!canShareMemory) return [];
  workers = workers.filter((worker) => !worker.thread.hasEnded());
  for (let thread; workers.length < count && (thread = startWorker());) workers.push(new PooledWorker(thread));
  return workers.slice(0, count);
}

/** Keeps the workers from retiring until the returned function is called. */
export function retainWorkers(): () => void {
  users++;
  cancelRetirement?.();
  return () => {
    if (--users === 0) cancelRetirement = later(IDLE_MILLISECONDS, retire);
  };
}

function retire(): void {
  for (const worker of workers) worker.thread.end();
  workers = [];
  emptyPool();
}
