import { implementAggregate } from '../../functions/implement.js';
import { constant, passThrough, predicate, TRUE } from '../../plan/build.js';
import type { AggregateCall, Assignment, Column, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { byPosition } from '../analysis/columns.js';
import { assign, columnsOf, extend, join, project } from '../nodes.js';

/**
 * Joins each outer row with its group. A row that has none gets what the aggregates give for no rows, which is not
 * always NULL: a count is 0.
 */
export function joinAggregateRows(
  outer: Plan,
  groups: Plan,
  pairing: readonly Expression[],
  aggregates: readonly AggregateCall[],
): Plan {
  const found = assign(TRUE, 'found');
  const joined = join('left', outer, extend(groups, [found]), pairing);
  return project(joined, fillEmptyGroups(outputOf(joined), aggregates, found.column));
}

/** Passes the columns through, giving the aggregates among them their value for no rows where `found` is NULL. */
export function fillEmptyGroups(
  columns: readonly Column[],
  aggregates: readonly AggregateCall[],
  found: Column,
): Assignment[] {
  const calls = byPosition(columnsOf(aggregates), aggregates);
  return columns.map((column) => {
    const call = calls.get(column.id);
    return call ? { column, expression: valueOrEmpty(call, found) } : passThrough(column);
  });
}

function valueOrEmpty({ column, function: bound }: AggregateCall, found: Column): Expression {
  const aggregator = implementAggregate(bound);
  const { type } = column;
  const empty = constant(type, aggregator.finish(aggregator.start()));
  if (empty.value === null) return column;
  if (bound.primitive === 'count') return { kind: 'coalesce', type, operands: [column, empty] };
  return { kind: 'case', type, branches: [{ when: predicate('isNull', found), result: empty }], otherwise: column };
}
