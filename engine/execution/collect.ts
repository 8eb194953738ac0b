import type { Allocator } from '../memory/allocator.js';
import type { Column } from '../plan/expression.js';
import { type Batch, copyBatch } from '../vector/batch.js';
import { concatVectors, nullLike } from '../vector/concat.js';
import type { Chunk } from '../vector/vector.js';
import { drain } from './drain.js';
import type { Flow } from './flow.js';
import { definePart, type Sink } from './runtime/parts.js';
import type { Scope } from './runtime/scope.js';
import type { Task } from './runtime/thread.js';

interface Piece {
  readonly position: number;
  readonly chunk: Chunk;
}

/** Chunks smaller than this on average are joined before they are sent, since each costs the same to send. */
const SMALL_CHUNK = 2048;

/** Keeps a copy of every row. */
class Collector implements Sink<Piece[]> {
  #pieces: Piece[] = [];
  readonly #allocator: Allocator;

  constructor(allocator: Allocator) {
    this.#allocator = allocator;
  }

  consume(batch: Batch, position: number): void {
    this.#pieces.push({ position, chunk: copyBatch(batch, this.#allocator) });
  }

  export(): Piece[] {
    const byPosition = new Map<number, Chunk[]>();
    for (const { position, chunk } of this.#pieces) {
      const chunks = byPosition.get(position) ?? [];
      chunks.push(chunk);
      byPosition.set(position, chunks);
    }
    return [...byPosition].flatMap(([position, chunks]) => {
      const areSmall = chunks.length > 1 && rowCountOf(chunks) < SMALL_CHUNK * chunks.length;
      return (areSmall ? [concatChunks(chunks[0].vectors, chunks, this.#allocator)] : chunks).map((chunk) => ({
        position,
        chunk,
      }));
    });
  }

  *absorb(pieces: Piece[]): Task<void> {
    this.#pieces = this.#pieces.concat(pieces);
  }

  chunks(): Chunk[] {
    return this.#pieces.sort((a, b) => a.position - b.position).map((piece) => piece.chunk);
  }
}

const collector = definePart('collect', (_: undefined, thread) => new Collector(thread.allocator));

/** All of a flow's rows, in order, in the scope's memory. */
export function* collect(flow: Flow, scope: Scope): Task<Chunk[]> {
  return (yield* drain(flow, collector(undefined), scope)).chunks();
}

export function rowCountOf(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.count, 0);
}

/** The chunks as one. With `nullRow`, each vector has a NULL after its last row, at the position `count`. */
export function concatChunks(
  columns: readonly Pick<Column, 'type'>[],
  chunks: readonly Chunk[],
  allocator: Allocator,
  nullRow = false,
): Chunk {
  if (chunks.length === 1 && !nullRow) return chunks[0];
  const vectors = columns.map(({ type }, column) => {
    const parts = chunks.map((chunk) => chunk.vectors[column]);
    return concatVectors(type, nullRow ? [...parts, nullLike(type, parts[0])] : parts, allocator);
  });
  return { count: rowCountOf(chunks), vectors };
}

/** All of a flow's rows as one chunk. */
export function* materialize(flow: Flow, scope: Scope, nullRow = false): Task<Chunk> {
  return concatChunks(flow.columns, yield* collect(flow, scope), scope.thread.allocator, nullRow);
}
