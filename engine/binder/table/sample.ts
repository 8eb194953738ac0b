import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';

export function applySample(input: Plan, sample: ast.Sample | undefined): Plan {
  if (!sample) return input;
  const { size, seed } = sample;
  const percent = sample.unit === 'percent';
  const method = sample.method ?? (percent ? 'system' : 'reservoir');
  if (!percent && method !== 'reservoir') {
    throw binderError(`A ${method} sample takes a percentage; use reservoir for a number of rows`, sample);
  }
  return { kind: 'sample', input, method, size, percent, seed };
}
