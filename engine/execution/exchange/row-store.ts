import { heap } from '../../memory/allocator.js';
import type { Arena } from '../../memory/arena.js';
import type { Column } from '../../plan/expression.js';
import { isNumberLike } from '../../types/representation.js';
import { type Batch, copyBatch, RowPicker } from '../../vector/batch.js';
import { byteVectorOf } from '../../vector/build.js';
import { concatChunks, rowCountOf } from '../../vector/concat.js';
import { gather, gatherFlat } from '../../vector/gather.js';
import { sizeOfChunk } from '../../vector/size.js';
import { sliceChunk } from '../../vector/slice.js';
import { textCoder } from '../../vector/text-dictionary.js';
import type { Vector } from '../../vector/vector.js';
import { definePart, instantiate, type Recipe, type Sink } from '../runtime/parts.js';
import type { Task, Thread } from '../runtime/thread.js';
import { encodeChunk } from './chunk-codec.js';
import { Dealer, type Router } from './router.js';
import { type Block, type Piece, PIECE_ROWS, type StoredRows } from './stored-rows.js';

export interface StoreData {
  readonly columns: readonly Column[];
  /** Without one, there is a single partition. */
  readonly router?: Recipe<Router>;
  /** The bytes that the operator which will read the rows needs for each, beside its values. */
  readonly rowOverhead: number;
  /** The weight that one thread may hold in memory. */
  readonly allowance: number;
}

/** Chunks smaller than this on average are joined before they are sent, since each costs the same to send. */
const SMALL_CHUNK = 2048;

/** Keeps a copy of every row, in partitions. Past its allowance, it moves them to a temporary file. */
export class RowStore implements Sink<StoredRows> {
  readonly #data: StoreData;
  readonly #thread: Thread;
  readonly #arena: Arena;
  readonly #dealer: Dealer | undefined;
  readonly #picker: RowPicker;
  readonly #withDictionaries = textCoder();
  readonly #absorbed: StoredRows[] = [];
  readonly #pieces: Piece[] = [];
  #blocks: Block[] = [];
  #count = 0;
  #weight = 0;
  #spilledWeight = 0;

  constructor(data: StoreData, thread: Thread) {
    this.#data = data;
    this.#thread = thread;
    this.#arena = thread.holdings.newArena();
    this.#dealer = data.router && new Dealer(instantiate(data.router, thread), thread.allocator);
    this.#picker = new RowPicker(thread.allocator);
  }

  consume(input: Batch, position: number): void {
    const batch = this.#withDictionaries(input);
    const block = this.#dealer
      ? this.#deal(this.#dealer, batch, position)
      : { position, chunk: copyBatch(batch, this.#arena) };
    this.#blocks.push(block);
    this.#count += batch.count;
    this.#weight += sizeOfChunk(block.chunk) + batch.count * this.#data.rowOverhead;
    if (this.#weight - this.#spilledWeight > this.#data.allowance) this.#spill();
  }

  #deal(dealer: Dealer, batch: Batch, position: number): Block {
    const { order, starts } = dealer.deal(batch, this.#arena);
    const { count, vectors, rows } = this.#picker.pick(batch, order, batch.count);
    return {
      position,
      starts,
      chunk: { count, vectors: vectors.map((vector, i) => this.#copy(vector, rows[i], count)) },
    };
  }

  /** A partition gets few of a batch's rows, too few for a large dictionary, and may be read by any thread. */
  #copy(vector: Vector, rows: Int32Array, count: number): Vector {
    const keepsDictionary = vector.encoding === 'dictionary' && vector.entries.length <= count / 8;
    const copy = (keepsDictionary ? gather : gatherFlat)(vector, rows, count, this.#arena);
    if (copy.encoding !== 'boxed' || !this.#thread.isShared || isNumberLike(copy.type)) return copy;
    return byteVectorOf(copy.type, copy.values, count, this.#arena);
  }

  #spill(): void {
    for (let partition = 0; partition < (this.#dealer?.partitionCount ?? 1); partition++) {
      let slices: Block[] = [];
      let rows = 0;
      for (const { position, chunk, starts } of this.#blocks) {
        const slice = starts ? sliceChunk(chunk, starts[partition], starts[partition + 1]) : chunk;
        if (slice.count > 0) slices.push({ position, chunk: slice });
        if ((rows += slice.count) < PIECE_ROWS) continue;
        this.#write(partition, slices);
        slices = [];
        rows = 0;
      }
      if (rows > 0) this.#write(partition, slices);
    }
    this.#blocks = [];
    this.#arena.release();
    this.#spilledWeight = this.#weight;
  }

  #write(partition: number, slices: readonly Block[]): void {
    const runs: number[] = [];
    for (const { position, chunk } of slices) {
      if (runs.at(-2) === position) runs[runs.length - 1] += chunk.count;
      else runs.push(position, chunk.count);
    }
    const whole = concatChunks(
      this.#data.columns,
      slices.map(({ chunk }) => chunk),
      heap,
    );
    const extent = this.#thread.holdings.file().append(encodeChunk(whole));
    this.#pieces.push({ partition, extent, runs: Int32Array.from(runs) });
  }

  /** Once some rows have been spilled, all are, to leave the memory to whatever reads them. */
  export(): StoredRows {
    if (this.#pieces.length > 0) this.#spill();
    const own: StoredRows = {
      columns: this.#data.columns,
      partitionCount: this.#dealer?.partitionCount ?? 1,
      count: this.#count,
      weight: this.#weight,
      blocks: this.#dealer || this.#thread.index === 0 ? this.#blocks : this.#joinSmallBlocks(),
      pieces: this.#pieces,
    };
    return this.#absorbed.reduce(combineRows, own);
  }

  #joinSmallBlocks(): Block[] {
    const byPosition = new Map<number, Block[]>();
    for (const block of this.#blocks) {
      const blocks = byPosition.get(block.position);
      if (blocks) blocks.push(block);
      else byPosition.set(block.position, [block]);
    }
    return [...byPosition].flatMap(([position, blocks]) => {
      const chunks = blocks.map(({ chunk }) => chunk);
      if (chunks.length === 1 || rowCountOf(chunks) >= SMALL_CHUNK * chunks.length) return blocks;
      return { position, chunk: concatChunks(this.#data.columns, chunks, this.#arena) };
    });
  }

  *absorb(rows: StoredRows): Task<void> {
    this.#absorbed.push(rows);
  }
}

export function combineRows(a: StoredRows, b: StoredRows): StoredRows {
  return {
    ...a,
    count: a.count + b.count,
    weight: a.weight + b.weight,
    blocks: a.blocks.concat(b.blocks),
    pieces: a.pieces.concat(b.pieces),
  };
}

export const rowStore = definePart('rowStore', (data: StoreData, thread) => new RowStore(data, thread));
