import { sharedBuffer } from '../../memory/allocator.js';
import type { MemoryBudget } from '../../memory/arena.js';
import { randomBytes } from '../../platform/crypto.js';
import type { ExecutionOptions } from '../options.js';
import type { TemporaryPlace } from './temporary-file.js';

/** How a query is cut up. None of it changes an answer. */
export interface Tuning {
  readonly batchSize: number;
  readonly morselSize: number;
  readonly interpretedRows: number;
  /** Fewer rows than this are not worth waking another thread for. */
  readonly parallelRows: number;
  /** From this many rows, a blocking operator is faster over partitions that fit the processor's cache. */
  readonly partitionedRows: number;
  readonly constantHash: boolean;
  readonly forcesSpilling: boolean;
  /** Leave morsels for workers even while they start, so that tests are sure to reach them. */
  readonly waitsForWorkers: boolean;
}

/** What all the threads of one query have in common, as plain data. */
export interface Environment {
  readonly tuning: Tuning;
  readonly budget: MemoryBudget;
  readonly interrupt: Int32Array | undefined;
  /** Absent when nothing may be spilled. */
  readonly temporary: TemporaryPlace | undefined;
}

const USUAL = { batchSize: 8192, morselSize: 65_536, interpretedRows: 256, parallelRows: 50_000 };
const TINY = { batchSize: 3, morselSize: 5, interpretedRows: 0, parallelRows: 2 };
const PARTITIONED_ROWS = 200_000;

/** Counters that finished queries have left at zero, since a shared buffer is slow to make. */
const spareCounters: Int32Array[] = [];

export function openEnvironment(options: ExecutionOptions): Environment {
  const { tinyBatches = false, constantHash = false, forcesSpilling = false, temporaryFolder: folder } = options;
  const sizes = tinyBatches ? TINY : USUAL;
  const encryption = options.encryptsTemporaryFiles
    ? ({ cipher: 'GCM', key: Uint8Array.from(randomBytes(32)) } as const)
    : undefined;
  return {
    tuning: {
      batchSize: sizes.batchSize,
      morselSize: sizes.morselSize,
      interpretedRows: sizes.interpretedRows,
      parallelRows: sizes.parallelRows,
      partitionedRows: forcesSpilling ? 0 : PARTITIONED_ROWS,
      constantHash,
      forcesSpilling,
      waitsForWorkers: tinyBatches,
    },
    budget: { limit: options.memoryLimit, used: spareCounters.pop() ?? new Int32Array(sharedBuffer(8)) },
    interrupt: options.interrupt,
    temporary: folder ? { folder, encryption } : undefined,
  };
}

export function closeEnvironment({ budget: { used } }: Environment): void {
  if (Atomics.load(used, 0) === 0) spareCounters.push(used.fill(0));
}
