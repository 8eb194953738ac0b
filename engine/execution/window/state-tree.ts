import type { CallableAggregator } from '../../functions/implement.js';
import type { RowRanges } from '../../functions/record.js';
import type { Value } from '../../types/value.js';

const FAN_OUT = 8;

/** Adds one of the rows to a state. */
export type RowUpdate = (state: unknown, row: number) => unknown;

/** A segment tree of an aggregate's states, which gives its value over any ranges of rows in logarithmic time. */
export class StateTree {
  readonly #aggregator: CallableAggregator;
  readonly #update: RowUpdate;
  /** Node `i` of `levels[l]` covers `FAN_OUT ** (l + 1)` rows. A node is made when a frame first covers it whole. */
  readonly #levels: Map<number, unknown>[] = [];

  constructor(aggregator: CallableAggregator, update: RowUpdate) {
    this.#aggregator = aggregator;
    this.#update = update;
  }

  valueOver(ranges: RowRanges): Value {
    let state = this.#aggregator.start();
    for (let i = 0; i < ranges.length; i += 2) state = this.#addRange(state, -1, ranges[i], ranges[i + 1]);
    return this.#aggregator.finish(state);
  }

  /** Says that what `update` does for a row has changed. */
  forget(row: number): void {
    for (const level of this.#levels) level.delete((row = Math.floor(row / FAN_OUT)));
  }

  /** Adds nodes of a level, in order; level -1 is the rows. */
  #addRange(state: unknown, level: number, from: number, to: number): unknown {
    const firstParent = Math.ceil(from / FAN_OUT);
    const endParent = Math.floor(to / FAN_OUT);
    if (firstParent >= endParent) return this.#addEach(state, level, from, to);
    state = this.#addEach(state, level, from, firstParent * FAN_OUT);
    state = this.#addRange(state, level + 1, firstParent, endParent);
    return this.#addEach(state, level, endParent * FAN_OUT, to);
  }

  #addEach(state: unknown, level: number, from: number, to: number): unknown {
    for (let i = from; i < to; i++)
      state = level < 0 ? this.#update(state, i) : this.#aggregator.merge(state, this.#node(level, i));
    return state;
  }

  #node(level: number, index: number): unknown {
    while (this.#levels.length <= level) this.#levels.push(new Map());
    const nodes = this.#levels[level];
    if (!nodes.has(index))
      nodes.set(index, this.#addEach(this.#aggregator.start(), level - 1, index * FAN_OUT, (index + 1) * FAN_OUT));
    return nodes.get(index);
  }
}
