import { allOf, conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { childrenOf } from '../../plan/walk-expression.js';
import { isNumberLike } from '../../types/representation.js';
import { canFail } from '../analysis/effects.js';
import type { Profiles } from './profile.js';
import { selectivityOf } from './selectivity.js';

/**
 * Puts first the conjuncts that drop the most rows for their cost.
 *
 *     WHERE regexp_matches(s, 'a+b') AND k = 7  =>  WHERE k = 7 AND regexp_matches(s, 'a+b')
 *
 * A conjunct that can fail never moves ahead of another, which may be its guard.
 */
export function orderConjuncts(condition: Expression, profiles: Profiles): Expression {
  if (condition.kind !== 'and') return condition;
  let highest = 0;
  const ranked = conjunctsOf(condition).map((conjunct) => {
    const own = costOf(conjunct) / Math.max(0.01, 1 - selectivityOf(conjunct, profiles));
    highest = Math.max(highest, own);
    return { conjunct, rank: canFail(conjunct) ? highest : own };
  });
  return allOf(ranked.sort((a, b) => a.rank - b.rank).map(({ conjunct }) => conjunct));
}

/** In rough multiples of reading a number. */
export function costOf(expression: Expression): number {
  if (expression.kind === 'constant') return 0;
  if (expression.kind === 'column') return isNumberLike(expression.type) ? 1 : 3;
  const own = expression.kind === 'call' && !expression.function.primitive ? 10 : 1;
  return childrenOf(expression).reduce((sum, child) => sum + costOf(child), own);
}
