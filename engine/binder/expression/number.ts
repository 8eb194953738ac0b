import { constant } from '../../plan/build.js';
import type { Constant } from '../../plan/expression.js';
import { BIGINT, decimalType, DOUBLE, HUGEINT, INTEGER, UHUGEINT } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';

const MAX_DECIMAL_WIDTH = 38;

/** A number as written, in the narrowest of INTEGER, BIGINT, HUGEINT, UHUGEINT and DECIMAL that fits, else DOUBLE. */
export function numberConstant(text: string): Constant {
  const match = /^(-?)(\d*)(?:\.(\d*))?$/.exec(text);
  if (!match) return constant(DOUBLE, Number(text));
  const [, sign, whole, fraction] = match;
  if (fraction === undefined) return integerConstant(text);
  const width = whole.length + fraction.length;
  if (width > MAX_DECIMAL_WIDTH) return constant(DOUBLE, Number(text));
  return constant(decimalType(width, fraction.length), exactInteger(sign + whole + fraction));
}

function integerConstant(text: string): Constant {
  const value = exactInteger(text);
  if (value > -(2 ** 31) && value < 2 ** 31) return constant(INTEGER, value);
  if (value >= -(2 ** 63) && value < 2 ** 63) return constant(BIGINT, value);
  if (value >= -(2 ** 127) && value < 2 ** 127) return constant(HUGEINT, value);
  return value > 0 && value < 2 ** 128 ? constant(UHUGEINT, value) : constant(DOUBLE, Number(text));
}

function exactInteger(digits: string): Int {
  const value = Number(digits);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(value) ? value + 0 : BigInt(digits);
}
