import type { FunctionFamily } from '../functions/record.js';

export const fileFamilies: readonly FunctionFamily[] = [];
