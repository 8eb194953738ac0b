import { add, subtract, wholeToInt } from '../../types/integer.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Int, TimeWithZone, Value } from '../../types/value.js';
import type { Ranking } from './select.js';

/** Makes a whole number of the `shift` from one value towards the next. */
type Rounding = (shift: number, from: number) => number;

export const nearest: Rounding = (shift, from) => (from + shift < 0 ? -Math.round(-shift) : Math.round(shift));
const towardsZero: Rounding = (shift, from) => (from + shift < 0 ? Math.ceil(shift) : Math.floor(shift));

/** The value a share of the way from `low` to `high`. */
function interpolate(type: LogicalType, low: Value, high: Value, share: number, round: Rounding): Value {
  if (low === high) return low;
  if (type.id === 'TIMETZ') {
    const [from, to] = [low, high] as TimeWithZone[];
    const between = (a: number, b: number): number => Math.round(a + (b - a) * share);
    return { micros: between(from.micros, to.micros), offset: between(from.offset, to.offset) };
  }
  const [from, to] = [Number(low), Number(high)];
  if (type.id === 'DOUBLE') return from * (1 - share) + to * share;
  if (type.id === 'FLOAT') return Math.fround(from * (1 - share) + to * share);
  return add(low as Int, wholeToInt(round(Number(subtract(high as Int, low as Int)) * share, from)));
}

/** The value at a position that may lie between two ranks. */
export function valueAt(type: LogicalType, at: Ranking, position: number, round: Rounding): Value {
  const below = Math.floor(position);
  return below === position ? at(below) : interpolate(type, at(below), at(below + 1), position - below, round);
}

/** As in DuckDB, a decimal's last digit is cut off, in a way that depends on its width. */
export function roundingOf(type: LogicalType): Rounding {
  if (type.id !== 'DECIMAL') return nearest;
  return type.width <= 18 ? Math.trunc : towardsZero;
}
