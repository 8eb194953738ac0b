import type { Column, ColumnId, Expression } from '../../plan/expression.js';
import { childrenOf } from '../../plan/walk-expression.js';
import { substitute } from '../analysis/columns.js';

/**
 * Repeats each comparison of a column with constants for the columns that are equal to it.
 *
 *     a.k = b.k AND a.k < 10  implies  b.k < 10
 *
 * Correct wherever all the conditions hold, since equal values compare alike. Other conditions are not repeated: a
 * function may tell equal values apart, as it can 0.0 and -0.0.
 */
export function transitiveConditions(conditions: readonly Expression[]): Expression[] {
  const classes = new Map<ColumnId, Column[]>();
  for (const condition of conditions) {
    if (condition.kind !== 'comparison' || (condition.operator !== '=' && condition.operator !== 'notDistinct'))
      continue;
    const { left, right } = condition;
    if (left.kind !== 'column' || right.kind !== 'column') continue;
    const [first, second] = [classes.get(left.id) ?? [left], classes.get(right.id) ?? [right]];
    const merged = first === second ? first : [...first, ...second];
    for (const column of merged) classes.set(column.id, merged);
  }
  return conditions.flatMap((condition) => {
    const tested = testedColumn(condition);
    if (!tested) return [];
    const others = classes.get(tested.id)?.filter(({ id }) => id !== tested.id) ?? [];
    return others.map((other) => substitute(condition, new Map([[tested.id, other]])));
  });
}

/** The column that a condition compares with constants, if that is what it does. */
export function testedColumn(condition: Expression): Column | undefined {
  if (condition.kind !== 'comparison' && condition.kind !== 'in') return undefined;
  const [first, ...others] = childrenOf(condition);
  return first.kind === 'column' && others.every(({ kind }) => kind === 'constant') ? first : undefined;
}
