import { divideRounded, doublePowerOfTen, roundHalfAway } from '../../casts/number.js';
import { SmewError } from '../../errors/error.js';
import { add, divide, multiply, powerOfTen, remainder, subtract } from '../../types/integer.js';
import { type DecimalType, decimalType, DOUBLE, FLOAT, INTEGER, type LogicalType } from '../../types/logical-type.js';
import { MAX_DECIMAL_WIDTH, scaleOf } from '../../types/traits.js';
import type { Int } from '../../types/value.js';
import type { Binding, BoundFunction, CallSite, Evaluate, FunctionRecord, ScalarSignature } from '../record.js';
import { ANY_DECIMAL, FLOAT_TYPES, INTEGER_TYPES, SIGNED_TYPES } from './number-types.js';
import { checked } from './overflow.js';

/** One way of rounding, for floats and for exact numbers. */
interface Mode {
  float(value: number): number;
  /** Divides by a power of ten above 1. */
  exact(value: Int, unit: Int): Int;
}

const NEAREST: Mode = { float: roundHalfAway, exact: divideRounded };
const TOWARDS_ZERO: Mode = { float: Math.trunc, exact: divide };
const UP: Mode = {
  float: Math.ceil,
  exact: (value, unit) => add(divide(value, unit), remainder(value, unit) > 0 ? 1 : 0),
};
const DOWN: Mode = {
  float: Math.floor,
  exact: (value, unit) => subtract(divide(value, unit), remainder(value, unit) < 0 ? 1 : 0),
};

const LARGEST_EXPONENT = 308;
const DOUBLE_POWERS = Array.from({ length: LARGEST_EXPONENT + 1 }, (_, exponent) => doublePowerOfTen(exponent));

function toWholeNumber(mode: Mode): ScalarSignature[] {
  return [
    ...FLOAT_TYPES.map((type) => ({ parameters: { x: type }, returns: type, evaluate: mode.float })),
    {
      parameters: { x: ANY_DECIMAL },
      returns: ANY_DECIMAL,
      bind: ({ types }) => bindDigits(types[0], 0),
      prepare: (call) => prepareDecimal(call, mode),
    },
  ];
}

function toDigits(mode: Mode, integers: readonly LogicalType[]): ScalarSignature[] {
  return [
    ...integers.map((type) => ({ parameters: { x: type }, returns: type, evaluate: (x: Int) => x })),
    ...integers.map((type): ScalarSignature => ({
      parameters: { x: type, digits: INTEGER },
      returns: type,
      prepare: (call) => checked(call, (x, digits) => (digits >= 0 ? x : toTens(x, 0, -Number(digits), mode))),
    })),
    {
      parameters: { x: FLOAT, digits: INTEGER },
      returns: FLOAT,
      evaluate: (x: number, digits: number) => Math.fround(roundFloat(x, digits, mode)),
    },
    {
      parameters: { x: DOUBLE, digits: INTEGER },
      returns: DOUBLE,
      evaluate: (x: number, digits: number) => roundFloat(x, digits, mode),
    },
    {
      parameters: { x: ANY_DECIMAL, digits: INTEGER },
      returns: ANY_DECIMAL,
      bind: bindConstantDigits,
      prepare: (call) => prepareDecimal(call, mode),
    },
  ];
}

function roundFloat(value: number, digits: number, mode: Mode): number {
  if (!Number.isFinite(value) || digits > LARGEST_EXPONENT) return value;
  if (digits < -LARGEST_EXPONENT) return 0;
  const power = DOUBLE_POWERS[Math.abs(digits)];
  const rounded = digits < 0 ? mode.float(value / power) * power : mode.float(value * power) / power;
  return Number.isFinite(rounded) ? rounded : value;
}

/** Rounds an unscaled value to a whole number that ends in `zeros` zeros. */
function toTens(value: Int, scale: number, zeros: number, mode: Mode): Int {
  if (zeros > MAX_DECIMAL_WIDTH + 1) return 0;
  return multiply(mode.exact(value, powerOfTen(scale + zeros)), powerOfTen(zeros));
}

function bindConstantDigits({ name, types, arguments: [, digits] }: CallSite): Binding {
  const constant = digits.constant();
  if (constant === undefined) {
    const reason = `${name}(DECIMAL, digits) needs constant digits, since they decide its type. Cast to DOUBLE first.`;
    throw new SmewError('NotImplemented', reason);
  }
  return constant === null ? { constant: null } : bindDigits(types[0], Number(constant));
}

function bindDigits(type: LogicalType, digits: number): Binding {
  const { width, scale } = type as DecimalType;
  return { returns: decimalType(width, Math.max(0, Math.min(digits, scale))), data: digits };
}

function prepareDecimal(call: BoundFunction, mode: Mode): Evaluate {
  const digits = call.data as number;
  const scale = scaleOf(call.types[0]);
  if (digits >= scale) return (x: Int) => x;
  if (digits < 0) return checked(call, (x) => toTens(x, scale, -digits, mode));
  const unit = powerOfTen(scale - digits);
  return (x: Int) => mode.exact(x, unit);
}

function awayToEven(x: number): number {
  return x === 0 ? x : Math.sign(x) * 2 * Math.ceil(Math.ceil(Math.abs(x)) / 2);
}

export const roundingFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'round',
    description: 'Rounds to a whole number or to `digits` decimal places, taking halves away from zero.',
    example: 'round(42.4332, 2)',
    signatures: [...toWholeNumber(NEAREST), ...toDigits(NEAREST, SIGNED_TYPES)],
  },
  {
    kind: 'scalar',
    name: 'trunc',
    description: 'Rounds towards zero, to a whole number or to `digits` decimal places.',
    example: 'trunc(17.9)',
    signatures: [...toWholeNumber(TOWARDS_ZERO), ...toDigits(TOWARDS_ZERO, INTEGER_TYPES)],
  },
  {
    kind: 'scalar',
    name: 'ceil',
    aliases: ['ceiling'],
    description: 'Rounds up to a whole number.',
    example: 'ceil(17.4)',
    signatures: toWholeNumber(UP),
  },
  {
    kind: 'scalar',
    name: 'floor',
    description: 'Rounds down to a whole number.',
    example: 'floor(17.4)',
    signatures: toWholeNumber(DOWN),
  },
  {
    kind: 'scalar',
    name: 'even',
    description: 'Rounds away from zero to an even number.',
    example: 'even(2.9)',
    signatures: [{ parameters: { x: DOUBLE }, returns: DOUBLE, evaluate: awayToEven }],
  },
  {
    kind: 'macro',
    name: 'round_even',
    aliases: ['roundbankers'],
    description: 'Rounds to `n` decimal places, taking halves to the even digit.',
    example: 'round_even(24.5, 0)',
    definition: '(x, n) AS CASE WHEN (abs(x) * pow(10, n + 1)) % 10 = 5 THEN 2 * round(x / 2, n) ELSE round(x, n) END',
  },
];
