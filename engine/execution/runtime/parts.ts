import { required } from '../../errors/error.js';
import type { Batch } from '../../vector/batch.js';
import type { Task, Thread } from './thread.js';

/** Plain data from which any thread can make its own instance of an operator, a sink or a job. */
export interface Recipe<Part> {
  readonly name: string;
  readonly data: unknown;
  /** Never set: it only carries the type. */
  readonly makes?: Part;
}

const factories = new Map<string, (data: never, thread: Thread) => unknown>();

/** Registers a kind of part on every thread that loads the module, and returns the maker of its recipes. */
export function definePart<Data, Part>(
  name: string,
  create: (data: Data, thread: Thread) => Part,
): (data: Data) => Recipe<Part> {
  factories.set(name, create);
  return (data) => ({ name, data });
}

export function instantiate<Part>(recipe: Recipe<Part>, thread: Thread): Part {
  return required(factories.get(recipe.name), `The part ${recipe.name}`)(recipe.data as never, thread) as Part;
}

/** Gives a scan's batches by working them out. Empty ones are chances to pause. */
export type Producer = (morsel: number) => Iterable<Batch>;

/** A scan whose morsels any thread can compute, such as the partitions of a blocking operator. */
export interface ComputedScan {
  readonly kind: 'computed';
  readonly morselCount: number;
  /** About how many rows of work it is. */
  readonly rows: number;
  readonly producer: Recipe<Producer>;
}

/** A streaming step of a pipeline. */
export interface Operator {
  /** An empty batch is a chance to pause, which an operator gives when it works long without a result. */
  transform(batch: Batch): Iterable<Batch>;
  /** It wants no more rows. */
  readonly isDone?: boolean;
}

/** The end of a pipeline. Each thread fills its own, and the calling thread's then absorbs the others. */
export interface Sink<Partial = unknown> {
  /** `position` numbers the batch's morsel; rows are in order by position, and within it by arrival. */
  consume(batch: Batch, position: number): void;
  /** What has been gathered, as plain data. */
  export(): Partial;
  /** Buffers of the export that are to be moved, and not copied. */
  handedOver?(): readonly ArrayBuffer[];
  absorb(partial: Partial): Task<void>;
}

/** Work that is cut into morsels, which threads take in turn. */
export interface Job<Partial = unknown> {
  run(morsel: number): Iterable<undefined>;
  /** On a worker, after its last morsel: what to send to the calling thread. */
  export(): Partial;
  handedOver?(): readonly ArrayBuffer[];
  readonly isDone?: boolean;
}
