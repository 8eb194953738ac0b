import type { FunctionFamily } from '../record.js';

export const textFamilies: readonly FunctionFamily[] = [];
