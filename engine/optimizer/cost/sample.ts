import { interpret } from '../../compile/interpret.js';
import { SmewError } from '../../errors/error.js';
import type { Expression } from '../../plan/expression.js';
import { columnsIn, someExpression } from '../../plan/walk-expression.js';
import type { Value } from '../../types/value.js';
import type { Profiles } from './profile.js';

/** A smaller table costs less to scan than a wrong guess at it can. */
const FEWEST_ROWS_TO_SAMPLE = 5000;

/**
 * An expression's values in the sampled rows of the one table that it reads. `undefined` if there is no such sample,
 * if the expression fails, or if it runs code whose calls a user could notice.
 */
export function evaluateOnSample(expression: Expression, profiles: Profiles): Value[] | undefined {
  const columns = [...columnsIn(expression).values()];
  const sources = columns.map((column) => profiles.of(column));
  const origin = sources[0]?.origin;
  if (!profiles.maySample || !origin || origin.rows < FEWEST_ROWS_TO_SAMPLE) return undefined;
  if (sources.some((source) => source?.origin !== origin) || someExpression(expression, isNoticeable)) return undefined;
  const samples = sources.map((source) => source?.sample?.());
  if (!samples.every((sample) => sample !== undefined) || samples[0].length === 0) return undefined;
  try {
    const evaluate = interpret(expression, columns);
    const row: Value[] = [];
    return samples[0].map((_, at) => {
      for (let i = 0; i < samples.length; i++) row[i] = samples[i][at];
      return evaluate(row);
    });
  } catch (error) {
    if (error instanceof SmewError) return undefined;
    throw error;
  }
}

function isNoticeable(expression: Expression): boolean {
  return (
    expression.kind === 'call' && (expression.function.volatile === true || expression.function.local !== undefined)
  );
}

/** The share of the sample that passes a condition. Where too few rows do to measure it, a small `guess` stands. */
export function sampledShare(condition: Expression, profiles: Profiles, guess: number): number {
  const tests = evaluateOnSample(condition, profiles);
  if (!tests) return guess;
  const passed = tests.filter((test) => test === true).length;
  return passed > 2 ? passed / tests.length : Math.min(guess, (passed + 1) / tests.length);
}

/** How many values an expression has, if they are so few that the sample repeats nearly all of them. */
export function sampledDistinct(expression: Expression, profiles: Profiles): number | undefined {
  const values = evaluateOnSample(expression, profiles);
  const distinct = new Set(values).size;
  return values && distinct * 2 <= values.length ? distinct : undefined;
}
