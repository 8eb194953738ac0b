import fc from 'fast-check';
import { formatDecimal } from '../../engine/casts/number-text.js';
import { INTEGER_RANGES } from '../../engine/types/integer.js';
import type { Sample } from './reference.js';

/** Raise SAMPLE_FACTOR for a longer search. */
export function draw<T>(arbitrary: fc.Arbitrary<T>, count: number): T[] {
  return fc.sample(arbitrary, { seed: 1905, numRuns: count * Number(process.env.SAMPLE_FACTOR ?? 1) });
}

/** Favours small numbers, the ends of the range, and the edge of what a double holds. */
function wholeNumber(min: bigint, max: bigint) {
  const edges = [min, max, 2n ** 53n, 2n ** 53n - 1n, -(2n ** 53n), 2n ** 31n, 0n];
  const nearEdge = fc.tuple(fc.constantFrom(...edges), fc.bigInt(-2n, 2n)).map(([edge, step]) => edge + step);
  return fc.oneof(fc.bigInt(-200n, 200n), nearEdge, fc.bigInt(min, max)).filter((n) => n >= min && n <= max);
}

export const integerSample: fc.Arbitrary<Sample> = fc
  .constantFrom(...Object.entries(INTEGER_RANGES))
  .chain(([type, { min, max }]) => wholeNumber(BigInt(min), BigInt(max)).map((n): Sample => [type, String(n)]));

export const decimalSample: fc.Arbitrary<Sample> = fc
  .tuple(fc.constantFrom(3, 4, 9, 12, 18, 25, 38), fc.nat(12))
  .chain(([width, wantedScale]) => {
    const scale = Math.min(wantedScale, width - 1);
    const limit = 10n ** BigInt(width) - 1n;
    return wholeNumber(-limit, limit).map((n): Sample => [
      `DECIMAL(${width},${scale})`,
      formatDecimal(n, width, scale),
    ]);
  });

export const floatSample: fc.Arbitrary<Sample> = fc.tuple(
  fc.constantFrom('FLOAT', 'DOUBLE'),
  fc
    .oneof(
      fc.double({ noNaN: true }),
      fc.float({ noNaN: true }),
      fc.integer({ min: -4000, max: 4000 }).map((n) => n / 8),
    )
    .map(String),
);

export const numberSample = fc.oneof(integerSample, decimalSample, floatSample);

/** Text made of the given pieces in any order. */
export function textOf(pieces: readonly string[], maxLength: number): fc.Arbitrary<string> {
  return fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));
}
