import { type Batch, batchIn } from '../../vector/batch.js';
import { rowCountOf } from '../../vector/concat.js';
import { type MorselReader, openReader, type Scan } from '../../vector/source.js';
import type { Chunk } from '../../vector/vector.js';
import type { Tuning } from './environment.js';
import { type ComputedScan, instantiate, type Operator, type Producer } from './parts.js';
import type { Thread } from './thread.js';

/** Some rows of a chunk. */
interface Slice {
  readonly chunk: Chunk;
  readonly start: number;
  readonly end: number;
}

/** Threads share a small scan evenly only if its morsels are small too. */
const FEWEST_MORSELS = 24;

function slicesOf(chunks: readonly Chunk[], { batchSize, morselSize: largest }: Tuning): Slice[] {
  const morselSize = Math.min(largest, batchSize * Math.ceil(rowCountOf(chunks) / (batchSize * FEWEST_MORSELS)));
  const slices: Slice[] = [];
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.count; start += morselSize)
      slices.push({ chunk, start, end: Math.min(start + morselSize, chunk.count) });
  }
  return slices;
}

/** One thread's instance of a scan and the operators that its rows stream through. */
export class Pipeline {
  readonly morselCount: number;
  readonly #operators: readonly Operator[];
  readonly #thread: Thread;
  readonly #produce: Producer;

  constructor(scan: Scan | ComputedScan, operators: readonly Operator[], thread: Thread) {
    this.#operators = operators;
    this.#thread = thread;
    if (scan.kind === 'stored') {
      const slices = slicesOf(scan.chunks, thread.tuning);
      this.morselCount = slices.length;
      this.#produce = (morsel) => this.#cut(slices[morsel]);
    } else {
      this.morselCount = scan.morselCount;
      this.#produce =
        scan.kind === 'computed'
          ? instantiate(scan.producer, thread)
          : this.#reading(scan.kind === 'local' ? scan.read : openReader(scan));
    }
  }

  get isDone(): boolean {
    return this.#operators.some((operator) => operator.isDone);
  }

  /** The batches that come out for one morsel. Empty ones are chances to pause. */
  *run(morsel: number): Generator<Batch> {
    const operators = this.#operators;
    // The iterator at depth d gives the input of operator d.
    const stack: Iterator<Batch>[] = [this.#produce(morsel)[Symbol.iterator]()];
    try {
      while (stack.length > 0) {
        const depth = stack.length - 1;
        const step = operators[depth]?.isDone ? undefined : stack[depth].next();
        if (!step) return;
        if (step.done) stack.pop();
        else if (depth === operators.length || step.value.count === 0) yield step.value;
        else stack.push(operators[depth].transform(step.value)[Symbol.iterator]());
      }
    } finally {
      for (const iterator of stack.reverse()) iterator.return?.();
    }
  }

  #reading(reader: MorselReader): Producer {
    return (morsel) => this.#read(reader(morsel));
  }

  *#read(chunks: Iterable<Chunk>): Generator<Batch> {
    for (const chunk of chunks) yield* this.#cut({ chunk, start: 0, end: chunk.count });
  }

  *#cut({ chunk, start, end }: Slice): Generator<Batch> {
    const { batchSize } = this.#thread.tuning;
    do {
      yield batchIn(chunk, start, Math.min(batchSize, end - start));
    } while ((start += batchSize) < end);
  }
}
