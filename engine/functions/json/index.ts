import type { FunctionFamily } from '../record.js';

export const jsonFamilies: readonly FunctionFamily[] = [];
