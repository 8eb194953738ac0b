const MAXIMUM_DECIMAL_WIDTH = 38;

/** A number literal as the text of its value: an integer or a decimal while it fits one, and otherwise a double. */
export function canonicalNumber(text: string): string {
  const [, sign, whole, fraction] = /^(-?)(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
  if (whole === undefined) return doubleText(text);
  const fits =
    fraction === undefined
      ? BigInt(text) >= -(2n ** 127n) && BigInt(text) < 2n ** 128n
      : whole.length + fraction.length <= MAXIMUM_DECIMAL_WIDTH;
  if (!fits) return doubleText(text);
  const digits = whole.replace(/^0+(?=\d)/, '') + (fraction ? `.${fraction}` : '');
  return /[1-9]/.test(digits) ? sign + digits : digits;
}

function doubleText(text: string): string {
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e16 || size < 1e-4)) return value.toExponential().replace(/(?<=e[-+])(?=\d$)/, '0');
  return Number.isInteger(value) ? `${Object.is(value, -0) ? '-0' : value}.0` : String(value);
}
