import { Selection } from '../../compile/selection.js';
import { Scratch } from '../../memory/scratch.js';
import type { Expression } from '../../plan/expression.js';
import { type Batch, composeRows } from '../../vector/batch.js';
import type { Vector } from '../../vector/vector.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import type { Accumulator, GroupPairs, Setting } from './accumulator.js';

/** An aggregate with FILTER: passes on the rows that satisfy the condition. */
export class FilteredAccumulator implements Accumulator {
  readonly #inner: Accumulator;
  readonly #selection: Selection;
  readonly #groups: Scratch<Int32Array>;

  constructor(condition: Expression, inner: Accumulator, { layout, thread }: Setting) {
    this.#inner = inner;
    this.#selection = new Selection(condition, layout, thread);
    this.#groups = new Scratch(Int32Array, thread.allocator);
  }

  update(batch: Batch, groups: Int32Array, groupCount: number): void {
    const kept = this.#selection.filter(batch);
    if (kept.count === 0) return;
    this.#inner.update(
      kept,
      composeRows(groups, this.#selection.positions(), kept.count, this.#groups.take(kept.count)),
      groupCount,
    );
  }

  export(groupCount: number): unknown {
    return this.#inner.export(groupCount);
  }

  absorb(partial: unknown, groups: GroupPairs, groupCount: number): Task<void> {
    return this.#inner.absorb(partial, groups, groupCount);
  }

  finish(groupCount: number, scope: Scope): Task<Vector[]> {
    return this.#inner.finish(groupCount, scope);
  }
}
