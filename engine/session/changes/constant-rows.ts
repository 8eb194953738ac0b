import { evaluateConstant } from '../../compile/interpret.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { isFoldable } from '../../plan/walk-expression.js';
import type { Value } from '../../types/value.js';

/** The rows of a VALUES list of constants, with its columns picked and others filled by constants. No query need run. */
export function constantRows(plan: Plan): Value[][] | undefined {
  if (plan.kind === 'values')
    return plan.rows.every((row) => row.every(isFoldable))
      ? plan.rows.map((row) => row.map(evaluateConstant))
      : undefined;
  if (plan.kind !== 'project') return undefined;
  const expressions = plan.assignments.map(({ expression }) => expression);
  const rows = expressions.every((each) => each.kind === 'column' || isFoldable(each))
    ? constantRows(plan.input)
    : undefined;
  if (!rows) return undefined;
  const inputs = outputOf(plan.input).map(({ id }) => id);
  return rows.map((row) =>
    expressions.map((each) => (each.kind === 'column' ? row[inputs.indexOf(each.id)] : evaluateConstant(each))),
  );
}
