import { DOUBLE } from '../../types/logical-type.js';
import type { FunctionRecord } from '../record.js';
import { gamma, logGamma } from './gamma.js';
import { power } from './power.js';
import { outsideDomain, realFunction } from './real-function.js';

function positive(x: number): number {
  return x <= 0 ? outsideDomain('The logarithm', x, 'greater than zero') : x;
}

function commonLogarithm(x: number): number {
  return Math.log10(positive(x));
}

function logarithm(base: number, x: number): number {
  if (base === 1) outsideDomain('The base of a logarithm', base, 'other than 1');
  return commonLogarithm(x) / commonLogarithm(base);
}

export const exponentialFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'pow',
    aliases: ['power', '**', '^'],
    description: 'Raises a number to a power.',
    example: 'pow(2, 10)',
    signatures: [{ parameters: { base: DOUBLE, exponent: DOUBLE }, returns: DOUBLE, evaluate: power }],
  },
  realFunction('sqrt', 'Gives the square root.', (x) =>
    x < 0 ? outsideDomain('sqrt', x, 'zero or more') : Math.sqrt(x),
  ),
  realFunction('cbrt', 'Gives the cube root.', Math.cbrt),
  realFunction('exp', 'Raises e to a power.', Math.exp),
  realFunction('ln', 'Gives the natural logarithm.', (x) => Math.log(positive(x))),
  realFunction('log2', 'Gives the logarithm to base 2.', (x) => Math.log2(positive(x))),
  realFunction('log10', 'Gives the logarithm to base 10.', commonLogarithm),
  {
    kind: 'scalar',
    name: 'log',
    description: 'Gives the logarithm to `base`, or to base 10.',
    example: 'log(2, 64)',
    signatures: [
      { parameters: { x: DOUBLE }, returns: DOUBLE, evaluate: commonLogarithm },
      { parameters: { base: DOUBLE, x: DOUBLE }, returns: DOUBLE, evaluate: logarithm },
    ],
  },
  realFunction('gamma', 'Gives the gamma function, which for a whole number is the factorial of x - 1.', (x) =>
    x === 0 ? outsideDomain('gamma', x, 'other than zero') : gamma(x),
  ),
  realFunction('lgamma', 'Gives the natural logarithm of the gamma function.', (x) =>
    x === 0 ? outsideDomain('lgamma', x, 'other than zero') : logGamma(x),
  ),
];
