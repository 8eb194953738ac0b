import {
  allOf,
  conjunctsOf,
  constant,
  FALSE,
  newColumn,
  newId,
  passThrough,
  predicate,
  TRUE,
} from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { columnsIn } from '../../plan/walk-expression.js';
import { BOOLEAN } from '../../types/logical-type.js';
import type { Context, Demand, Flow } from '../flow.js';
import type { Task } from '../runtime/thread.js';

/**
 * A mark with a test is TRUE if the test holds for some match, else NULL if it is NULL for some, else FALSE. This runs
 * it as plain mark joins over one copy of the right side. A comparison is NULL only when one of its sides is, so the
 * search for a NULL test needs only the left rows, and the right rows, that have a NULL side.
 */
export function openTestedMark(
  plan: JoinPlan,
  mark: Column,
  test: Expression,
  demand: Demand,
  context: Context,
): Task<Flow> {
  const cte = newId();
  const columns = outputOf(plan.right);
  const right: Plan = { kind: 'cteScan', cte, columns, indexes: columns.map((_, i) => i) };
  let joined = plan.left;
  const exists = (rows: Plan, ...conditions: Expression[]): Column => {
    const column = newColumn('mark', BOOLEAN);
    joined = {
      kind: 'join',
      type: 'mark',
      left: joined,
      right: rows,
      condition: allOf([plan.condition, ...conditions]),
      mark: { column },
    };
    return column;
  };

  const holds = exists(right, test);
  const isNull = predicate('isNull', test);
  const sides = nullSidesOf(test, columns);
  const unknown = sides
    ? [exists(right, sides.left, isNull), exists({ kind: 'filter', input: right, condition: sides.right }, isNull)]
    : [exists(right, predicate('not', holds), isNull)];
  const branches = [
    { when: holds, result: TRUE },
    { when: anyOf(unknown), result: constant(BOOLEAN, null) },
  ];
  const assignments = [
    ...outputOf(plan.left).map(passThrough),
    { column: mark, expression: { kind: 'case', type: BOOLEAN, branches, otherwise: FALSE } as const },
  ];
  return context.open(
    {
      kind: 'with',
      cte,
      name: 'subquery',
      definition: plan.right,
      input: { kind: 'project', input: joined, assignments },
    },
    demand,
  );
}

function anyOf(operands: readonly Expression[]): Expression {
  return operands.length > 1 ? { kind: 'or', type: BOOLEAN, operands } : (operands[0] ?? FALSE);
}

/** For an AND of comparisons: that a compared value of the left row is NULL, and that one of the right row is. */
function nullSidesOf(
  test: Expression,
  rightColumns: readonly Column[],
): { left: Expression; right: Expression } | undefined {
  const left: Expression[] = [];
  const right: Expression[] = [];
  for (const conjunct of conjunctsOf(test)) {
    if (conjunct.kind !== 'comparison') return undefined;
    for (const side of [conjunct.left, conjunct.right]) {
      const areRight = [...columnsIn(side).keys()].map((id) => rightColumns.some((column) => column.id === id));
      if (areRight.includes(true) && areRight.includes(false)) return undefined;
      (areRight.includes(true) ? right : left).push(predicate('isNull', side));
    }
  }
  return { left: anyOf(left), right: anyOf(right) };
}
