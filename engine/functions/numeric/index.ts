import type { FunctionFamily } from '../record.js';

export const numericFamilies: readonly FunctionFamily[] = [];
