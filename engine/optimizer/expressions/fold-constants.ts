import { evaluateConstant } from '../../compile/interpret.js';
import { SmewError } from '../../errors/error.js';
import { constant } from '../../plan/build.js';
import type { Constant, Expression } from '../../plan/expression.js';
import { childrenOf, isFoldable } from '../../plan/walk-expression.js';

/**
 * Computes an expression of constants.
 *
 *     DATE '2020-01-31' + 1  =>  DATE '2020-02-01'
 *
 * Correct when it is not volatile. One that fails is left to fail at run time, since it may never run:
 * `CASE WHEN x > 0 THEN 'a'::INTEGER END`.
 */
export function foldConstants(expression: Expression): Constant | undefined {
  const overConstants = childrenOf(expression).every(({ kind }) => kind === 'constant' || kind === 'lambda');
  if (!overConstants || !isFoldable(expression)) return undefined;
  try {
    return constant(expression.type, evaluateConstant(expression));
  } catch (error) {
    if (error instanceof SmewError) return undefined;
    throw error;
  }
}
