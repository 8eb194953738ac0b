import type { Column } from '../plan/expression.js';
import { concatChunks, rowCountOf } from '../vector/concat.js';
import { sizeOfChunk } from '../vector/size.js';
import type { Chunk, Vector } from '../vector/vector.js';
import { drain } from './drain.js';
import { WORKING_SHARE } from './exchange/exchange.js';
import { rowStore } from './exchange/row-store.js';
import type { SpilledRows } from './exchange/stored-rows.js';
import type { Flow } from './flow.js';
import { pickedBy } from './operators/project.js';
import { definePart, instantiate, type Job } from './runtime/parts.js';
import { isWorthSharing, runJob } from './runtime/scheduler.js';
import type { Scope } from './runtime/scope.js';
import type { Task } from './runtime/thread.js';

/**
 * All of a flow's rows, in order, in the scope's memory. Given the bytes that their user will need for each row beside
 * its values, rows that would not fit are spilled.
 */
export function collect(flow: Flow, scope: Scope): Task<Chunk[]>;
export function collect(flow: Flow, scope: Scope, rowOverhead: number | undefined): Task<Chunk[] | SpilledRows>;
export function* collect(flow: Flow, scope: Scope, rowOverhead?: number): Task<Chunk[] | SpilledRows> {
  const allowance = rowOverhead === undefined ? Infinity : scope.allowance(WORKING_SHARE);
  const { chunks, rest } = atRest(flow);
  const weight = chunks?.reduce((sum, chunk) => sum + sizeOfChunk(chunk) + chunk.count * (rowOverhead ?? 0), 0);
  if (chunks && (weight ?? 0) <= allowance * scope.placement.threads) return chunks;
  const sink = rowStore({ columns: flow.columns, rowOverhead: rowOverhead ?? 0, allowance });
  const rows = (yield* drain(rest, sink, scope)).export();
  if (rows.pieces.length > 0) return rows as SpilledRows;
  return rows.blocks.toSorted((a, b) => a.position - b.position).map((block) => block.chunk);
}

/** The flow's chunks, if they are in memory as they are wanted. Looking starts its scan, so `rest` replaces it. */
function atRest(flow: Flow): { chunks?: Chunk[]; rest: Flow } {
  const [segment] = flow.segments;
  const picked = flow.segments.length === 1 ? pickedBy(segment.operators, flow.columns.length) : undefined;
  if (!picked) return { rest: flow };
  const scan = segment.scan();
  const rest = { ...flow, segments: [{ ...segment, scan: () => scan }] };
  const isWhole = ({ count, vectors, rows }: Chunk): boolean =>
    !rows && vectors.every(({ length }) => length === count);
  if (scan.kind !== 'stored' || !scan.chunks.every(isWhole)) return { rest };
  const chunks = scan.chunks.filter(({ count }) => count > 0);
  return {
    rest,
    chunks: chunks.map(({ count, vectors }) => ({ count, vectors: picked.map((column) => vectors[column]) })),
  };
}

export interface Materialization {
  /** As for `collect`. */
  readonly rowOverhead?: number;
  /** Each vector gets a NULL after its last row, at the position `count`. */
  readonly nullRow?: boolean;
}

/** All of a flow's rows as one chunk. */
export function materialize(flow: Flow, scope: Scope, how?: Omit<Materialization, 'rowOverhead'>): Task<Chunk>;
export function materialize(flow: Flow, scope: Scope, how: Materialization): Task<Chunk | SpilledRows>;
export function* materialize(
  flow: Flow,
  scope: Scope,
  { rowOverhead, nullRow = false }: Materialization = {},
): Task<Chunk | SpilledRows> {
  const collecting = scope.child();
  const chunks = yield* collect(flow, collecting, rowOverhead);
  if (!Array.isArray(chunks)) return chunks;
  const whole = yield* joinChunks({ columns: flow.columns, chunks, nullRow }, scope);
  // A lone chunk is not copied, and its dictionaries are shared.
  if (chunks.length > 1) collecting.release();
  return whole;
}

interface JoiningData {
  readonly columns: readonly Column[];
  readonly chunks: readonly Chunk[];
  readonly nullRow: boolean;
}

/** A morsel is a column. */
const joining = definePart(
  'joinChunks',
  ({ columns, chunks, nullRow }: JoiningData, thread): Job<[number, Vector][]> => {
    const done: [number, Vector][] = [];
    return {
      *run(column) {
        const parts = chunks.map(({ count, vectors }) => ({ count, vectors: [vectors[column]] }));
        done.push([column, concatChunks([columns[column]], parts, thread.allocator, nullRow).vectors[0]]);
        yield;
      },
      export: () => done,
    };
  },
);

/** Copying a value is this much of a row's work. */
const COPYING_WORK = 1 / 32;

function* joinChunks(data: JoiningData, scope: Scope): Task<Chunk> {
  const { columns, chunks, nullRow } = data;
  const count = rowCountOf(chunks);
  if (chunks.length < 2 || count < scope.thread.tuning.parallelRows)
    return concatChunks(columns, chunks, scope.thread.allocator, nullRow);
  const recipe = joining(data);
  const job = instantiate(recipe, scope.thread);
  const isShared = isWorthSharing(data, count * columns.length * COPYING_WORK, scope);
  const done = [...(yield* runJob(job, isShared ? recipe : undefined, columns.length, scope)), job.export()].flat();
  return { count, vectors: done.sort((a, b) => a[0] - b[0]).map(([, vector]) => vector) };
}
