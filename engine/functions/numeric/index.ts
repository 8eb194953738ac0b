import type { FunctionFamily } from '../record.js';
import { arithmeticFunctions } from './arithmetic.js';
import { bitStringFunctions } from './bit-strings.js';
import { bitwiseFunctions } from './bitwise.js';
import { floatFunctions } from './floats.js';
import { exponentialFunctions } from './exponentials.js';
import { randomFunctions } from './random.js';
import { roundingFunctions } from './rounding.js';
import { trigonometricFunctions } from './trigonometry.js';
import { wholeNumberFunctions } from './whole-numbers.js';

export const numericFamilies: readonly FunctionFamily[] = [
  {
    title: 'Numbers',
    functions: [
      ...arithmeticFunctions,
      ...roundingFunctions,
      ...exponentialFunctions,
      ...trigonometricFunctions,
      ...wholeNumberFunctions,
      ...floatFunctions,
      ...randomFunctions,
    ],
  },
  { title: 'Bits', functions: [...bitwiseFunctions, ...bitStringFunctions] },
];
