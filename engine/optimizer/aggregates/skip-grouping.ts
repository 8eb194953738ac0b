import { constant } from '../../plan/build.js';
import type { AggregateCall, Expression } from '../../plan/expression.js';
import type { AggregatePlan, Plan } from '../../plan/plan.js';
import { sameType } from '../../types/logical-type.js';
import { isUniqueOn } from '../analysis/uniqueness.js';
import { project } from '../nodes.js';

/**
 * Drops a grouping in which every group has one row.
 *
 *     SELECT DISTINCT id, name FROM buyers  =>  SELECT id, name FROM buyers
 *
 * Correct when the keys are proven unique, and each aggregate of one row is just its argument.
 */
export function skipGrouping({ input, groups, aggregates, groupingSets }: AggregatePlan): Plan | undefined {
  if (groups.length === 0 || groupingSets || !aggregates.every(givesItsArgument)) return undefined;
  const keys = groups.flatMap(({ expression }) => (expression.kind === 'column' ? [expression.id] : []));
  if (!isUniqueOn(input, new Set(keys))) return undefined;
  return project(input, [...groups, ...aggregates.map((call) => ({ column: call.column, expression: valueOf(call) }))]);
}

function givesItsArgument({ function: { primitive, types, returns } }: AggregateCall): boolean {
  return (primitive === 'sum' || primitive === 'minimum' || primitive === 'maximum') && sameType(types[0], returns);
}

function valueOf({ arguments: [value], filter }: AggregateCall): Expression {
  if (!filter) return value;
  const { type } = value;
  return { kind: 'case', type, branches: [{ when: filter, result: value }], otherwise: constant(type, null) };
}
