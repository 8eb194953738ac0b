import type { FunctionFamily } from '../record.js';
import { averageFunctions } from './averages.js';
import { binFunctions } from './bins.js';
import { bitFunctions } from './bits.js';
import { countFunctions } from './counts.js';
import { extremeFunctions } from './extremes.js';
import { frequencyFunctions } from './frequencies.js';
import { histogramTables } from './histogram-tables.js';
import { momentFunctions } from './moments.js';
import { quantileFunctions } from './quantiles.js';
import { regressionFunctions } from './regression.js';
import { sequenceFunctions } from './sequences.js';
import { sumFunctions } from './sums.js';

export const aggregateFamilies: readonly FunctionFamily[] = [
  {
    title: 'Aggregates',
    functions: [
      ...countFunctions,
      ...sumFunctions,
      ...averageFunctions,
      ...extremeFunctions,
      ...sequenceFunctions,
      ...bitFunctions,
    ],
  },
  {
    title: 'Statistics',
    functions: [
      ...momentFunctions,
      ...regressionFunctions,
      ...quantileFunctions,
      ...frequencyFunctions,
      ...binFunctions,
      ...histogramTables,
    ],
  },
];
