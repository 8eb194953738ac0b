import { Projection } from '../../compile/projection.js';
import { newColumn } from '../../plan/build.js';
import type { AggregateCall, Column } from '../../plan/expression.js';
import { INTEGER } from '../../types/logical-type.js';
import { type Batch, batchesOf, batchOf, copyBatch, pickColumns } from '../../vector/batch.js';
import { gatherArray } from '../../vector/gather.js';
import { FIRST_ROW, SEQUENCE } from '../../vector/rows.js';
import { type Chunk, numberVector, type NumberVector, type Vector } from '../../vector/vector.js';
import { heap } from '../../memory/allocator.js';
import { concatChunks } from '../../vector/concat.js';
import { KeySet } from '../keys/key-set.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { sortRows } from '../sort/sort-rows.js';
import { type Accumulator, type AccumulatorMaker, type GroupPairs, type Setting } from './accumulator.js';

/**
 * An aggregate with DISTINCT or ORDER BY. It keeps rows (the arguments, the sort keys and the group), dropping repeats
 * as they come, and only at the end sorts them and gives them to the plain aggregate.
 */
export class DeferredAccumulator implements Accumulator<Chunk> {
  readonly #call: AggregateCall;
  readonly #setting: Setting;
  readonly #makePlain: AccumulatorMaker;
  readonly #projection: Projection;
  /** The group comes last, and only if there are groups. */
  readonly #columns: Column[];
  readonly #distinct: KeySet | undefined;
  readonly #chunks: Chunk[] = [];

  constructor(call: AggregateCall, setting: Setting, makePlain: AccumulatorMaker) {
    this.#call = call;
    this.#setting = setting;
    this.#makePlain = makePlain;
    const expressions = [...call.arguments, ...(call.orderBy ?? []).map((key) => key.expression)];
    this.#projection = new Projection(expressions, setting.layout, setting.thread);
    this.#columns = expressions.map(({ type }) => newColumn('argument', type));
    if (setting.grouped) this.#columns.push(newColumn('group', INTEGER));
    this.#distinct = call.distinct
      ? new KeySet(
          this.#columns.map((column) => column.type),
          setting.thread,
        )
      : undefined;
  }

  update(batch: Batch, groups: Int32Array): void {
    this.#keep(this.#projection.project(batch), groups);
  }

  #keep(values: Batch, groups: Int32Array): void {
    const { count, vectors, rows } = values;
    const batch = this.#setting.grouped
      ? batchOf(count, [...vectors, numberVector(INTEGER, count, groups)], [...rows, SEQUENCE])
      : values;
    if (this.#distinct) this.#distinct.add(batch);
    else this.#chunks.push(copyBatch(batch, this.#setting.thread.allocator));
  }

  export(): Chunk {
    if (this.#distinct) return { count: this.#distinct.size, vectors: this.#distinct.vectors() };
    return concatChunks(this.#columns, this.#chunks, this.#setting.thread.allocator);
  }

  /** Its groups are never partitioned, so it is given all of them, in order. */
  *absorb(partial: Chunk, { ours: groups }: GroupPairs): Task<void> {
    const values = this.#columns.slice(0, this.#setting.grouped ? -1 : undefined).map((_, position) => position);
    for (const [batch] of batchesOf(partial, this.#setting.thread.tuning.batchSize)) {
      this.#keep(
        pickColumns(batch, values),
        this.#groupsOf(batch)
          .subarray(0, batch.count)
          .map((group) => groups[group]),
      );
      yield;
    }
  }

  #groupsOf({ count, vectors, rows }: Batch): Int32Array {
    if (!this.#setting.grouped) return FIRST_ROW;
    const last = vectors.length - 1;
    return new Int32Array(gatherArray((vectors[last] as NumberVector).values, rows[last], count, heap));
  }

  *finish(groupCount: number, scope: Scope): Task<Vector[]> {
    const { count, vectors } = this.export();
    const argumentCount = this.#call.arguments.length;
    const keys = (this.#call.orderBy ?? []).map((key, i) => ({ ...key, vector: vectors[argumentCount + i] }));
    const rows = keys.length > 0 ? yield* sortRows(keys, count, scope) : undefined;
    const call = {
      column: this.#call.column,
      function: this.#call.function,
      arguments: this.#columns.slice(0, argumentCount),
    };
    const plain = this.#makePlain(call, { ...this.#setting, layout: this.#columns });
    for (const [batch] of batchesOf({ count, vectors, rows }, scope.thread.tuning.batchSize)) {
      plain.update(batch, this.#groupsOf(batch), groupCount);
      yield;
    }
    return yield* plain.finish(groupCount, scope);
  }
}
