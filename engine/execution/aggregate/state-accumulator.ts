import { aggregatorLoop, type AggregatorTarget } from '../../compile/aggregator-loop.js';
import type { FusedLoop } from '../../compile/fused-loop.js';
import { implementAggregate } from '../../functions/implement.js';
import type { AggregateCall } from '../../plan/expression.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { valueArray } from '../../vector/read.js';
import { FIRST_ROW } from '../../vector/rows.js';
import type { Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import type { Accumulator, GroupPairs, Setting } from './accumulator.js';

const GROUPS_BETWEEN_PAUSES = 4096;

/** Any aggregate, through its `Aggregator`, with a state for each group. */
export class StateAccumulator implements Accumulator<unknown[]> {
  readonly #call: AggregateCall;
  readonly #setting: Setting;
  readonly #target: AggregatorTarget;
  readonly #loop: FusedLoop<void>;

  constructor(call: AggregateCall, setting: Setting) {
    this.#call = call;
    this.#setting = setting;
    this.#target = { aggregator: implementAggregate(call.function), states: [], groups: FIRST_ROW };
    this.#loop = aggregatorLoop(call.function, call.arguments, setting.layout, this.#target);
  }

  #states(groupCount: number): unknown[] {
    const { aggregator, states } = this.#target;
    while (states.length < groupCount) states.push(aggregator.start());
    return states;
  }

  update(batch: Batch, groups: Int32Array, groupCount: number): void {
    this.#states(groupCount);
    this.#target.groups = groups;
    this.#loop.run(batch);
  }

  export(groupCount: number): unknown[] {
    return this.#states(groupCount);
  }

  *absorb(partial: unknown[], { theirs, ours }: GroupPairs, groupCount: number): Task<void> {
    const states = this.#states(groupCount);
    for (let i = 0; i < ours.length; i++) {
      states[ours[i]] = this.#target.aggregator.merge(states[ours[i]], partial[theirs[i]]);
      if (i % GROUPS_BETWEEN_PAUSES === 0) yield;
    }
  }

  *finish(groupCount: number): Task<Vector[]> {
    const states = this.#states(groupCount);
    const values = valueArray(groupCount);
    for (let group = 0; group < groupCount; group++) {
      values[group] = this.#target.aggregator.finish(states[group]);
      states[group] = undefined;
      if (group % GROUPS_BETWEEN_PAUSES === 0) yield;
    }
    return [vectorOf(this.#call.column.type, values, this.#setting.thread.allocator)];
  }
}
