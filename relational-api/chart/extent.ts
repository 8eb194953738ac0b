import type { Measure, Source } from './source.js';

export interface Extent {
  readonly low: number;
  readonly high: number;
}

/** The rows that have a value in each of some columns. */
export interface Survey {
  readonly count: number;
  readonly extents: readonly Extent[];
  /** SQL that is true for those rows. */
  readonly isPresent: string;
  readonly notes: readonly string[];
}

export function survey(source: Source, measures: readonly Measure[]): Survey {
  const isPresent = measures.map(({ number }) => `${number} IS NOT NULL`).join(' AND ');
  const ends = measures.map(({ number }) => `min(${number}), max(${number})`).join(', ');
  const [[all, count, ...values]] = source.rows<number[]>(
    `SELECT count(*), count(CASE WHEN ${isPresent} THEN 1 END), ${ends} FROM source_rows`,
  );
  const missing = all - count;
  return {
    count,
    extents: measures.map((_, index) => ({ low: values[2 * index] ?? 0, high: values[2 * index + 1] ?? 0 })),
    isPresent,
    notes:
      missing > 0 ? [`${missing.toLocaleString('en')} row${missing === 1 ? '' : 's'} without a value left out`] : [],
  };
}

/** Equal bins. Each holds its lower edge, and the last its upper edge too. */
export interface Bins {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

export function equalBins({ low, high }: Extent, count: number): Bins {
  return low === high
    ? { start: low - 0.5, width: 1, count: 1 }
    : { start: low, width: high / count - low / count, count };
}

/** SQL for the bin of a value that is not NULL. The nudge puts 0.3 in the bin that starts there, though 0.3 / 0.1 is under 3. */
export function binOf(source: Source, { number }: Measure, { start, width, count }: Bins): string {
  return `least(floor((${number} - ${source.constant(start)}) / ${source.constant(width)} + 1e-9), ${count - 1})::INTEGER`;
}

/** The least of 1, 2 or 5 times a power of ten that is no less than `rough`. */
export function roundStep(rough: number): number {
  const exponent = Math.floor(Math.log10(rough));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((step) => step >= rough) ?? rough;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const TIME_STEPS = [
  SECOND,
  5 * SECOND,
  15 * SECOND,
  MINUTE,
  5 * MINUTE,
  15 * MINUTE,
  HOUR,
  3 * HOUR,
  6 * HOUR,
  DAY,
  2 * DAY,
  7 * DAY,
];

/** The same for milliseconds, as a clock counts them. */
export function roundTimeStep(rough: number): number {
  if (rough < SECOND / 2) return roundStep(Math.max(rough, 1));
  return TIME_STEPS.find((step) => step >= rough) ?? roundStep(rough / DAY) * DAY;
}
