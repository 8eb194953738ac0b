import type { AggregateCall, Column } from '../../plan/expression.js';
import type { LogicalType } from '../../types/logical-type.js';
import { type Batch, batchesOf } from '../../vector/batch.js';
import { consecutiveRows, FIRST_ROW } from '../../vector/rows.js';
import type { Chunk, Vector } from '../../vector/vector.js';
import { KeySet } from '../keys/key-set.js';
import type { Scope } from '../runtime/scope.js';
import type { Task, Thread } from '../runtime/thread.js';
import { type Accumulator, type Setting } from './accumulator.js';
import { DeferredAccumulator } from './deferred-accumulator.js';
import { FilteredAccumulator } from './filtered-accumulator.js';
import { RankingAccumulator, ranksNumbers } from './ranking-accumulator.js';
import { fitsRegisters, RegisterAccumulator } from './register-accumulator.js';
import { StateAccumulator } from './state-accumulator.js';
import { isTextExtreme, TextExtremeAccumulator } from './text-extreme-accumulator.js';

export interface PartialGrouping {
  readonly keys: Chunk;
  readonly states: readonly unknown[];
}

/** Whether the aggregate's state is its rows, which cannot be handed out by group. */
export function keepsRows(call: AggregateCall): boolean {
  return isDeferred(call) || ranksNumbers(call);
}

function isDeferred(call: AggregateCall): boolean {
  return (call.distinct === true && call.arguments.length > 0) || (call.orderBy?.length ?? 0) > 0;
}

function accumulatorFor(call: AggregateCall, setting: Setting): Accumulator {
  if (call.filter)
    return new FilteredAccumulator(call.filter, accumulatorFor({ ...call, filter: undefined }, setting), setting);
  if (isDeferred(call)) return new DeferredAccumulator(call, setting, accumulatorFor);
  if (ranksNumbers(call)) return new RankingAccumulator(call, setting);
  if (isTextExtreme(call)) return new TextExtremeAccumulator(call, setting);
  return fitsRegisters(call) ? new RegisterAccumulator([call], setting) : new StateAccumulator(call, setting);
}

/** The groups of one set of keys, with their aggregates. With no keys there is exactly one group. */
export class Grouping {
  readonly #keys: KeySet | undefined;
  readonly #thread: Thread;
  readonly #calls: readonly AggregateCall[];
  readonly #accumulators: Accumulator[];
  /** The calls in the order in which the accumulators give their results. */
  readonly #resultOrder: AggregateCall[];

  constructor(
    keyTypes: readonly LogicalType[],
    calls: readonly AggregateCall[],
    layout: readonly Column[],
    thread: Thread,
  ) {
    this.#keys = keyTypes.length > 0 ? new KeySet(keyTypes, thread) : undefined;
    this.#thread = thread;
    this.#calls = calls;
    const setting = { layout, grouped: keyTypes.length > 0, thread };
    const fused = calls.filter((call) => fitsRegisters(call) && !call.filter && !isDeferred(call));
    const others = calls.filter((call) => !fused.includes(call));
    this.#accumulators = others.map((call) => accumulatorFor(call, setting));
    if (fused.length > 0) this.#accumulators.push(new RegisterAccumulator(fused, setting));
    this.#resultOrder = [...others, ...fused];
  }

  get groupCount(): number {
    return this.#keys?.size ?? 1;
  }

  /** Whether a look-up is likely to miss the cache once the groups are many. */
  get isHashed(): boolean {
    return this.#keys?.isHashed ?? false;
  }

  /** Says that about so many groups are coming. */
  expect(count: number): void {
    this.#keys?.expect(count);
  }

  update(keys: Batch, batch: Batch): void {
    const groups = this.#keys?.add(keys) ?? FIRST_ROW;
    for (const accumulator of this.#accumulators) accumulator.update(batch, groups, this.groupCount);
  }

  export(): PartialGrouping {
    const count = this.groupCount;
    return {
      keys: { count, vectors: this.#keys?.vectors() ?? [] },
      states: this.#accumulators.map((each) => each.export(count)),
    };
  }

  /** Adds another thread's groups: all of them, or those that are listed. */
  *absorb({ keys, states }: PartialGrouping, listed?: Int32Array): Task<void> {
    const { allocator } = this.#thread;
    const count = listed?.length ?? keys.count;
    const theirs = listed ?? consecutiveRows(0, count, allocator);
    const ours = allocator.allocate(Int32Array, count);
    if (this.#keys) {
      for (const [batch, start] of batchesOf(
        { count, vectors: keys.vectors, rows: listed },
        this.#thread.tuning.batchSize,
      )) {
        ours.set(this.#keys.add(batch).subarray(0, batch.count), start);
        yield;
      }
    }
    for (const [i, accumulator] of this.#accumulators.entries())
      yield* accumulator.absorb(states[i], { theirs, ours }, this.groupCount);
  }

  *finish(scope: Scope): Task<{ count: number; keys: Vector[]; results: Vector[] }> {
    const count = this.groupCount;
    const results: Vector[] = [];
    for (const accumulator of this.#accumulators) results.push(...(yield* accumulator.finish(count, scope)));
    return {
      count,
      keys: this.#keys?.vectors() ?? [],
      results: this.#calls.map((call) => results[this.#resultOrder.indexOf(call)]),
    };
  }
}
