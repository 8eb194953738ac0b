import type { Cast, Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import type { Plan } from '../../plan/plan.js';
import { childrenOf, isFoldable, isVolatile, someExpression } from '../../plan/walk-expression.js';
import { nodesOf } from '../../plan/walk-plan.js';
import { multiply, powerOfTen } from '../../types/integer.js';
import type { LogicalType } from '../../types/logical-type.js';
import { rangeOf } from '../../types/representation.js';

/** Whether `to` is an integer or DECIMAL type that holds every value of `from` exactly. */
export function isWidening(from: LogicalType, to: LogicalType): boolean {
  const source = rangeOf(from);
  const target = rangeOf(to);
  const shift = scaleOf(to) - scaleOf(from);
  if (!source || !target || shift < 0) return false;
  const factor = powerOfTen(shift);
  return multiply(source.min, factor) >= target.min && multiply(source.max, factor) <= target.max;
}

function scaleOf(type: LogicalType): number {
  return type.id === 'DECIMAL' ? type.scale : 0;
}

function castCanFail({ operand, type, lenient }: Cast): boolean {
  if (lenient || type.id === 'VARCHAR' || operand.type.id === 'NULL') return false;
  if (type.id === 'DOUBLE' && (operand.type.id === 'FLOAT' || rangeOf(operand.type))) return false;
  return !isWidening(operand.type, type);
}

/** Whether some row could make the expression raise an error. Any call could. */
export function canFail(expression: Expression): boolean {
  return someExpression(expression, (each) => each.kind === 'call' || (each.kind === 'cast' && castCanFail(each)));
}

/** Whether the expression is no more than logic and arithmetic, so that only a number out of range can make it fail. */
export function canOnlyOverflow(expression: Expression): boolean {
  return !someExpression(expression, (each) =>
    each.kind === 'call'
      ? !each.function.primitive
      : each.kind === 'cast' && castCanFail(each) && !(rangeOf(each.operand.type) && rangeOf(each.type)),
  );
}

/**
 * Whether the expression parses text, which queries commonly do only after they have picked the rows that parse. Such
 * an expression must not come to see rows that an inner query drops.
 */
export function parsesText(expression: Expression): boolean {
  return someExpression(
    expression,
    (each) => each.kind === 'cast' && each.operand.type.id === 'VARCHAR' && castCanFail(each) && !isFoldable(each),
  );
}

/** Whether running the plan twice could give different rows, or have effects twice. */
export function isVolatilePlan(plan: Plan): boolean {
  return nodesOf(plan).some((node) => node.kind === 'sample' || expressionsOf(node).some(isVolatile));
}

/** The number of nodes in an expression. */
export function sizeOf(expression: Expression): number {
  let size = 1;
  for (const child of childrenOf(expression)) size += sizeOf(child);
  return size;
}
