import { comparison } from '../../plan/build.js';
import type { Cast, Comparison, Constant, Expression, InList } from '../../plan/expression.js';
import { comparator } from '../../types/compare.js';
import { sameType } from '../../types/logical-type.js';
import { rangeOf } from '../../types/representation.js';
import { isWidening } from '../analysis/effects.js';
import { foldConstants } from './fold-constants.js';

/** Every decimal of up to 15 digits has a DOUBLE of its own. */
const EXACT_IN_DOUBLE = 1e15;

/**
 * Casts the constant and not the column, so that a scan can use the column's zone maps and its narrow array.
 *
 *     CAST(small AS BIGINT) = 7                         =>  small = 7::SMALLINT
 *     CAST(n AS DECIMAL(11, 1)) < 2.5                   =>  n < 3
 *     CAST(day AS TIMESTAMP) <= TIMESTAMP '2020-01-01'  =>  day <= DATE '2020-01-01'
 *
 * Correct when the cast keeps distinct values distinct and in order. BIGINT to DOUBLE does not: many share a DOUBLE.
 */
export function moveComparisonCast(expression: Expression): Expression | undefined {
  if (expression.kind === 'comparison') return moveFromComparison(expression);
  return expression.kind === 'in' ? moveFromList(expression) : undefined;
}

function moveFromComparison({ operator, left, right }: Comparison): Expression | undefined {
  if (!keepsOrder(left)) return undefined;
  if (keepsOrder(right) && sameType(left.operand.type, right.operand.type)) {
    return comparison(operator, left.operand, right.operand);
  }
  const nearest = castBack(right, left);
  if (!nearest) return undefined;
  if (nearest.side === 0) return comparison(operator, left.operand, nearest.value);
  // No value of the column's type lies between the constant and its nearest, so only strictness can change.
  const isAbove = nearest.side > 0;
  if (operator === '<' || operator === '<=') return comparison(isAbove ? '<' : '<=', left.operand, nearest.value);
  if (operator === '>' || operator === '>=') return comparison(isAbove ? '>=' : '>', left.operand, nearest.value);
  return undefined;
}

function moveFromList(expression: InList): Expression | undefined {
  const { operand } = expression;
  if (!keepsOrder(operand)) return undefined;
  const list: Constant[] = [];
  for (const item of expression.list) {
    const nearest = castBack(item, operand);
    if (nearest?.side !== 0) return undefined;
    list.push(nearest.value);
  }
  return { ...expression, operand: operand.operand, list };
}

function keepsOrder(expression: Expression): expression is Cast {
  if (expression.kind !== 'cast') return false;
  const [from, to] = [expression.operand.type, expression.type];
  if (to.id === 'DOUBLE') return from.id === 'FLOAT' || (rangeOf(from)?.max ?? Infinity) < EXACT_IN_DOUBLE;
  return (from.id === 'DATE' && to.id === 'TIMESTAMP') || isWidening(from, to);
}

/** The value of the cast's source type next to a constant, and whether it is below (-1), at (0) or above (1) it. */
function castBack(target: Expression, cast: Cast): { value: Constant; side: number } | undefined {
  if (target.kind !== 'constant') return undefined;
  const value = foldConstants({ kind: 'cast', type: cast.operand.type, operand: target });
  const again = value && foldConstants({ kind: 'cast', type: cast.type, operand: value });
  return again && { value, side: comparator(cast.type)(again.value, target.value) };
}
