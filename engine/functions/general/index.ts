import type { FunctionFamily } from '../record.js';
import { choiceFunctions } from './choice.js';
import { enumFunctions } from './enums.js';
import { geometryFunctions } from './geometry.js';
import { hashFunction } from './hash.js';
import { sleepFunctions } from './sleep.js';
import { sortKeyFunction } from './sort-key.js';
import { typeFunctions } from './type-functions.js';
import { unionFunctions } from './unions.js';
import { uuidFunctions } from './uuids.js';
import { variantFunctions } from './variants.js';

export const generalFamilies: readonly FunctionFamily[] = [
  {
    title: 'General',
    functions: [
      ...choiceFunctions,
      ...typeFunctions,
      hashFunction,
      sortKeyFunction,
      ...sleepFunctions,
      ...uuidFunctions,
    ],
  },
  { title: 'Enums, unions and variants', functions: [...enumFunctions, ...unionFunctions, ...variantFunctions] },
  { title: 'Geometry', functions: geometryFunctions },
];
