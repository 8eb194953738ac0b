/** Splits a double into two halves whose products are exact (Dekker's method). */
const SPLITTER = 2 ** 27 + 1;
/** Within this size and its reciprocal, neither the splitting overflows nor the error terms underflow. */
const COMFORTABLE_SIZE = 1e280;
const LARGEST_EXACT_EXPONENT = 1024;

/** Follows C where JS differs from it: 1 to any power is 1, and so is -1 to an infinite one. */
export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const estimate = base ** exponent;
  const size = Math.abs(estimate);
  const refinable = Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_EXACT_EXPONENT && exponent !== 0;
  return refinable && size < COMFORTABLE_SIZE && size > 1 / COMFORTABLE_SIZE ? wholePower(base, exponent) : estimate;
}

/**
 * Squares and multiplies in twice a double's precision, as the sum `high + low`. JS's own operator can be a unit off in
 * the last place, which shows: on Node 20, `10 ** -5` is 0.000009999999999999999.
 */
function wholePower(base: number, exponent: number): number {
  const count = Math.abs(exponent);
  let high = base;
  let low = 0;
  for (let bit = 30 - Math.clz32(count); bit >= 0; bit--) {
    low = productError(high, high) + 2 * high * low;
    high *= high;
    if ((count >> bit) & 1) {
      low = productError(high, base) + low * base;
      high *= base;
    }
  }
  if (exponent > 0) return high + low;
  const reciprocal = 1 / high;
  const shortfall = 1 - reciprocal * high - productError(reciprocal, high) - reciprocal * low;
  return reciprocal + reciprocal * shortfall;
}

/** What rounding takes from `a * b`. */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
