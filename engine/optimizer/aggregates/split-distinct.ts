import { passThrough } from '../../plan/build.js';
import type { AggregateCall } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { partition } from '../analysis/columns.js';
import { expressionKey } from '../analysis/identity.js';
import { aggregate, assign, columnsOf, project, twinOf } from '../nodes.js';
import { combining, decompose } from './decompose.js';

/**
 * Finds the distinct values by grouping, which all threads share.
 *
 *     SELECT k, count(DISTINCT x), sum(y) FROM t GROUP BY k
 *     =>  SELECT k, count(x), sum(s) FROM (SELECT k, x, sum(y) AS s FROM t GROUP BY k, x) GROUP BY k
 *
 * Correct when all the DISTINCT calls have the same one argument, and the others can be combined from pieces.
 */
export function splitDistinct(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || plan.groupingSets) return plan;
  const [distinct, plain] = partition(plan.aggregates, (call) => call.distinct === true);
  if (distinct.length === 0 || !distinct.every(takesASet)) return plan;
  if (new Set(distinct.map((call) => expressionKey(call.arguments[0]))).size > 1) return plan;
  const decomposition = decompose(plain);
  if (!decomposition) return plan;
  const { parts, results } = decomposition;

  const value = assign(distinct[0].arguments[0]);
  const keys = plan.groups.map(({ column, expression }) => ({ column: twinOf(column), expression }));
  const pieces = parts.map((part) => ({ ...part, column: twinOf(part.column) }));
  const whole = aggregate(
    aggregate(plan.input, [...keys, value], pieces),
    plan.groups.map(({ column }, i) => ({ column, expression: keys[i].column })),
    [
      ...distinct.map((call) => ({ ...call, distinct: false, arguments: [value.column] })),
      ...parts.map((part, i) => combining(part, pieces[i].column)),
    ],
  );
  return project(whole, [...columnsOf([...plan.groups, ...distinct]).map(passThrough), ...results]);
}

function takesASet(call: AggregateCall): boolean {
  return call.arguments.length === 1 && !call.filter && !call.orderBy?.length && !call.function.orderSensitive;
}
