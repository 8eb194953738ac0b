import { heap } from '../../memory/allocator.js';
import type { Encryption } from '../../platform/crypto.js';
import { files } from '../../platform/files.js';
import type { LogicalType } from '../../types/logical-type.js';
import { defineReader, type PortableScan } from '../../vector/source.js';
import type { Chunk, Vector } from '../../vector/vector.js';
import { PackedSegment } from '../segment.js';
import { type BlockReference, readBlock } from './block.js';
import { homeOf } from './group-store.js';
import { readVector } from './vector-codec.js';

/** A chunk whose columns may not have been loaded yet. */
export interface PendingChunk<Unloaded = PackedSegment> {
  readonly count: number;
  readonly rows: Int32Array | undefined;
  readonly columns: readonly (Vector | Unloaded)[];
}

interface StoredColumn {
  readonly type: LogicalType;
  readonly block: BlockReference;
}

interface FileScan {
  readonly path: string;
  readonly handle: number;
  readonly encryption: Encryption | undefined;
  readonly chunks: readonly PendingChunk<StoredColumn>[];
}

const fileScan = defineReader('database file', ({ path, handle, encryption, chunks }: FileScan) => {
  const source = { path, file: files.adopt(handle, path), encryption };
  return (morsel): Chunk[] => {
    const { count, rows, columns } = chunks[morsel];
    const vectors = columns.map((column) => ('block' in column ? readVector(readBlock(source, column.block), column.type, heap) : column));
    return [rows ? { count, vectors, rows } : { count, vectors }];
  };
});

/** A scan that wants more than this share of the cache would only push out what it is about to need again. */
const LARGEST_CACHED_SHARE = 1 / 2;

/** A scan that reads each group from the file when its turn comes and keeps none, if they would not fit the cache. */
export function streamFromFile(chunks: readonly PendingChunk[]): PortableScan | undefined {
  const segments = chunks.flatMap((chunk) => chunk.columns.filter((column) => column instanceof PackedSegment));
  const store = segments.map((segment) => (segment.resident ? undefined : homeOf(segment)?.store)).find(Boolean);
  const size = segments.reduce((sum, segment) => sum + (homeOf(segment)?.size ?? 0), 0);
  if (!store || size <= LARGEST_CACHED_SHARE * store.cache.limit()) return undefined;
  const describe = (column: Vector | PackedSegment): Vector | StoredColumn => {
    if (!(column instanceof PackedSegment)) return column;
    const home = homeOf(column);
    return home && !column.resident ? { type: column.type, block: home.block } : column.vector();
  };
  const { path, file, encryption } = store.blocks;
  const described = chunks.map((chunk) => ({ ...chunk, columns: chunk.columns.map(describe) }));
  return fileScan({ path, handle: file.handle, encryption, chunks: described }, chunks.length);
}
