import { comparison } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';

/** An inner plan's rows for every outer value at once. `domain` says, for each row, which value it belongs to. */
export interface Pushed<Node extends Plan = Plan> {
  readonly plan: Node;
  /** One column of `plan` for each correlated outer column. */
  readonly domain: readonly Column[];
}

/** The conditions that pair rows of the same outer value, which may be NULL. */
export function sameValues(left: readonly Column[], right: readonly Column[]): Expression[] {
  return left.map((column, i) => comparison('notDistinct', column, right[i]));
}
