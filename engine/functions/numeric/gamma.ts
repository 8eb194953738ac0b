/** From here on, the series below is exact to a double's precision. */
const SERIES_START = 12;
const LARGEST_FINITE = 171.7;
const STIRLING_TERMS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
const ROOT_OF_TWO_PI = Math.sqrt(2 * Math.PI);

export function exactFactorial(n: number): bigint {
  let product = 1n;
  for (let factor = 2n; factor <= n; factor++) product *= factor;
  return product;
}

export function gamma(x: number): number {
  if (x > LARGEST_FINITE) return Infinity;
  if (Number.isInteger(x)) return x > 0 ? Number(exactFactorial(x - 1)) : NaN;
  if (x < 0) return Math.PI / (sinOfPiTimes(x) * gamma(1 - x));
  if (x < SERIES_START) return gamma(x + 1) / x;
  // The power is taken in two halves, because the whole would overflow before the result does.
  const half = x ** ((x - 0.5) / 2);
  return ROOT_OF_TWO_PI * half * Math.exp(-x) * half * Math.exp(stirlingCorrection(x));
}

/** The logarithm of the size of `gamma(x)`. */
export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < 0) return Math.log(Math.PI / Math.abs(sinOfPiTimes(x))) - logGamma(1 - x);
  if (x < SERIES_START) return Math.log(gamma(x));
  return (x - 0.5) * Math.log(x) - x + Math.log(ROOT_OF_TWO_PI) + stirlingCorrection(x);
}

function stirlingCorrection(x: number): number {
  return STIRLING_TERMS.reduceRight((sum, term) => sum / (x * x) + term, 0) / x;
}

function sinOfPiTimes(x: number): number {
  return Math.sin(Math.PI * (x % 2));
}
