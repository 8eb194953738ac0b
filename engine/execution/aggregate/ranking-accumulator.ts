import { Projection } from '../../compile/projection.js';
import { perArrayKind } from '../../compile/specialize.js';
import { required } from '../../errors/error.js';
import { implementAggregate } from '../../functions/implement.js';
import type { AggregateCall } from '../../plan/expression.js';
import { isNumberLike } from '../../types/representation.js';
import type { Value } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { gatherFlat } from '../../vector/gather.js';
import { valueArray, valuesOf } from '../../vector/read.js';
import { FIRST_ROW } from '../../vector/rows.js';
import { pickElements } from '../../vector/staging.js';
import type { FlatVector, NumberArray, NumberVector, Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import type { Accumulator, GroupPairs, Setting } from './accumulator.js';

/** Values with the group of each. */
interface Sample {
  readonly values: FlatVector;
  readonly groups: Int32Array;
}

export function ranksNumbers(call: AggregateCall): boolean {
  const type = call.arguments[0]?.type;
  return (
    !call.function.primitive &&
    type &&
    type.id !== 'BOOLEAN' &&
    isNumberLike(type) &&
    implementAggregate(call.function).overNumbers !== undefined
  );
}

const GROUPS_BETWEEN_PAUSES = 256;

/** An aggregate that needs all its numbers at once, such as a median. They wait in typed arrays, off the JS heap. */
export class RankingAccumulator implements Accumulator<Sample[]> {
  readonly #call: AggregateCall;
  readonly #setting: Setting;
  readonly #projection: Projection;
  readonly #samples: Sample[] = [];

  constructor(call: AggregateCall, setting: Setting) {
    this.#call = call;
    this.#setting = setting;
    this.#projection = new Projection(call.arguments.slice(0, 1), setting.layout, setting.thread);
  }

  update(batch: Batch, groups: Int32Array): void {
    const { count, vectors, rows } = this.#projection.project(batch);
    const { allocator } = this.#setting.thread;
    const own = this.#setting.grouped ? allocator.allocate(Int32Array, count) : undefined;
    own?.set(groups.subarray(0, count));
    this.#samples.push({ values: gatherFlat(vectors[0], rows[0], count, allocator), groups: own ?? groups });
  }

  export(): Sample[] {
    return this.#setting.grouped
      ? this.#samples
      : this.#samples.map(({ values }) => ({ values, groups: new Int32Array(0) }));
  }

  /** Its groups are never partitioned, so it is given all of them, in order. */
  *absorb(samples: Sample[], { ours }: GroupPairs): Task<void> {
    for (const { values, groups } of samples) {
      pickElements(ours, groups, groups.length, groups);
      this.#samples.push({ values, groups: this.#setting.grouped ? groups : FIRST_ROW });
      yield;
    }
  }

  *finish(groupCount: number): Task<Vector[]> {
    const areNumbers = this.#samples.every(({ values }) => values.encoding === 'numbers');
    const results = yield* areNumbers ? this.#overNumbers(groupCount) : this.#overValues(groupCount);
    return [vectorOf(this.#call.column.type, results, this.#setting.thread.allocator)];
  }

  *#overNumbers(groupCount: number): Task<Value[]> {
    const { allocator } = this.#setting.thread;
    const overNumbers = required(implementAggregate(this.#call.function).overNumbers, 'A way over numbers');
    const ends = allocator.allocate(Int32Array, groupCount + 1);
    for (const { values, groups } of this.#samples) countByGroup(values as NumberVector, groups, ends);
    for (let group = 1; group <= groupCount; group++) ends[group] += ends[group - 1];
    const numbers = allocator.allocate(Float64Array, ends[groupCount]);
    for (const { values, groups } of this.#samples) {
      const { values: source, nulls, length } = values as NumberVector;
      placeByGroup(source)(source, nulls, length, groups, ends, numbers);
      yield;
    }
    const results = valueArray(groupCount);
    for (let group = 0, start = 0; group < groupCount; start = ends[group++]) {
      if (start < ends[group]) results[group] = overNumbers(numbers.subarray(start, ends[group]));
      if (group % GROUPS_BETWEEN_PAUSES === 0 || ends[group] - start > GROUPS_BETWEEN_PAUSES) yield;
    }
    return results;
  }

  /** For integers that doubles cannot hold. */
  *#overValues(groupCount: number): Task<Value[]> {
    const aggregator = implementAggregate(this.#call.function);
    const states = Array.from({ length: groupCount }, () => aggregator.start());
    for (const { values, groups } of this.#samples) {
      valuesOf(values).forEach((value, i) => {
        if (value !== null) states[groups[i]] = aggregator.update(states[groups[i]], value);
      });
      yield;
    }
    return states.map((state) => aggregator.finish(state));
  }
}

function countByGroup({ nulls, length }: NumberVector, groups: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < length; i++) if (nulls === undefined || nulls[i] === 0) counts[groups[i] + 1]++;
}

const placeByGroup = perArrayKind(
  (
    values: NumberArray,
    nulls: Uint8Array | undefined,
    count: number,
    groups: Int32Array,
    next: Int32Array,
    target: Float64Array,
  ): void => {
    for (let i = 0; i < count; i++) if (nulls === undefined || nulls[i] === 0) target[next[groups[i]]++] = values[i];
  },
);
