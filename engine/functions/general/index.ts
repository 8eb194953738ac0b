import type { FunctionFamily } from '../record.js';

export const generalFamilies: readonly FunctionFamily[] = [];
