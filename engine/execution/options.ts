import type { Plan } from '../plan/plan.js';
import type { Flow } from './flow.js';
import type { Scope } from './runtime/scope.js';
import type { Task } from './runtime/thread.js';

export interface OperatorProfile {
  rows: number;
  milliseconds: number;
}

export interface ExecutionOptions {
  /** The most threads to use, the calling one included. */
  readonly threads: number;
  /** Bytes of operator state that the query may hold. */
  readonly memoryLimit: number;
  /** The query stops with an Interrupt error soon after element 0 becomes non-zero. Any thread may set it. */
  readonly interrupt?: Int32Array;
  /** Give chunks as they are made and in bounded memory, at the price of running the last pipeline on one thread. */
  readonly streaming?: boolean;
  /** Takes the rows in the caller's place, while the query's memory is still there. */
  readonly consume?: (flow: Flow, scope: Scope) => Task<void>;
  /** Called between morsels with a guess, from 0 to 1, at how much is done. */
  readonly onProgress?: (fraction: number) => void;
  /** Filled with the rows and time of each node, for EXPLAIN ANALYZE. */
  readonly profile?: Map<Plan, OperatorProfile>;
  /** For tests: batches and morsels of a few rows, all of them compiled and shared among threads. */
  readonly tinyBatches?: boolean;
  /** For tests: every key has the same hash. */
  readonly constantHash?: boolean;
}
