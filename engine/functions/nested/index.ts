import type { FunctionFamily } from '../record.js';
import { distanceFunctions } from './distances.js';
import { lambdaFunctions } from './lambdas.js';
import { listAggregateFunctions } from './list-aggregate.js';
import { listBuilderFunctions } from './list-builders.js';
import { listMacros } from './list-macros.js';
import { listSearchFunctions } from './list-search.js';
import { listSortFunctions } from './list-sort.js';
import { mapFunctions } from './maps.js';
import { remapFunction } from './remap.js';
import { seriesFunctions } from './series.js';
import { structBuilderFunctions } from './struct-builders.js';
import { structFunctions } from './structs.js';
import { subscriptFunctions } from './subscripts.js';

export { listOverlapSignatures } from './list-search.js';

export const nestedFamilies: readonly FunctionFamily[] = [
  {
    title: 'Lists and arrays',
    functions: [
      ...listBuilderFunctions,
      ...seriesFunctions,
      ...subscriptFunctions,
      ...listSearchFunctions,
      ...listSortFunctions,
      ...lambdaFunctions,
      ...listAggregateFunctions,
      ...listMacros,
      ...distanceFunctions,
    ],
  },
  { title: 'Structs', functions: [...structBuilderFunctions, ...structFunctions, remapFunction] },
  { title: 'Maps', functions: mapFunctions },
];
