import type { FunctionFamily } from '../record.js';

export const aggregateFamilies: readonly FunctionFamily[] = [];
