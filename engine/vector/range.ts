import { compileStaged, declareSlot, FIRST_SLOT, slotArray, STAGE_ROWS } from '../compile/stage.js';
import { kindOf } from '../memory/allocator.js';
import type { NumberVector } from './vector.js';

type Survey = (count: number, range: Float64Array) => void;

const surveys = new Map<string, Survey>();

function surveyOf({ values, nulls }: NumberVector): Survey {
  const key = `${values.constructor.name} ${nulls !== undefined}`;
  const source = `function survey(count, range) {
  let min = range[0], max = range[1];
  for (let i = 0; i < count; i++) {
    ${nulls ? 'if (nulls[i] !== 0) continue;' : ''}
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  range[0] = min; range[1] = max;
}`;
  const slots = [declareSlot('values', kindOf(values), FIRST_SLOT), declareSlot('nulls', Uint8Array, FIRST_SLOT + 1)];
  if (!surveys.has(key)) surveys.set(key, compileStaged(slots, source));
  return surveys.get(key) as Survey;
}

const known = new WeakMap<NumberVector, { count: number; min: number; max: number }>();

/** The least and greatest of the first values of a vector that no longer changes, NULL and NaN aside. */
export function rangeOfNumbers(vector: NumberVector, count: number): { min: number; max: number } {
  const earlier = known.get(vector);
  if (earlier?.count === count) return earlier;
  const { values, nulls } = vector;
  const survey = surveyOf(vector);
  const range = Float64Array.of(Infinity, -Infinity);
  for (let start = 0; start < count; start += STAGE_ROWS) {
    const end = Math.min(count, start + STAGE_ROWS);
    slotArray(kindOf(values), FIRST_SLOT).set(values.subarray(start, end));
    if (nulls) slotArray(Uint8Array, FIRST_SLOT + 1).set(nulls.subarray(start, end));
    survey(end - start, range);
  }
  const found = { count, min: range[0], max: range[1] };
  known.set(vector, found);
  return found;
}
