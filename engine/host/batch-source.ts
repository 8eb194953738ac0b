import type { Field } from '../types/logical-type.js';
import type { LocalScan, ScanRequest, TableSource } from '../vector/source.js';
import type { Chunk, Vector } from '../vector/vector.js';
import { distinctNames } from './names.js';

/** Small enough that a batch's rows and vectors stay in the processor's cache. */
export const BATCH_ROWS = 2048;
const MORSEL_ROWS = 16 * BATCH_ROWS;

/** Gives the vectors of `count` rows from `start`, at most `BATCH_ROWS` of them. The next call may overwrite them. */
export type BatchReader = (start: number, count: number) => Vector[];

/** Data in memory whose rows can be read from any position. */
export interface BatchTable {
  readonly rowCount: number;
  readonly columns: readonly Field[];
  reader(columns: readonly number[]): BatchReader;
}

export function batchSource(name: string, table: BatchTable): TableSource {
  const names = distinctNames(table.columns.map((column) => column.name));
  return {
    name,
    columns: table.columns.map(({ type }, i) => ({ name: names[i], type })),
    estimateRows: () => table.rowCount,
    scan: (request) => scanBatches(table, request),
  };
}

function scanBatches(table: BatchTable, request: ScanRequest): LocalScan {
  const read = table.reader(request.columns);
  return {
    kind: 'local',
    morselCount: Math.ceil(table.rowCount / MORSEL_ROWS),
    *read(morsel): Generator<Chunk> {
      const end = Math.min(table.rowCount, (morsel + 1) * MORSEL_ROWS);
      for (let start = morsel * MORSEL_ROWS; start < end; start += BATCH_ROWS) {
        const count = Math.min(BATCH_ROWS, end - start);
        yield { count, vectors: read(start, count) };
      }
    },
  };
}

/** The columns of tables of equal length, side by side. */
export function zipTables(tables: readonly BatchTable[], rowCount: number): BatchTable {
  const places = tables.flatMap((table) => table.columns.map((_, column) => ({ table, column })));
  return {
    rowCount,
    columns: tables.flatMap((table) => table.columns),
    reader(columns) {
      const readers = columns.map((index) => places[index].table.reader([places[index].column]));
      return (start, count) => readers.map((read) => read(start, count)[0]);
    },
  };
}
