import type { FunctionFamily } from '../record.js';

export const nestedFamilies: readonly FunctionFamily[] = [];
