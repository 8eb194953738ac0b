import type { FunctionFamily } from '../functions/record.js';

export const systemFamilies: readonly FunctionFamily[] = [];
