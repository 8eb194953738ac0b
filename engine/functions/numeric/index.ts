import type { FunctionFamily } from '../record.js';
import { arithmeticFunctions } from './arithmetic.js';
import { bitStringFunctions } from './bit-strings.js';
import { bitwiseFunctions } from './bitwise.js';
import { floatFunctions } from './floats.js';
import { powerFunctions } from './powers.js';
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
      ...powerFunctions,
      ...trigonometricFunctions,
      ...wholeNumberFunctions,
      ...floatFunctions,
      ...randomFunctions,
    ],
  },
  { title: 'Bits', functions: [...bitwiseFunctions, ...bitStringFunctions] },
];
