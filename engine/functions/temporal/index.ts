import type { FunctionFamily } from '../record.js';

export const temporalFamilies: readonly FunctionFamily[] = [];
export { temporalOperators } from './operators.js';
