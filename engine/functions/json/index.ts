import type { FunctionFamily } from '../record.js';
import { createFunctions } from './create.js';
import { extractFunctions } from './extract.js';
import { inspectFunctions } from './inspect.js';
import { transformFunctions } from './transform.js';
import { walkFunctions } from './walk.js';

export const jsonFamilies: readonly FunctionFamily[] = [
  {
    title: 'JSON',
    functions: [...extractFunctions, ...createFunctions, ...transformFunctions, ...inspectFunctions, ...walkFunctions],
  },
];
