import {
  accumulationLoop,
  type AccumulationTarget,
  INITIAL_STATE,
  type Register,
  type RegisterKind,
} from '../../compile/accumulation.js';
import type { FusedLoop } from '../../compile/fused-loop.js';
import { grow } from '../../memory/allocator.js';
import { predicate, TRUE } from '../../plan/build.js';
import type { AggregateCall, Expression } from '../../plan/expression.js';
import { add, MAX_SAFE } from '../../types/integer.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import type { Int } from '../../types/value.js';
import type { Batch } from '../../vector/batch.js';
import { FIRST_ROW } from '../../vector/rows.js';
import type { Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import type { Accumulator, GroupPairs, Setting } from './accumulator.js';
import { finishPrimitive, type RegisterView } from './primitive-results.js';

/** For each register, what its doubles could not hold, by group. Rarely anything. */
type Overflows = Map<number, Int>[];

interface Partial {
  readonly state: Float64Array;
  readonly overflows: Overflows;
}

export function fitsRegisters(call: AggregateCall): boolean {
  const { primitive } = call.function;
  return (
    primitive === 'count' ||
    (primitive !== undefined && call.arguments.length === 1 && isNumberLike(call.arguments[0].type))
  );
}

/** All the primitive aggregates of a query: a few doubles for each group, side by side, updated by one loop. */
export class RegisterAccumulator implements Accumulator<Partial> {
  readonly #calls: readonly AggregateCall[];
  readonly #setting: Setting;
  readonly #registers: Register[] = [];
  /** For each call, the indexes of its registers. */
  readonly #uses: number[][];
  /** The register that counts all rows. An argument's tally counts its NULLs, which is free if it has none. */
  readonly #rows: number;
  readonly #initial: number[] = [];
  readonly #overflows: Overflows;
  readonly #target: AccumulationTarget;
  readonly #loop: FusedLoop<void>;
  readonly #shared = new Map<unknown, Map<RegisterKind, number>>();
  #groupCount = 0;

  constructor(calls: readonly AggregateCall[], setting: Setting) {
    this.#calls = calls;
    this.#setting = setting;
    this.#uses = calls.map((call) => registerKindsOf(call).map((kind) => this.#register(kind, call.arguments[0])));
    this.#rows = this.#registers.some(isNullCount) ? this.#register('tally', undefined) : -1;
    this.#overflows = this.#registers.map(() => new Map());
    this.#target = {
      state: new Float64Array(0),
      groups: FIRST_ROW,
      overflow: (register, group, value) => this.#overflow(register, group, value),
    };
    this.#loop = accumulationLoop(this.#registers, this.#initial.length, setting.grouped, setting.layout, this.#target);
  }

  /** Aggregates of one column share registers: an average's are a sum's and a count's. */
  #register(kind: RegisterKind, argument: Expression | undefined): number {
    const key = argument?.kind === 'column' ? argument.id : argument;
    const byKind = this.#shared.get(key) ?? new Map<RegisterKind, number>();
    this.#shared.set(key, byKind);
    let index = byKind.get(kind);
    if (index === undefined) {
      const read = !argument ? TRUE : kind === 'tally' ? predicate('isNull', argument) : argument;
      byKind.set(kind, (index = this.#registers.push({ kind, argument: read, offset: this.#initial.length }) - 1));
      this.#initial.push(...INITIAL_STATE[kind]);
    }
    return index;
  }

  #overflow(register: number, group: number, value: Int): void {
    const { kind } = this.#registers[register];
    const held = this.#overflows[register].get(group);
    if (held === undefined) this.#overflows[register].set(group, value);
    else if (kind === 'sum') this.#overflows[register].set(group, add(held, value));
    else if (kind === 'minimum' ? value < held : value > held) this.#overflows[register].set(group, value);
  }

  #extend(groupCount: number): void {
    const stride = this.#initial.length;
    const state = (this.#target.state = grow(this.#target.state, groupCount * stride, this.#setting.thread.allocator));
    this.#initial.forEach((value, offset) => {
      if (!Object.is(value, 0))
        fillColumn(state, this.#groupCount * stride + offset, groupCount * stride, stride, value);
    });
    this.#groupCount = groupCount;
  }

  update(batch: Batch, groups: Int32Array, groupCount: number): void {
    if (groupCount > this.#groupCount) this.#extend(groupCount);
    this.#target.groups = groups;
    this.#loop.run(batch);
  }

  export(groupCount: number): Partial {
    this.#extend(groupCount);
    return { state: this.#target.state, overflows: this.#overflows };
  }

  *absorb(partial: Partial, groups: GroupPairs, groupCount: number): Task<void> {
    this.#extend(groupCount);
    for (const [index, register] of this.#registers.entries()) {
      const overflow = (group: number, value: Int): void => this.#overflow(index, group, value);
      mergeRegister(register, this.#target.state, partial.state, this.#initial.length, groups, overflow);
      const wide = partial.overflows[index];
      for (let i = 0; wide.size > 0 && i < groups.ours.length; i++) {
        const value = wide.get(groups.theirs[i]);
        if (value !== undefined) overflow(groups.ours[i], value);
      }
      yield;
    }
  }

  *finish(groupCount: number): Task<Vector[]> {
    this.#extend(groupCount);
    for (const register of this.#registers.filter(isNullCount))
      subtractFrom(
        this.#target.state,
        register.offset,
        this.#registers[this.#rows].offset,
        groupCount,
        this.#initial.length,
      );
    const view = (index: number): RegisterView => ({
      state: this.#target.state,
      offset: this.#registers[index].offset,
      stride: this.#initial.length,
      overflows: this.#overflows[index],
    });
    return this.#calls.map((call, i) =>
      finishPrimitive(call.function, this.#uses[i].map(view), groupCount, this.#setting.thread.allocator),
    );
  }
}

function registerKindsOf({ function: { primitive } }: AggregateCall): RegisterKind[] {
  if (primitive === 'count') return ['tally'];
  if (primitive === 'sum') return ['sum'];
  if (primitive === 'average') return ['sum', 'tally'];
  return primitive === 'minimum' || primitive === 'maximum' ? [primitive, 'tally'] : ['moments'];
}

function isNullCount({ kind, argument }: Register): boolean {
  return kind === 'tally' && argument !== TRUE;
}

/** Replaces each group's cell at `offset` with what it leaves of the one at `whole`. */
function subtractFrom(state: Float64Array, offset: number, whole: number, groupCount: number, stride: number): void {
  for (let at = 0; at < groupCount * stride; at += stride) state[at + offset] = state[at + whole] - state[at + offset];
}

function fillColumn(state: Float64Array, from: number, to: number, stride: number, value: number): void {
  for (let at = from; at < to; at += stride) state[at] = value;
}

function mergeRegister(
  { kind, offset, argument }: Register,
  state: Float64Array,
  other: Float64Array,
  stride: number,
  { theirs, ours }: GroupPairs,
  overflow: (group: number, value: Int) => void,
): void {
  const isExact = kind === 'sum' && representationOf(argument.type) !== 'float';
  for (let i = 0; i < ours.length; i++) {
    const at = ours[i] * stride + offset;
    const from = theirs[i] * stride + offset;
    const value = other[from];
    if (kind === 'tally' || kind === 'sum') {
      if (isExact && Math.abs(state[at] + value) > MAX_SAFE) overflow(ours[i], value);
      else state[at] += value;
    } else if (kind === 'minimum') {
      if (!(value >= state[at]) && !Number.isNaN(value)) state[at] = value;
    } else if (kind === 'maximum') {
      if (value > state[at] || Number.isNaN(value)) state[at] = value;
    } else if (value > 0) {
      const count = state[at] + value;
      const distance = other[from + 1] - state[at + 1];
      state[at + 2] += other[from + 2] + (distance * distance * state[at] * value) / count;
      state[at + 1] += (distance * value) / count;
      state[at] = count;
    }
  }
}
