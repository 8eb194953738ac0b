import { SmewError } from '../../errors/error.js';
import { divide, multiply, remainder, toInt } from '../../types/integer.js';
import { BIGINT, HUGEINT, INTEGER } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { exactFactorial } from './gamma.js';
import { checked } from './overflow.js';

/** The factorial of the next number does not fit in a HUGEINT. */
const LARGEST_FACTORIAL = 33;

function greatestCommonDivisor(a: Int, b: Int): Int {
  if (b !== 0) return greatestCommonDivisor(b, remainder(a, b));
  return a < 0 ? -a : a;
}

function leastCommonMultiple(a: Int, b: Int): Int {
  if (a === 0 || b === 0) return 0;
  const multiple = multiply(a, divide(b, greatestCommonDivisor(a, b)));
  return multiple < 0 ? -multiple : multiple;
}

function factorial(n: number): Int {
  if (n >= 0 && n <= LARGEST_FACTORIAL) return toInt(exactFactorial(n));
  throw new SmewError('OutOfRange', `factorial takes a number from 0 to ${LARGEST_FACTORIAL}, not ${n}`);
}

function overIntegers(operation: (a: Int, b: Int) => Int): ScalarSignature[] {
  return [BIGINT, HUGEINT].map((type) => ({
    parameters: { a: type, b: type },
    returns: type,
    prepare: (call) => checked(call, operation),
  }));
}

export const wholeNumberFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'gcd',
    aliases: ['greatest_common_divisor'],
    description: 'Gives the largest integer that divides both numbers.',
    example: 'gcd(42, 57)',
    signatures: overIntegers(greatestCommonDivisor),
  },
  {
    kind: 'scalar',
    name: 'lcm',
    aliases: ['least_common_multiple'],
    description: 'Gives the smallest positive integer that both numbers divide.',
    example: 'lcm(42, 57)',
    signatures: overIntegers(leastCommonMultiple),
  },
  {
    kind: 'scalar',
    name: 'factorial',
    aliases: ['!__postfix'],
    description: 'Multiplies the integers from 1 to `n`; also written `n!`.',
    example: 'factorial(5)',
    signatures: [{ parameters: { n: INTEGER }, returns: HUGEINT, evaluate: factorial }],
  },
];
