import { Slabs } from '../../memory/slabs.js';
import type { Batch } from '../../vector/batch.js';
import type { Chunk } from '../../vector/vector.js';
import { definePart, type Sink } from '../runtime/parts.js';
import type { Task, Thread } from '../runtime/thread.js';
import { Detacher } from './detach.js';

interface Placed {
  readonly position: number;
  readonly chunk: Chunk;
}

/** Once a thread has handed over any buffer, V8 checks all its arrays for that at each use. So a small result is copied. */
const MOST_COPIED_SLABS = 12;

/** Keeps every row in memory that outlives the query. */
class ResultSink implements Sink<Placed[]> {
  #placed: Placed[] = [];
  readonly #slabs: Slabs;
  readonly #detacher: Detacher;

  constructor(thread: Thread) {
    this.#slabs = new Slabs(thread.environment.budget);
    this.#detacher = new Detacher(this.#slabs);
  }

  consume(batch: Batch, position: number): void {
    this.#placed.push({ position, chunk: this.#detacher.detach(batch) });
  }

  export(): Placed[] {
    return this.#placed;
  }

  handedOver(): readonly ArrayBuffer[] {
    const { buffers } = this.#slabs;
    return buffers.length > MOST_COPIED_SLABS ? buffers : [];
  }

  *absorb(placed: Placed[]): Task<void> {
    this.#placed = this.#placed.concat(placed);
  }

  chunks(): Chunk[] {
    return this.#placed.sort((a, b) => a.position - b.position).map(({ chunk }) => chunk);
  }
}

export const resultSink = definePart('result', (_: undefined, thread) => new ResultSink(thread));
