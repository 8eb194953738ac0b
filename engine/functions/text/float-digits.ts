// Doubles to a given number of digits, as C prints them: exactly, and with ties going to the even digit.

/** The exact value of `size * 10^places`, rounded to a whole number. */
function scaled(size: number, places: number): bigint {
  let [mantissa, twos] = [size, 0n];
  for (; !Number.isInteger(mantissa); twos++) mantissa *= 2;
  const numerator = BigInt(mantissa) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << twos;
  const whole = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && whole % 2n === 1n) ? whole + 1n : whole;
}

/** A finite number that is not negative, with `places` digits after the point. */
export function fixedDigits(size: number, places: number): string {
  if (Number.isSafeInteger(size)) return places === 0 ? String(size) : `${size}.${'0'.repeat(places)}`;
  const canTie = Number.isInteger(size * 2 ** (places + 1));
  if (!canTie && places <= 100) return size.toFixed(places);
  const digits = String(scaled(size, places)).padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Digits, and the power of ten of the first. */
export interface Scientific {
  readonly digits: string;
  readonly exponent: number;
}

/** `count` significant digits, or the fewest that identify the number. */
export function significantDigits(size: number, count?: number): Scientific {
  const [mantissa, power] = size.toExponential(count === undefined ? undefined : 100).split('e');
  const exponent = Number(power);
  if (count === undefined) return { digits: mantissa.replace('.', ''), exponent };
  const digits = String(scaled(size, count - 1 - exponent)).padEnd(count, '0');
  return { digits: digits.slice(0, count), exponent: exponent + digits.length - count };
}
