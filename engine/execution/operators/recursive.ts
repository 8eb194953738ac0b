import { heap } from '../../memory/allocator.js';
import type { Plan, RecursivePlan } from '../../plan/plan.js';
import { expressionsOf } from '../../plan/node-parts.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { nodesOf } from '../../plan/walk-plan.js';
import type { Value } from '../../types/value.js';
import { type Batch, pickColumns, RowPicker, wholeBatch } from '../../vector/batch.js';
import { chunkOf } from '../../vector/build.js';
import { chunkRows } from '../../vector/read.js';
import type { Chunk } from '../../vector/vector.js';
import { Detacher } from '../output/detach.js';
import { type Context, type Demand, type Flow, scanFlow } from '../flow.js';
import { KeySet } from '../keys/key-set.js';
import type { Task } from '../runtime/thread.js';
import { collect } from '../collect.js';
import { openWhole, withCte } from './cte.js';

const PAUSE: Chunk = { count: 0, vectors: [] };

/** The rounds are run as their rows are asked for, so a LIMIT ends an endless recursion. */
export function* openRecursive(plan: RecursivePlan, _: Demand, context: Context): Task<Flow> {
  function* read(): Generator<Chunk> {
    for (const chunk of new Recursion(plan, context).run()) yield chunk ?? PAUSE;
  }
  return scanFlow(plan.columns, () => ({ kind: 'local', morselCount: 1, read }));
}

class Recursion {
  readonly #plan: RecursivePlan;
  readonly #context: Context;
  readonly #seen: KeySet | undefined;
  readonly #readsRecurring: boolean;
  readonly #detacher = new Detacher();
  readonly #picker = new RowPicker(heap);
  /** With USING KEY, the latest row of each key. */
  readonly #latest: Value[][] = [];
  readonly #all: Chunk[] = [];
  readonly #invariants = new Map<Plan, { result: unknown } | undefined>();

  constructor(plan: RecursivePlan, context: Context) {
    this.#plan = plan;
    this.#context = context;
    const keys = plan.key?.map((position) => plan.columns[position]) ?? (plan.distinct ? plan.columns : undefined);
    this.#seen =
      keys &&
      new KeySet(
        keys.map((column) => column.type),
        context.scope.thread,
      );
    this.#readsRecurring = nodesOf(plan.step).some(
      (node) => node.kind === 'cteScan' && node.cte === plan.cte && node.recurring,
    );
  }

  *run(): Generator<Chunk | undefined> {
    let working = yield* this.#round(this.#plan.anchor, []);
    while (working.length > 0) {
      if (this.#plan.key) yield;
      else yield* working;
      working = yield* this.#round(this.#plan.step, working);
    }
    if (this.#plan.key) yield* this.#recurring();
  }

  /** Each round has its own memory, and its new rows are copied out of it. */
  *#round(plan: Plan, working: readonly Chunk[]): Task<Chunk[]> {
    const scope = this.#context.scope.child();
    const recurring = this.#readsRecurring ? this.#recurring() : [];
    const context = withCte(
      { ...this.#context, scope, invariant: (node, compute) => this.#invariant(node, compute) },
      this.#plan.cte,
      function* (wantsAll) {
        return wantsAll ? recurring : working;
      },
    );
    try {
      const chunks = (yield* collect(yield* openWhole(plan, context), scope)).map((chunk) =>
        this.#admit(wholeBatch(chunk)),
      );
      return chunks.filter((chunk) => chunk.count > 0);
    } finally {
      scope.release();
    }
  }

  #admit(batch: Batch): Chunk {
    const { key, distinct } = this.#plan;
    if (key && this.#seen)
      return this.#replaceByKey(this.#detacher.detach(batch), this.#seen.add(pickColumns(batch, key)), distinct);
    if (this.#seen) {
      let next = this.#seen.size;
      const ids = this.#seen.add(batch);
      const fresh = new Int32Array(batch.count);
      let count = 0;
      for (let row = 0; row < batch.count; row++) {
        if (ids[row] !== next) continue;
        fresh[count++] = row;
        next++;
      }
      batch = this.#picker.pick(batch, fresh, count);
    }
    const chunk = this.#detacher.detach(batch);
    if (this.#readsRecurring) this.#all.push(chunk);
    return chunk;
  }

  #replaceByKey(chunk: Chunk, ids: Int32Array, distinct: boolean): Chunk {
    const rows = chunkRows(chunk);
    rows.forEach((row, i) => (this.#latest[ids[i]] = row));
    return distinct ? this.#chunkOf(rows.filter((row, i) => this.#latest[ids[i]] === row)) : chunk;
  }

  #recurring(): Chunk[] {
    return this.#plan.key ? [this.#chunkOf(this.#latest)] : [...this.#all];
  }

  #chunkOf(rows: readonly Value[][]): Chunk {
    return chunkOf(
      this.#plan.columns.map((column) => column.type),
      rows,
    );
  }

  #invariant<Result>(plan: Plan, compute: (context: Context) => Task<Result>): Task<Result> | undefined {
    if (!this.#invariants.has(plan)) {
      const varies = (node: Plan): boolean =>
        (node.kind === 'cteScan' && !this.#context.ctes.has(node.cte)) || expressionsOf(node).some(isVolatile);
      this.#invariants.set(plan, nodesOf(plan).some(varies) ? undefined : { result: undefined });
    }
    const kept = this.#invariants.get(plan);
    const context = this.#context;
    function* remember(entry: { result: unknown }): Task<Result> {
      return (entry.result ??= yield* compute(context)) as Result;
    }
    return kept && remember(kept);
  }
}
