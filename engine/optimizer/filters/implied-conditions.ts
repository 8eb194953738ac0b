import { allOf, conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { type ColumnSet, readsOnly } from '../analysis/columns.js';
import { canFail } from '../analysis/effects.js';
import { distinctExpressions } from '../analysis/identity.js';
import { simplify } from '../expressions/simplify.js';
import { anyOf } from '../nodes.js';

/**
 * What the ORs among some conditions say of a few columns alone. These can go where the whole OR cannot.
 *
 *     (a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)  implies  a.x IN (1, 3)
 *
 * Correct as an extra filter when every branch says something of the columns. A conjunct that can fail is left out once
 * one of its guards has been.
 */
export function impliedConditions(conditions: readonly Expression[], columns: ColumnSet): Expression[] {
  return conditions.flatMap((condition) => {
    const implied = condition.kind === 'or' && !isVolatile(condition) && weaken(condition, columns);
    return implied ? conjunctsOf(simplify(implied)) : [];
  });
}

function weaken(condition: Expression, columns: ColumnSet): Expression | undefined {
  if (readsOnly(condition, columns)) return condition;
  if (condition.kind === 'or') {
    const branches = condition.operands.map((operand) => weaken(operand, columns));
    return branches.every((branch) => branch !== undefined) ? anyOf(distinctExpressions(branches)) : undefined;
  }
  if (condition.kind !== 'and') return undefined;
  const kept: Expression[] = [];
  let hasAllGuards = true;
  for (const operand of condition.operands) {
    const weaker = weaken(operand, columns);
    if (weaker && (hasAllGuards || !canFail(weaker))) kept.push(weaker);
    hasAllGuards &&= weaker === operand;
  }
  return kept.length > 0 ? allOf(kept) : undefined;
}
