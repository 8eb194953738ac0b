import { clipText } from '../../../engine/host/text-width.js';
import { roundStep, roundTimeStep } from '../extent.js';
import type { Axis } from '../figure.js';

export interface Tick {
  readonly value: number | string;
  readonly label: string;
}

/** An axis that has been fitted to its values. */
export interface Scale {
  readonly title: string;
  readonly isCategory: boolean;
  readonly ticks: readonly Tick[];
  /** Where a value lies, from 0 to 1. */
  share(value: number | string): number;
}

const LONGEST_LABEL = 28;
const DAY = 86_400_000;
const MONTH = 30.44 * DAY;
/** The farthest from 1970 that a `Date` reaches. */
const LAST_TIME = 8.64e15;

export function scaleOf(axis: Axis, values: readonly (number | string | undefined)[], roughTicks: number): Scale {
  const { title, categories } = axis;
  if (categories) {
    const ticks = categories.map((value) => ({ value, label: clipText(value, LONGEST_LABEL) }));
    return {
      title,
      isCategory: true,
      ticks,
      share: (value) => (categories.indexOf(String(value)) + 0.5) / categories.length,
    };
  }
  const numbers = [...values, axis.includesZero ? 0 : undefined].filter((value) => typeof value === 'number');
  let low = numbers.reduce((a, b) => Math.min(a, b), numbers[0] ?? 0);
  let high = numbers.reduce((a, b) => Math.max(a, b), low);
  const isTime = axis.scale === 'time' && Math.max(-low, high) < LAST_TIME / 2;
  if (low === high) {
    const margin = isTime ? DAY : Math.abs(low) / 10 || 1;
    [low, high] = [axis.includesZero ? low : low - margin, high + margin];
  }
  const rough = high / roughTicks - low / roughTicks;
  const step = roundStep(rough / 1.4);
  if (!isTime) [low, high] = [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  const ticks = isTime ? timeTicks(low, high, rough) : numberTicks(low, high, step);
  return { title, isCategory: false, ticks, share: (value) => (Number(value) / 2 - low / 2) / (high / 2 - low / 2) };
}

function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Math.min(count, 100) }, (_, index) => (first + index) * step + 0);
}

function numberTicks(low: number, high: number, step: number): Tick[] {
  const isExtreme = Math.max(-low, high) >= 1e15 || step < 1e-6;
  const digits = Math.min(20, Math.max(0, -Math.floor(Math.log10(step))));
  return multiples(low, high, step).map((value) => ({
    value,
    label: isExtreme
      ? Number(value.toPrecision(12)).toExponential()
      : value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
  }));
}

function timeTicks(low: number, high: number, rough: number): Tick[] {
  const tick = (value: number, part: RegExp): Tick => ({
    value,
    label: (part.exec(new Date(value).toISOString())?.[0] ?? '').replace('T', ' '),
  });
  if (rough < MONTH / 2) {
    const step = roundTimeStep(rough);
    const part =
      step >= DAY ? /^[^T]+/ : step >= 60_000 ? /\d\d-\d\dT\d\d:\d\d/ : step >= 1000 ? /(?<=T).{8}/ : /(?<=T).{12}/;
    return multiples(low, high, step).map((value) => tick(value, part));
  }
  const step =
    [1, 2, 3, 6].find((months) => months * MONTH >= rough) ?? 12 * roundStep(Math.max(1, rough / MONTH / 12));
  const monthOf = (time: number): number => new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth();
  return multiples(monthOf(low), monthOf(high), step)
    .map((month) => new Date(0).setUTCFullYear(0, month))
    .filter((value) => value >= low)
    .map((value) => tick(value, step < 12 ? /^.\d+-\d\d/ : /^.\d+/));
}
