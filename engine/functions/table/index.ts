import type { FunctionFamily } from '../record.js';
import { repeatFunctions } from './repeat.js';
import { seriesFunctions } from './series.js';

export const tableFamilies: readonly FunctionFamily[] = [
  { title: 'Generated rows', functions: [...seriesFunctions, ...repeatFunctions] },
];
