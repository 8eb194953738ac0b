// The scan of a Parquet file, whose morsels are its row groups.
import { BIGINT } from '../../../types/logical-type.js';
import { defineReader } from '../../../vector/source.js';
import { type Chunk, numberVector } from '../../../vector/vector.js';
import { type InputFile, readInto } from '../../io/input.js';
import type { LeafShape, Shape } from '../metadata/schema.js';
import { Buffers, SLACK } from './buffers.js';
import { Cursor } from './cursor.js';
import { type ColumnReader, FlatColumn } from './flat-column.js';
import { NestedColumn } from './nested-column.js';
import { type ChunkPlace, PageReader } from './pages.js';

export interface RowGroupPlan {
  readonly firstRow: number;
  readonly rowCount: number;
  /** Those to read, by the index of their leaf. */
  readonly chunks: ReadonlyMap<number, ChunkPlace>;
}

interface ScanPlan {
  readonly file: InputFile;
  readonly columns: readonly (Shape | 'rowNumber')[];
  readonly rowGroups: readonly RowGroupPlan[];
}

const MOST_CHUNK_ROWS = 1 << 16;

/** Column chunks this close together are fetched in one read, of up to `LONGEST_JOINED_READ` bytes. */
const JOINED_GAP = { local: 1 << 12, remote: 1 << 18 };
const LONGEST_JOINED_READ = 16 << 20;

export const parquetScan = defineReader(
  'parquet',
  (plan: ScanPlan) => (morsel) => readRowGroup(plan, plan.rowGroups[morsel]),
);

function* readRowGroup({ file, columns }: ScanPlan, group: RowGroupPlan): Generator<Chunk> {
  const memory = new Buffers();
  const stored = fetchChunks(file, [...group.chunks.values()], memory);
  const opened: PageReader[] = [];
  const pagesOf = (leaf: LeafShape): PageReader => {
    const place = group.chunks.get(leaf.index) as ChunkPlace;
    const { bytes, at, end } = stored.get(place) as Cursor;
    return opened[opened.push(new PageReader(leaf, place, new Cursor(bytes, at, end), file.name)) - 1];
  };
  const readers = columns.map((column) => {
    if (column === 'rowNumber') return rowNumbers(group.firstRow, memory);
    return column.kind === 'leaf' ? new FlatColumn(pagesOf(column)) : new NestedColumn(column, pagesOf);
  });
  for (let left = group.rowCount, count = 0; left > 0; left -= count) {
    count = readers.reduce((least, reader) => Math.min(least, reader.available()), Math.min(left, MOST_CHUNK_ROWS));
    yield { count, vectors: readers.map((reader) => reader.take(count)) };
  }
  // Not in `finally`: whoever stops early may still be using the last chunk.
  memory.recycle();
  for (const pages of opened) pages.memory.recycle();
}

function fetchChunks(file: InputFile, places: ChunkPlace[], memory: Buffers): Map<ChunkPlace, Cursor> {
  const gap = file.remote ? JOINED_GAP.remote : JOINED_GAP.local;
  const cursors = new Map<ChunkPlace, Cursor>();
  places.sort((a, b) => a.start - b.start);
  for (let from = 0, to = 0; from < places.length; from = to) {
    const { start } = places[from];
    let end = start;
    do end = Math.max(end, places[to].start + places[to++].length);
    while (places[to]?.start <= end + gap && places[to].start + places[to].length <= start + LONGEST_JOINED_READ);
    const bytes = memory.allocate(Uint8Array, end - start + SLACK);
    readInto(file, bytes.subarray(0, end - start), start);
    for (const place of places.slice(from, to))
      cursors.set(place, new Cursor(bytes, place.start - start, place.start - start + place.length));
  }
  return cursors;
}

function rowNumbers(firstRow: number, memory: Buffers): ColumnReader {
  const numbers = memory.allocate(Float64Array, MOST_CHUNK_ROWS);
  let next = firstRow;
  return {
    available: () => MOST_CHUNK_ROWS,
    take(count) {
      for (let i = 0; i < count; i++) numbers[i] = next++;
      return numberVector(BIGINT, count, numbers);
    },
  };
}
