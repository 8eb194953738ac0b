import { required } from '../errors/error.js';
import type { Field } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type { Chunk } from './vector.js';

/** Anything that can stand in FROM: a stored table, JS data, a file, a table function's call. */
export interface TableSource {
  /** What EXPLAIN calls it. */
  readonly name: string;
  readonly columns: readonly Field[];
  /** So many of the last columns are left out of `*`, as a file reader's `filename` is. */
  readonly hiddenColumns?: number;
  estimateRows(): number;
  /** For costing only: no answer may rest on these. */
  statistics?(column: number): ColumnStatistics | undefined;
  /** For costing only: a column's values in a few hundred rows, which are the same rows for every column. */
  sample?(column: number): readonly Value[] | undefined;
  /** Whether it is certain that no two rows agree in a column. Finding out may take a pass over it. */
  isUnique?(column: number): boolean;
  /** Whether it is certain that a column holds no NULL. */
  hasNoNulls?(column: number): boolean;
  /** Sources that share this have the same columns and rows. */
  readonly identity?: object;
  /** Starts a reading. A plan may scan its source any number of times. */
  scan(request: ScanRequest): Scan;
}

export interface ColumnStatistics {
  readonly min?: Value;
  readonly max?: Value;
  readonly distinctCount?: number;
  readonly nullCount?: number;
}

export interface ScanRequest {
  /** Indexes into the source's columns, in the order wanted. With none, chunks carry only their row count. */
  readonly columns: readonly number[];
  /** Hints: rows outside any of these will be dropped anyway, so the source may skip blocks of them. */
  readonly ranges: readonly ColumnRange[];
  /** A hint too: it is false only if no row that has these values, by column index, will be kept. */
  readonly mayKeep?: (values: ReadonlyMap<number, Value>) => boolean;
}

/** The non-NULL values of a column from `min` to `max` inclusive. A missing end is open. */
export interface ColumnRange {
  readonly column: number;
  readonly min?: Value;
  readonly max?: Value;
}

/**
 * Reads one morsel, as chunks of any size. A chunk's arrays may be reused once the next is asked for, except a
 * dictionary's entries. The iterator may be left early.
 */
export type MorselReader = (morsel: number) => Iterable<Chunk>;

/** The rows of a source, in order, cut into morsels that can be read independently. A stream is one long morsel. */
export type Scan = LocalScan | PortableScan | StoredScan;

/** Read on the calling thread alone, in order. */
export interface LocalScan {
  readonly kind: 'local';
  readonly morselCount: number;
  readonly read: MorselReader;
  /** Called once the reading is over, whether or not every morsel was read, unless the query failed. */
  readonly finish?: () => void;
}

/** Read by any thread, through the reader that `defineReader` registered under this name. */
export interface PortableScan {
  readonly kind: 'portable';
  readonly morselCount: number;
  readonly reader: string;
  /** Plain data, which is copied to each thread. */
  readonly data: unknown;
}

/** Chunks that are already in memory (shared memory, if they are large) and do not change. */
export interface StoredScan {
  readonly kind: 'stored';
  /** Later scans are likely to give the very same vectors, all in shared memory. */
  readonly recurs?: boolean;
  readonly chunks: readonly Chunk[];
}

const readers = new Map<string, (data: never) => MorselReader>();

/** Registers a reader on every thread that loads the module, and returns the maker of its scans. */
export function defineReader<Data>(
  name: string,
  open: (data: Data) => MorselReader,
): (data: Data, morselCount: number) => PortableScan {
  readers.set(name, open);
  return (data, morselCount) => ({ kind: 'portable', morselCount, reader: name, data });
}

export function openReader(scan: PortableScan): MorselReader {
  return required(readers.get(scan.reader), `The reader ${scan.reader}`)(scan.data as never);
}

/** A source over chunks in memory. */
export function chunkSource(name: string, columns: readonly Field[], chunks: readonly Chunk[]): TableSource {
  return {
    name,
    columns,
    estimateRows: () => chunks.reduce((sum, chunk) => sum + chunk.count, 0),
    scan: (request) => ({
      kind: 'stored',
      chunks: chunks.map((chunk) => ({ ...chunk, vectors: request.columns.map((column) => chunk.vectors[column]) })),
    }),
  };
}
