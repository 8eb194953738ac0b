import type { FunctionFamily } from '../record.js';
import { collationFunctions } from './collation.js';
import { concatFunctions } from './concat.js';
import { digestFunctions } from './digests.js';
import { encodingFunctions } from './encodings.js';
import { likeFunctions } from './like.js';
import { pathFunctions } from './paths.js';
import { radixFunctions } from './radix.js';
import { regexFunctions } from './regex-functions.js';
import { searchFunctions } from './search.js';
import { similarityFunctions } from './similarity.js';
import { sizeFunctions } from './sizes.js';
import { stringFunctions } from './strings.js';
import { templateFunctions } from './templates.js';

export const textFamilies: readonly FunctionFamily[] = [
  {
    title: 'Text',
    functions: [
      ...stringFunctions,
      ...concatFunctions,
      ...searchFunctions,
      ...templateFunctions,
      ...similarityFunctions,
      ...pathFunctions,
      ...sizeFunctions,
      ...collationFunctions,
    ],
  },
  { title: 'Patterns', functions: [...likeFunctions, ...regexFunctions] },
  { title: 'Encodings and digests', functions: [...encodingFunctions, ...radixFunctions, ...digestFunctions] },
];
