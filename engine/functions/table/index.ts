import type { FunctionFamily } from '../record.js';

export const tableFamilies: readonly FunctionFamily[] = [];
