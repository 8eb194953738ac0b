import { required } from '../../errors/error.js';
import { heap } from '../../memory/allocator.js';
import type { Column } from '../../plan/expression.js';
import { concatChunks } from '../../vector/concat.js';
import { sliceChunk } from '../../vector/slice.js';
import { defineReader, type Scan } from '../../vector/source.js';
import type { Chunk } from '../../vector/vector.js';
import { chunkFlow, type Flow, scanFlow } from '../flow.js';
import { type Extent, readExtent, type TemporaryPlace } from '../runtime/temporary-file.js';
import type { Thread } from '../runtime/thread.js';
import { decodeChunk } from './chunk-codec.js';

/** Rows in memory that came from one morsel. */
export interface Block {
  readonly position: number;
  readonly chunk: Chunk;
  /** When the rows are partitioned, partition `p` has those from `starts[p]` up to `starts[p + 1]`. */
  readonly starts?: Int32Array;
}

/** Rows of one partition in a temporary file. */
export interface Piece {
  readonly partition: number;
  readonly extent: Extent;
  /** For each morsel that the rows came from, its position and then its count of rows. */
  readonly runs: Int32Array;
}

/** The rows of a flow, kept in partitions that remember their order. Plain data. */
export interface StoredRows {
  readonly columns: readonly Column[];
  readonly partitionCount: number;
  readonly count: number;
  /** The memory that an operator would need for all of them. */
  readonly weight: number;
  readonly blocks: readonly Block[];
  readonly pieces: readonly Piece[];
}

/** Rows that were not partitioned and did not fit in memory. */
export type SpilledRows = StoredRows & { readonly partitionCount: 1 };

/** Neighbouring rows of one partition, from one morsel. */
interface Run {
  readonly position: number;
  readonly source: Chunk | Extent;
  readonly start: number;
  readonly end: number;
}

/** Runs are read together up to about this many rows. */
export const PIECE_ROWS = 65_536;

/** A partition's runs in order. One morsel's come from one thread, which spilled the earlier ones first. */
function runsOf({ blocks, pieces }: StoredRows, partition: number): Run[] {
  const runs: Run[] = [];
  for (const piece of pieces) {
    if (piece.partition !== partition) continue;
    for (let i = 0, start = 0; i < piece.runs.length; start += piece.runs[i + 1], i += 2)
      runs.push({ position: piece.runs[i], source: piece.extent, start, end: start + piece.runs[i + 1] });
  }
  for (const { position, chunk, starts } of blocks) {
    const [start, end] = starts ? [starts[partition], starts[partition + 1]] : [0, chunk.count];
    if (start < end) runs.push({ position, source: chunk, start, end });
  }
  return runs.sort((a, b) => a.position - b.position);
}

function morselsOf(runs: readonly Run[]): Run[][] {
  const morsels: Run[][] = [];
  let rows = Infinity;
  for (const run of runs) {
    if (rows >= PIECE_ROWS) {
      morsels.push([]);
      rows = 0;
    }
    morsels[morsels.length - 1].push(run);
    rows += run.end - run.start;
  }
  return morsels;
}

interface RunsData {
  readonly columns: readonly Column[];
  readonly picked: readonly number[];
  readonly morsels: readonly (readonly Run[])[];
  readonly place: TemporaryPlace;
}

const runsScan = defineReader('temporary file', ({ columns, picked, morsels, place }: RunsData) => {
  const types = columns.map((column) => column.type);
  // A piece may reach into the next morsel.
  let loaded = new Map<Extent, Chunk>();
  return (morsel): Chunk[] => {
    const earlier = loaded;
    loaded = new Map();
    const load = (extent: Extent): Chunk => {
      const chunk = loaded.get(extent) ?? earlier.get(extent) ?? decodeChunk(readExtent(extent, place).buffer, types);
      loaded.set(extent, chunk);
      return chunk;
    };
    const slices = morsels[morsel].map(({ source, start, end }) => {
      const { count, vectors } = 'handle' in source ? load(source) : source;
      return sliceChunk({ count, vectors: picked.map((column) => vectors[column]) }, start, end);
    });
    return [
      concatChunks(
        picked.map((column) => columns[column]),
        slices,
        heap,
      ),
    ];
  };
});

/** A scan of some of the columns of one partition, which reads temporary files a morsel at a time. */
export function scanPartition(rows: StoredRows, partition: number, picked: readonly number[], thread: Thread): Scan {
  const morsels = morselsOf(runsOf(rows, partition));
  const place = required(thread.environment.temporary, 'A temporary folder');
  return runsScan({ columns: rows.columns, picked, morsels, place }, morsels.length);
}

/** One partition's rows in order. If all are in memory, they are joined into one chunk. */
export function partitionFlow(rows: StoredRows, partition: number, thread: Thread): Flow {
  const { columns } = rows;
  if (rows.pieces.length > 0)
    return scanFlow(columns, () => scanPartition(rows, partition, [...columns.keys()], thread));
  const slices = runsOf(rows, partition).map(({ source, start, end }) => sliceChunk(source as Chunk, start, end));
  return chunkFlow(columns, slices.length > 0 ? [concatChunks(columns, slices, thread.allocator)] : []);
}
