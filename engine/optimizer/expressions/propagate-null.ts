import { constant } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { strictOperandsOf } from '../analysis/nulls.js';

/**
 * Replaces an operation on NULL by NULL.
 *
 *     x + NULL  =>  NULL
 *
 * Correct when a NULL operand always gives NULL, and no volatile call is lost.
 */
export function propagateNull(expression: Expression): Expression | undefined {
  const hasNull = strictOperandsOf(expression).some((each) => each.kind === 'constant' && each.value === null);
  return hasNull && !isVolatile(expression) ? constant(expression.type, null) : undefined;
}
