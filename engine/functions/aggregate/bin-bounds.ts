// The upper bounds of equal bins from `min` to `max`, greatest first. `nice` rounds the step, which may double the count.
import { DAYS_PER_MONTH, addToTimestamp, negateInterval } from '../../temporal/interval.js';
import { dayOfMonth, monthsSinceEpoch, startOfMonth } from '../../temporal/calendar.js';
import {
  combine,
  daysOf,
  floorDivide,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timeOf,
} from '../../temporal/timestamp.js';
import { SmewError } from '../../errors/error.js';
import { INTEGER_RANGES, multiply, negate, subtract, toInt } from '../../types/integer.js';
import type { Int, Interval } from '../../types/value.js';

/** Integer bounds are worked out in thousandths, so that a step may have a fraction. */
const THOUSANDTHS = 1000n;

/** From the longest step down: the least step at which each rounding starts, and what it rounds to. */
const TIME_ROUNDINGS = [
  [6 * MICROS_PER_HOUR, MICROS_PER_HOUR],
  [MICROS_PER_HOUR, 15 * MICROS_PER_MINUTE],
  [10 * MICROS_PER_MINUTE, MICROS_PER_MINUTE],
  [MICROS_PER_MINUTE, 15 * MICROS_PER_SECOND],
  [10 * MICROS_PER_SECOND, MICROS_PER_SECOND],
  [0, 1],
];

function magnitudeOf(step: number): number {
  const exponent = Math.log10(step);
  return 10 ** (step < 1 ? Math.floor(exponent) : Math.ceil(exponent) - 1);
}

/** The nearer of a round even multiple and a round multiple of five. */
function niceStep(step: number): number {
  const magnitude = magnitudeOf(step);
  const units = [magnitude * (step >= 3 * magnitude ? 10 : 2), magnitude * (step >= 2 * magnitude ? 5 : 1)];
  const [even, five] = units.map((unit) => Math.round(step / unit) * unit);
  return Math.abs(step - even) < Math.abs(step - five) ? even : five;
}

export function integerBounds(min: Int, max: Int, count: number, nice: boolean): Int[] {
  const low = BigInt(min) * THOUSANDTHS;
  let high = BigInt(max) * THOUSANDTHS;
  let step = (high - low) / BigInt(count) || 1n;
  if (nice) {
    step = BigInt(Math.round(niceStep(Number(step)))) || step;
    high += (step - (high % step)) % step;
  }
  const bounds = new Set<Int>();
  for (let bound = high; bound > low && bounds.size < (nice ? 2 * count : count); bound -= step) {
    const whole = toInt(bound / THOUSANDTHS);
    bounds.add(whole > INTEGER_RANGES.BIGINT.max ? INTEGER_RANGES.BIGINT.max : whole);
  }
  return [...bounds];
}

export function doubleBounds(min: number, max: number, count: number, nice: boolean): number[] {
  if (!Number.isFinite(min) || !Number.isFinite(max)) {
    throw new SmewError('InvalidInput', 'The ends of equi_width_bins must be finite');
  }
  const exactStep = Number.isFinite(max - min) ? (max - min) / count : max / count - min / count;
  const step = nice ? niceStep(exactStep) : exactStep;
  const precision = 10 / magnitudeOf(exactStep);
  const rounded = Math.ceil(max / step) * step;
  const bounds = new Set<number>();
  let bound = nice && Number.isFinite(rounded) ? rounded : max;
  for (let i = 0; i < (nice ? 2 * count : count); i++, bound -= step) {
    const shown = nice ? Math.round(bound * precision) / precision : bound;
    if (shown > min) bounds.add(shown);
  }
  return [...bounds];
}

function niceInterval(min: Int, max: Int, count: number): Interval {
  const share = (part: (timestamp: Int) => number): number => (part(max) - part(min)) / count;
  const monthShare = share((timestamp) => monthsSinceEpoch(daysOf(timestamp)));
  const dayShare = share((timestamp) => dayOfMonth(daysOf(timestamp))) + (monthShare % 1) * DAYS_PER_MONTH;
  const micros = Math.trunc(share(timeOf) + (Math.max(dayShare, 0) % 1) * MICROS_PER_DAY);
  const [months, days] = [Math.trunc(monthShare), Math.trunc(dayShare)];
  if (months > 0 || days >= 5) return { months, days: months >= 6 ? 0 : days, micros: 0 };
  const [, unit] = TIME_ROUNDINGS.find(([least]) => days > 0 || micros >= least) ?? [0, 1];
  const rounded = Math.round(micros / unit) * unit;
  return { months, days, micros: days > 0 ? rounded : Math.max(rounded, 1) };
}

/** Rounds up to the start of a month, a day or a smaller unit, as suits the step. */
function niceEnd(max: Int, step: Interval): Int {
  const upTo = (unit: number): Int => negate(multiply(floorDivide(negate(max), unit), unit));
  if (step.months >= 12) return combine(startOfMonth(monthsSinceEpoch(daysOf(subtract(max, 1))) + 1), 0);
  if (step.months > 0 || step.days > 0) return upTo(MICROS_PER_DAY);
  return upTo([MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND].find((unit) => step.micros >= unit) ?? 1);
}

export function timestampBounds(min: Int, max: Int, count: number, nice: boolean): Int[] {
  if (!nice) return integerBounds(min, max, count, false);
  const step = niceInterval(min, max, count);
  const bounds: Int[] = [];
  for (let bound = niceEnd(max, step); bound >= min && bounds.length < count;) {
    bounds.push(bound);
    bound = addToTimestamp(bound, negateInterval(step));
  }
  return bounds;
}
