// Registers every built-in function. Each thread imports this once, for its effect.
import { fileFamilies } from './formats/index.js';
import { aggregateFamilies } from './functions/aggregate/index.js';
import { generalFamilies } from './functions/general/index.js';
import { jsonFamilies } from './functions/json/index.js';
import { nestedFamilies } from './functions/nested/index.js';
import { numericFamilies } from './functions/numeric/index.js';
import { builtins } from './functions/registry.js';
import { tableFamilies } from './functions/table/index.js';
import { temporalFamilies } from './functions/temporal/index.js';
import { textFamilies } from './functions/text/index.js';
import { systemFamilies } from './system/index.js';

const families = [
  numericFamilies,
  textFamilies,
  temporalFamilies,
  nestedFamilies,
  jsonFamilies,
  generalFamilies,
  aggregateFamilies,
  tableFamilies,
  fileFamilies,
  systemFamilies,
];

for (const family of families.flat()) builtins.addFamily(family);
