import { allOf, conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { canFail } from '../analysis/effects.js';
import { expressionKey } from '../analysis/identity.js';
import { anyOf } from '../nodes.js';

/**
 * Takes the conjuncts that all branches of an OR share out of it, where they can become join keys or scan ranges.
 *
 *     (a.k = b.k AND p) OR (a.k = b.k AND q)  =>  a.k = b.k AND (p OR q)
 *
 * AND distributes over OR in three-valued logic. A conjunct that can fail goes after the OR, behind its guards, unless
 * it had none.
 */
export function factorDisjunction(expression: Expression): Expression | undefined {
  if (expression.kind !== 'or' || !expression.operands.some((operand) => operand.kind === 'and')) return undefined;
  const branches = expression.operands.map(
    (operand) => new Map(conjunctsOf(operand).map((conjunct) => [expressionKey(conjunct), conjunct])),
  );
  const shared = [...branches[0]].filter(([key]) => branches.every((branch) => branch.has(key)));
  if (shared.length === 0) return undefined;
  const before: Expression[] = [];
  const after: Expression[] = [];
  for (const [key, conjunct] of shared) {
    const isUnguarded = after.length === 0 && branches.every((branch) => branch.keys().next().value === key);
    (isUnguarded || !canFail(conjunct) ? before : after).push(conjunct);
    for (const branch of branches) branch.delete(key);
  }
  return allOf([...before, anyOf(branches.map((branch) => allOf([...branch.values()]))), ...after]);
}
