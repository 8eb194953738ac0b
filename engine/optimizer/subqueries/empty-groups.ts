import { implementAggregate } from '../../functions/implement.js';
import { constant, passThrough, predicate, TRUE } from '../../plan/build.js';
import type { AggregateCall, Assignment, Column, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { AggregatePlan, JoinType, Plan } from '../../plan/plan.js';
import { INTEGER } from '../../types/logical-type.js';
import { byPosition } from '../analysis/columns.js';
import { assign, coalesce, join, project, twinOf } from '../nodes.js';
import { type Pushed, sameValues } from './domain.js';

/**
 * Joins each outer row with the group that has its `keys`. A row that has none gets what the aggregates give for no
 * rows, which is not always NULL: a count is 0.
 */
export function joinAggregateRows(outer: Plan, keys: readonly Column[], grouped: Pushed<AggregatePlan>): Plan {
  const { plan, values } = joinGroups('left', outer, keys, grouped.plan, grouped.domain);
  return project(plan, [...outputOf(outer).map(passThrough), ...values]);
}

/** Adds the row that an empty grouping set has even for a value of the domain with no input rows. */
export function addEmptySets(grouped: Pushed<AggregatePlan>, scanDomain: () => Pushed): Pushed {
  const { groupingSets } = grouped.plan;
  const isEmpty = (set: readonly number[]): boolean => set.length === grouped.domain.length;
  const rows = groupingSets?.sets.flatMap((set, index) => (isEmpty(set) ? [[constant(INTEGER, index)]] : []));
  if (!groupingSets || !rows?.length) return grouped;
  const { plan: domainRows, domain } = scanDomain();
  const set = twinOf(groupingSets.column);
  const expected = join('inner', domainRows, { kind: 'values', columns: [set], rows }, []);
  const groupKeys = [...grouped.domain, groupingSets.column];
  const { plan, values } = joinGroups('full', expected, [...domain, set], grouped.plan, groupKeys);
  const fallbacks = byPosition(groupKeys, [...domain, set]);
  const assignments = values.map(({ column, expression }) => {
    const fallback = fallbacks.get(column.id);
    return { column, expression: fallback ? coalesce(expression, fallback) : expression };
  });
  return { plan: project(plan, assignments), domain: grouped.domain };
}

/** The join, and the assignments that give the aggregate's columns above it. */
function joinGroups(
  type: JoinType,
  rows: Plan,
  rowKeys: readonly Column[],
  aggregate: AggregatePlan,
  groupKeys: readonly Column[],
): { plan: Plan; values: Assignment[] } {
  const columns = outputOf(aggregate);
  const renames = columns.map((column) => assign(column));
  const renamed = (column: Column): Column => renames[columns.indexOf(column)].column;
  const found = assign(TRUE, 'found');
  const groups = project(aggregate, [...renames, found]);
  const values = columns.map((column) => {
    const call = aggregate.aggregates.find((each) => each.column === column);
    return { column, expression: call ? valueOrEmpty(call, renamed(column), found.column) : renamed(column) };
  });
  return { plan: join(type, rows, groups, sameValues(rowKeys, groupKeys.map(renamed))), values };
}

function valueOrEmpty({ function: bound }: AggregateCall, value: Column, found: Column): Expression {
  const aggregator = implementAggregate(bound);
  const empty = constant(value.type, aggregator.finish(aggregator.start()));
  if (empty.value === null) return value;
  if (bound.primitive === 'count') return coalesce(value, empty);
  const branches = [{ when: predicate('isNull', found), result: empty }];
  return { kind: 'case', type: value.type, branches, otherwise: value };
}
