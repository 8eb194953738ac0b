import type { Value } from '../../types/value.js';
import type { Aggregator } from '../record.js';

/** Folds the values with an associative operation. NULL stands for no rows. */
export function folding<T extends Value>(combine: (a: T, b: T) => T): Aggregator<T | null> {
  const update = (state: T | null, value: T): T => (state === null ? value : combine(state, value));
  return {
    start: () => null,
    update,
    merge: (state, other) => (other === null ? state : update(state, other)),
    finish: (state) => state,
  };
}

/** Keeps every value, in order, for `finish`, which must not change them. With no rows the result is NULL. */
export function collecting<T extends Value>(finish: (values: readonly T[]) => Value): Aggregator<T[]> {
  return {
    start: () => [],
    update(state, value: T) {
      state.push(value);
      return state;
    },
    merge(state, other) {
      for (let i = 0; i < other.length; i++) state.push(other[i]);
      return state;
    },
    finish: (state) => (state.length === 0 ? null : finish(state)),
  };
}
