// Sending a vector to a worker costs several microseconds even though its memory is shared, and a table has thousands.
// So workers remember the vectors of tables, and a job names them by number.
import { required } from '../../errors/error.js';
import { sizeOfVector } from '../../vector/size.js';
import type { Chunk, Vector } from '../../vector/vector.js';

/** Tells a worker of more vectors. */
export interface IntroductionMessage {
  readonly kind: 'introduce';
  readonly forgetsOthers: boolean;
  readonly vectors: readonly (readonly [id: number, vector: Vector])[];
}

/** A chunk whose vectors are given by number. */
export type NamedChunk = Omit<Chunk, 'vectors'> & { readonly ids: readonly number[] };

/** A remembered vector keeps its memory alive after its table is gone, so a worker remembers only this much. */
const MOST_BYTES = 2 ** 29;

const ids = new WeakMap<Vector, number>();
let lastId = 0;

function idOf(vector: Vector): number {
  if (!ids.has(vector)) ids.set(vector, ++lastId);
  return ids.get(vector) as number;
}

export function nameChunks(chunks: readonly Chunk[]): NamedChunk[] {
  return chunks.map(({ count, rows, vectors }) => ({ count, rows, ids: vectors.map(idOf) }));
}

/** The calling thread's record of the vectors that one worker knows. */
export class Acquaintance {
  readonly #known = new Set<number>();
  #bytes = 0;

  /** What the worker must be told before a job over these chunks, if anything. */
  introduce(chunks: readonly Chunk[]): IntroductionMessage | undefined {
    const all = chunks.flatMap((chunk) => chunk.vectors);
    if (all.every((vector) => this.#known.has(idOf(vector)))) return undefined;
    const forgetsOthers = this.#bytes > MOST_BYTES;
    if (forgetsOthers) {
      this.#known.clear();
      this.#bytes = 0;
    }
    const vectors = all
      .filter((vector) => !this.#known.has(idOf(vector)))
      .map((vector) => [idOf(vector), vector] as const);
    for (const [id, vector] of vectors) {
      this.#known.add(id);
      this.#bytes += sizeOfVector(vector) + 1024;
    }
    return { kind: 'introduce', forgetsOthers, vectors };
  }
}

const remembered = new Map<number, Vector>();

/** On a worker. */
export function remember({ forgetsOthers, vectors }: IntroductionMessage): void {
  if (forgetsOthers) remembered.clear();
  for (const [id, vector] of vectors) remembered.set(id, vector);
}

/** On a worker. */
export function recallChunks(chunks: readonly NamedChunk[]): Chunk[] {
  return chunks.map(({ count, rows, ids: named }) => ({
    count,
    rows,
    vectors: named.map((id) => required(remembered.get(id), 'A remembered vector')),
  }));
}
