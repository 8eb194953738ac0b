import type { AggregateCall, Column } from '../../plan/expression.js';
import type { Batch } from '../../vector/batch.js';
import type { Vector } from '../../vector/vector.js';
import type { Scope } from '../runtime/scope.js';
import type { Task, Thread } from '../runtime/thread.js';

/** The group `theirs[i]` of another state is `ours[i]` in this one. */
export interface GroupPairs {
  readonly theirs: Int32Array;
  readonly ours: Int32Array;
}

/** The running state of one or more aggregates, for every group. Groups are numbered from 0. */
export interface Accumulator<Partial = unknown> {
  /** Row `i` belongs to group `groups[i]`, of `groupCount` so far. */
  update(batch: Batch, groups: Int32Array, groupCount: number): void;
  export(groupCount: number): Partial;
  /** Adds some groups of another thread's state. */
  absorb(partial: Partial, groups: GroupPairs, groupCount: number): Task<void>;
  /** A vector for each of its aggregates. */
  finish(groupCount: number, scope: Scope): Task<Vector[]>;
}

/** What an accumulator is made for. */
export interface Setting {
  readonly layout: readonly Column[];
  /** False when there is only ever group 0. */
  readonly grouped: boolean;
  readonly thread: Thread;
}

export type AccumulatorMaker = (call: AggregateCall, setting: Setting) => Accumulator;
