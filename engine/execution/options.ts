import type { Plan } from '../plan/plan.js';
import type { Flow } from './flow.js';
import type { Scope } from './runtime/scope.js';
import type { Task } from './runtime/thread.js';

export interface OperatorProfile {
  rows: number;
  milliseconds: number;
}

/**
 * How a query's rows are handed over.
 * - `whole`: once all have been made, on all threads.
 * - `stream`: as they are asked for, in bounded memory. The last pipeline runs on the calling thread.
 * - `waves`: a few morsels at a time, made on all threads. For consumers that will take every row.
 */
export type Delivery = 'whole' | 'stream' | 'waves';

/** Takes the rows in the caller's place, while the query's memory is still there. */
export type Consumer = (flow: Flow, scope: Scope) => Task<void>;

export interface ExecutionOptions {
  /** The most threads to use, the calling one included. */
  readonly threads: number;
  /** Bytes of operator state that the query may hold. */
  readonly memoryLimit: number;
  readonly delivery: Delivery | Consumer;
  /** Where operators put what does not fit in memory. Without one, they raise `OutOfMemory`. */
  readonly temporaryFolder?: string;
  readonly encryptsTemporaryFiles?: boolean;
  /** The query stops with an Interrupt error soon after element 0 becomes non-zero. Any thread may set it. */
  readonly interrupt?: Int32Array;
  /** Called between morsels with a guess, from 0 to 1, at how much is done. */
  readonly onProgress?: (fraction: number) => void;
  /** Filled with the rows and time of each node, for EXPLAIN ANALYZE. */
  readonly profile?: Map<Plan, OperatorProfile>;
  /** For tests: batches and morsels of a few rows, all of them compiled and shared among threads. */
  readonly tinyBatches?: boolean;
  /** For tests: every key has the same hash. */
  readonly constantHash?: boolean;
  /** For tests: every operator that can spill does. */
  readonly forcesSpilling?: boolean;
}
