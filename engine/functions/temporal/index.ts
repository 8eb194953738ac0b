import type { FunctionFamily } from '../record.js';
import { timeBucket } from './bucket.js';
import { differenceFunctions } from './difference.js';
import { epochFunctions } from './epoch.js';
import { makeFunctions } from './make.js';
import { partFunctions } from './parts.js';
import { patternFunctions } from './patterns.js';
import { dateTrunc } from './truncate.js';
import { zoneTables } from './zone-names.js';
import { clockFunctions } from './zones.js';

export { finitenessSignatures, temporalOperators } from './operators.js';

export const temporalFamilies: readonly FunctionFamily[] = [
  {
    title: 'Dates and times',
    functions: [
      ...partFunctions,
      ...epochFunctions,
      dateTrunc,
      timeBucket,
      ...differenceFunctions,
      ...makeFunctions,
      ...patternFunctions,
      ...clockFunctions,
      ...zoneTables,
    ],
  },
];
