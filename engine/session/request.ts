import type { Field } from '../types/logical-type.js';
import type { TypedValue } from '../types/value.js';
import type { Chunk } from '../vector/vector.js';

/** What a caller supplies with one statement. */
export interface RunOptions {
  /** The text that the statement's offsets refer to, for the place of an error and for `current_query()`. */
  readonly sql?: string;
  /** The value of `$name`; `$1` and the first `?` have the name '1'. */
  readonly parameter?: (name: string) => TypedValue | undefined;
  /** JS data or a relation that a name in FROM stands for, ahead of the catalog. */
  readonly binding?: (name: string) => unknown;
  /** The statement stops, having changed nothing, soon after element 0 becomes non-zero. */
  readonly interrupt?: Int32Array;
  readonly onProgress?: (fraction: number) => void;
}

/** The rows that a statement gives. */
export interface Rows {
  readonly columns: readonly Field[];
  /** They belong to the caller and have no `rows`. */
  readonly chunks: readonly Chunk[];
  /** Set by statements that write rows. */
  readonly rowsChanged?: number;
}

export interface Outcome extends Rows {
  readonly warnings: readonly string[];
}

/** Work that pauses now and then, so that an async caller can give the event loop a turn. `return()` abandons it. */
export type Task<Result> = Generator<undefined, Result, undefined>;

/** Runs a task to its end without pausing. */
export function complete<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** A query whose rows are made as they are asked for, from the snapshot in which it began. */
export interface RowStream {
  readonly columns: readonly Field[];
  readonly warnings: readonly string[];
  /** `undefined` is a pause. `return()` stops the query. */
  readonly chunks: Generator<Chunk | undefined, void, undefined>;
}

/** Finds the JS data or relation behind a name that is not in the catalog, or gives `undefined`. */
export type ReplacementScan = (name: string) => unknown;

export interface OpenOptions {
  readonly readOnly?: boolean;
  readonly threads?: number;
  /** Bytes, or text such as '2GB'. */
  readonly memoryLimit?: number | string;
  readonly encryptionKey?: string;
}

/** Work that needs no pause, done when the task is first stepped. */
export function* asTask<Result>(work: () => Result): Task<Result> {
  return work();
}
