import { required, SmewError } from '../errors/error.js';
import { drain } from '../execution/drain.js';
import type { Flow } from '../execution/flow.js';
import { definePart, type Sink } from '../execution/runtime/parts.js';
import type { Scope } from '../execution/runtime/scope.js';
import type { Task } from '../execution/runtime/thread.js';
import { heap, shared, sharedBuffer } from '../memory/allocator.js';
import type { LogicalType } from '../types/logical-type.js';
import { isNumberLike } from '../types/representation.js';
import type { Batch } from '../vector/batch.js';
import { gather, gatherFlat } from '../vector/gather.js';
import { valuesOf } from '../vector/read.js';
import { sizeOfVector } from '../vector/size.js';
import type { Chunk, Vector } from '../vector/vector.js';
import type { BlockTarget } from './file/block.js';
import type { GroupStore } from './file/group-store.js';
import { writeSegment, type WrittenSegment } from './file/segment-codec.js';
import { chunkSize, GroupBuilder } from './group-builder.js';
import { type PackedVector, packVector, type VectorStatistics } from './pack.js';
import { ROW_GROUP_BYTES, ROW_GROUP_SIZE, RowGroup, TAIL_SIZE } from './row-group.js';
import { PackedSegment, packSegment } from './segment.js';

/** Each run of consecutive rows ends in a group that is not full, and fewer runs share the work less evenly. */
const RUNS_PER_THREAD = 8;

/** The end of a run with fewer rows than this waits to be joined with its neighbours. */
const SMALLEST_GROUP = ROW_GROUP_SIZE / 4;

/** A row group as plain data: each column in memory or in the file. */
interface FinishedGroup {
  readonly count: number;
  readonly columns: readonly (
    PackedVector | { readonly written: WrittenSegment; readonly statistics: VectorStatistics }
  )[];
}

interface Piece {
  readonly position: number;
  readonly rows: FinishedGroup | Chunk;
}

interface Destination {
  readonly types: readonly LogicalType[];
  readonly target: BlockTarget | undefined;
  /** One element, shared by the threads: the kibibytes of groups that may still stay in memory. */
  readonly room: Int32Array;
}

/** So many bytes of a load stay in memory, and the rest go to the store. With none, they are an error. */
export interface LoadingPlace {
  readonly room: number;
  readonly store: GroupStore | undefined;
}

/** Packs one thread's rows into groups as they arrive, and writes those that memory has no room for. */
class Loader implements Sink<Piece[]> {
  #pieces: Piece[] = [];
  #position = 0;
  readonly #builder: GroupBuilder;

  constructor(readonly destination: Destination) {
    this.#builder = new GroupBuilder(destination.types, (rows) => this.#add(finish(rows, destination)));
  }

  consume(batch: Batch, position: number): void {
    if (position > this.#position + 1) this.#endRun();
    this.#position = position;
    const { count, rows } = batch;
    this.#builder.add({ count, vectors: batch.vectors.map((vector, column) => copyRows(vector, rows[column], count)) });
  }

  export(): Piece[] {
    this.#endRun();
    return this.#pieces;
  }

  *absorb(pieces: Piece[]): Task<void> {
    this.#pieces = this.#pieces.concat(pieces);
  }

  #endRun(): void {
    const rest = this.#builder.rest();
    if (rest) this.#add(rest.count >= SMALLEST_GROUP ? finish(rest, this.destination) : rest);
  }

  #add(rows: Piece['rows']): void {
    this.#pieces.push({ position: this.#position, rows });
  }
}

/** Numbers are stored without a dictionary, and leaving it at once saves a pass. */
function copyRows(vector: Vector, rows: Int32Array, count: number): Vector {
  return (isNumberLike(vector.type) ? gatherFlat : gather)(vector, rows, count, heap);
}

const loader = definePart('load', (destination: Destination) => new Loader(destination));

function finish({ count, vectors }: Chunk, { target, room }: Destination): FinishedGroup {
  const stays = Atomics.load(room, 0) > 0;
  const columns = vectors.map((source) => {
    const packed = packVector(source, stays ? shared : heap);
    if (!stays) return { written: writeSegment(target ?? noRoom(), packed.vector), statistics: packed.statistics };
    Atomics.sub(room, 0, Math.ceil(sizeOfVector(packed.vector) / 1024));
    return packed;
  });
  return { count, columns };
}

function noRoom(): never {
  throw new SmewError(
    'OutOfMemory',
    'The tables in memory have used their share of memory_limit, and no temporary file can be made. Raise it, or set temp_directory',
  );
}

/**
 * A flow's rows as row groups, in order. Groups go to the store as they come, so that a load of any size takes little
 * memory. The commit of a load into a database's own file must then be a checkpoint.
 */
export function* loadGroups(
  flow: Flow,
  scope: Scope,
  types: readonly LogicalType[],
  place: LoadingPlace,
): Task<RowGroup[]> {
  const { store } = place;
  const room = new Int32Array(sharedBuffer(4)).fill(Math.max(0, Math.min(place.room / 1024, 2 ** 31 - 1)));
  const loan = store?.blocks.borrow();
  try {
    const runs = RUNS_PER_THREAD * scope.placement.threads;
    const pieces = (yield* drain(flow, loader({ types, target: loan?.target, room }), scope, runs)).export();
    const groups: RowGroup[] = [];
    const builder = new GroupBuilder(types, (rows) => groups.push(groupOf(rows)));
    const endSmallRuns = (): void => {
      const rest = builder.rest();
      if (rest) groups.push(groupOf(rest));
    };
    for (const { rows } of pieces.sort((a, b) => a.position - b.position)) {
      if ('vectors' in rows) {
        builder.add(rows);
        continue;
      }
      endSmallRuns();
      const segments = rows.columns.map((column, i) => {
        if ('vector' in column) return new PackedSegment(types[i], rows.count, column.statistics, column.vector);
        loan?.keep(column.written.block);
        return required(store, 'The file of a block').segment(types[i], rows.count, column.statistics, column.written);
      });
      groups.push(new RowGroup(rows.count, segments));
    }
    endSmallRuns();
    return groups;
  } finally {
    loan?.end();
  }
}

/** The rows of a chunk as groups in memory. */
export function groupsOf(types: readonly LogicalType[], chunk: Chunk): RowGroup[] {
  const groups: RowGroup[] = [];
  const builder = new GroupBuilder(types, (rows) => groups.push(groupOf(rows)));
  builder.add(chunk);
  const rest = builder.rest();
  return rest ? [...groups, groupOf(rest)] : groups;
}

/** A few small rows stay as plain values, so that a small insert packs nothing. */
function groupOf(rows: Chunk): RowGroup {
  const { count, vectors } = rows;
  if (count > TAIL_SIZE || chunkSize(rows) > count * (ROW_GROUP_BYTES / TAIL_SIZE))
    return new RowGroup(count, vectors.map(packSegment));
  return RowGroup.ofValues(
    vectors.map(({ type }) => type),
    vectors.map((vector) => valuesOf(vector)),
    count,
  );
}
