import type { Field } from '../types/logical-type.js';
import type { LocalScan, ScanRequest, TableSource } from '../vector/source.js';
import type { Chunk, Vector } from '../vector/vector.js';
import { withDistinctNames } from './names.js';

/** As many as operators take at a time. */
export const BATCH_ROWS = 8192;
const MORSEL_ROWS = 4 * BATCH_ROWS;

/** Gives the vectors of `count` rows from `start`, at most `BATCH_ROWS` of them. The next call may overwrite them. */
export type BatchReader = (start: number, count: number) => Vector[];

/** Data in memory whose rows can be read from any position. */
export interface BatchTable {
  readonly rowCount: number;
  readonly columns: readonly Field[];
  reader(columns: readonly number[]): BatchReader;
}

/** A source over the rows of each of `parts` in turn. They all have these columns. */
export function batchSource(name: string, columns: readonly Field[], parts: readonly BatchTable[]): TableSource {
  return {
    name,
    columns: withDistinctNames(columns),
    estimateRows: () => parts.reduce((sum, part) => sum + part.rowCount, 0),
    scan: (request) => scanBatches(parts, request),
  };
}

function scanBatches(parts: readonly BatchTable[], request: ScanRequest): LocalScan {
  const morsels = parts.flatMap((part) => {
    const read = part.reader(request.columns);
    return Array.from({ length: Math.ceil(part.rowCount / MORSEL_ROWS) }, (_, morsel) => ({
      read,
      first: morsel * MORSEL_ROWS,
      end: Math.min(part.rowCount, (morsel + 1) * MORSEL_ROWS),
    }));
  });
  return {
    kind: 'local',
    morselCount: morsels.length,
    *read(morsel): Generator<Chunk> {
      const { read, first, end } = morsels[morsel];
      for (let start = first; start < end; start += BATCH_ROWS) {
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
