import { comparison } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { expressionKey } from '../analysis/identity.js';

/**
 * Writes a choice among constants in one way.
 *
 *     x = 1 OR x IN (2, 3)  =>  x IN (1, 2, 3)
 *     x IN (1)              =>  x = 1
 *
 * Correct by the definition of IN, when every branch tests the same expression and that is not volatile.
 */
export function mergeEqualities(expression: Expression): Expression | undefined {
  if (expression.kind === 'in' && expression.list.length === 1) {
    return comparison('=', expression.operand, expression.list[0]);
  }
  if (expression.kind !== 'or') return undefined;
  const choices = expression.operands.map(asChoice);
  if (!choices.every((choice) => choice !== undefined)) return undefined;
  const [{ operand }, ...others] = choices;
  const key = expressionKey(operand);
  if (!others.every((choice) => expressionKey(choice.operand) === key)) return undefined;
  return { kind: 'in', type: expression.type, operand, list: choices.flatMap(({ list }) => list) };
}

function asChoice(condition: Expression): { operand: Expression; list: readonly Expression[] } | undefined {
  if (condition.kind === 'in') return condition.list.every(({ kind }) => kind === 'constant') ? condition : undefined;
  const isChoice = condition.kind === 'comparison' && condition.operator === '=' && condition.right.kind === 'constant';
  return isChoice ? { operand: condition.left, list: [condition.right] } : undefined;
}
