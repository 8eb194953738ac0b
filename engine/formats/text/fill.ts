// One loop for each plain spelling, so that V8 inlines its parser.
import { rangeOf } from '../../types/representation.js';
import { scaleOf } from '../../types/traits.js';
import type { Cells } from './cells.js';
import { plainDate, plainDouble, plainScaled, plainTimestamp } from './plain-values.js';
import type { Reading } from './reading.js';

/** Parses the cells from one up to another. NaN marks those that are NULL or not plain; it says whether there are any. */
export type Fill = (cells: Cells, from: number, to: number, values: Float64Array) => boolean;

/** Nothing for a reading that has no plain spelling. */
export function fillOf({ type, formats, decimal = '.', isInUtc }: Reading, mostScale = Infinity): Fill | undefined {
  const point = decimal.charCodeAt(0);
  const range = rangeOf(type);
  if (formats || (decimal !== '.' && decimal !== ',')) return undefined;
  if (range) {
    const limits = { point, scale: scaleOf(type), min: Number(range.min), max: Number(range.max) };
    return (cells, from, to, values) => fillExact(cells, from, to, values, limits);
  }
  if (type.id === 'DOUBLE') {
    return (cells, from, to, values) => fillDoubles(cells, from, to, values, point, Math.min(mostScale, 99));
  }
  if (type.id === 'DATE') return fillDates;
  const zoneMark = isInUtc ? 'Z'.charCodeAt(0) : -1;
  if (type.id === 'TIMESTAMP') return (cells, from, to, values) => fillTimestamps(cells, from, to, values, zoneMark);
  return undefined;
}

interface ExactLimits {
  readonly point: number;
  readonly scale: number;
  readonly min: number;
  readonly max: number;
}

function fillExact(cells: Cells, from: number, to: number, values: Float64Array, limits: ExactLimits): boolean {
  const { bytes, bounds, firsts, shift } = cells;
  const { point, scale, min, max } = limits;
  let hasGaps = false;
  for (let i = from; i < to; i++) {
    const at = firsts[i] + shift;
    const value = plainScaled(bytes, bounds[at], bounds[at + 1], point, scale);
    const fits = value >= min && value <= max;
    values[i] = fits ? value : NaN;
    if (!fits) hasGaps = true;
  }
  return hasGaps;
}

function fillDoubles(
  cells: Cells,
  from: number,
  to: number,
  values: Float64Array,
  point: number,
  mostScale: number,
): boolean {
  const { bytes, bounds, firsts, shift } = cells;
  let hasGaps = false;
  for (let i = from; i < to; i++) {
    const at = firsts[i] + shift;
    if (Number.isNaN((values[i] = plainDouble(bytes, bounds[at], bounds[at + 1], point, mostScale)))) hasGaps = true;
  }
  return hasGaps;
}

function fillDates({ bytes, bounds, firsts, shift }: Cells, from: number, to: number, values: Float64Array): boolean {
  let hasGaps = false;
  for (let i = from; i < to; i++) {
    const start = bounds[firsts[i] + shift];
    const value = bounds[firsts[i] + shift + 1] - start === 10 ? plainDate(bytes, start) : NaN;
    if (Number.isNaN((values[i] = value))) hasGaps = true;
  }
  return hasGaps;
}

function fillTimestamps(cells: Cells, from: number, to: number, values: Float64Array, zoneMark: number): boolean {
  const { bytes, bounds, firsts, shift } = cells;
  let hasGaps = false;
  for (let i = from; i < to; i++) {
    const start = bounds[firsts[i] + shift];
    let end = bounds[firsts[i] + shift + 1];
    if (end > start && bytes[end - 1] === zoneMark) end--;
    if (Number.isNaN((values[i] = plainTimestamp(bytes, start, end)))) hasGaps = true;
  }
  return hasGaps;
}
