import { conjunctsOf, allOf, newId, passThrough } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { AggregatePlan, JoinPlan, Plan } from '../../plan/plan.js';
import { isUniqueOn, matchesAtMostOnce } from '../analysis/uniqueness.js';
import { copyPlan } from '../copy.js';
import { columnsOf, extend, filter, join, oneRow, project, twinOf } from '../nodes.js';
import { Correlation } from './correlation.js';
import { joinAggregateRows } from './empty-groups.js';
import { pullConditions } from './pull-conditions.js';
import { DomainPusher } from './push-domain.js';

/** Builds the join of the outer rows with an inner plan, given the conditions that pair them. */
type Combine = (outer: Plan, inner: Plan, pairing: readonly Expression[]) => Plan;

/**
 * Rewrites a join whose right side may read the left's columns into plain joins that give at least its columns.
 * Neither side holds a subquery. It tries the cheap ways first, and ends with the one that always works.
 */
export function decorrelate(dependent: JoinPlan): Plan {
  const { left, right, type } = dependent;
  const conditions = conjunctsOf(dependent.condition);
  const correlation = new Correlation(left, right);
  const alwaysMatches = conditions.length === 0 && (type === 'single' || type === 'left') && hasExactlyOneRow(right);
  if (type === 'inner' || alwaysMatches) return filter(applyToEachRow(left, right, correlation), conditions);
  if (type === 'single' && !correlation.affects(right)) {
    // As a relation of exactly one row, it can be joined wherever it filters best.
    return join('inner', left, join('single', oneRow(), right, []), []);
  }
  const combine: Combine = (outer, inner, pairing) => {
    const plain = { ...dependent, lateral: false, left: outer, right: inner };
    const paired = { ...plain, condition: allOf([...pairing, ...conditions]) };
    return type === 'single' && (isUniqueOn(right, new Set()) || matchesAtMostOnce(paired))
      ? { ...paired, type: 'left' }
      : paired;
  };
  const pulled = pullConditions(right, correlation);
  return pulled ? combine(left, pulled.plan, pulled.conditions) : joinOnDomain(left, right, combine);
}

function hasExactlyOneRow(plan: Plan): boolean {
  if (plan.kind === 'project' || plan.kind === 'window') return hasExactlyOneRow(plan.input);
  if (plan.kind === 'values') return plan.rows.length === 1;
  return plan.kind === 'aggregate' && isUniqueOn(plan, new Set());
}

/**
 * An inner lateral join. Nodes that work row by row run on the joined rows, where the outer columns are at hand.
 *
 *     FROM t, LATERAL (SELECT unnest(t.list) + 1)  =>  SELECT t.*, unnest(list) + 1 FROM t
 */
function applyToEachRow(outer: Plan, inner: Plan, correlation: Correlation): Plan {
  if (
    inner.kind === 'values' &&
    inner.rows.length === 1 &&
    (inner.columns.length === 0 || correlation.affects(inner))
  ) {
    const [cells] = inner.rows;
    const assignments = inner.columns.map((column, i) => ({ column, expression: cells[i] }));
    return extend(outer, assignments);
  }
  if (!correlation.affects(inner)) return join('inner', outer, inner, []);
  switch (inner.kind) {
    case 'project': {
      const assignments = [...outputOf(outer).map(passThrough), ...inner.assignments];
      return project(applyToEachRow(outer, inner.input, correlation), assignments);
    }
    case 'filter':
    case 'unnest':
    case 'tableCall':
      return { ...inner, input: applyToEachRow(outer, inner.input, correlation) };
    default:
      if (inner.kind === 'aggregate' && hasExactlyOneRow(inner)) return applyAggregate(outer, inner);
      return joinOnDomain(outer, inner, (left, right, pairing) => join('inner', left, right, pairing));
  }
}

/**
 * An aggregate without groups, which has a row for every outer row.
 *
 *     SELECT (SELECT count(*) FROM s WHERE s.k = t.k) FROM t
 *     =>  SELECT coalesce(n, 0) FROM t LEFT JOIN (SELECT k, count(*) AS n FROM s GROUP BY k) s ON s.k = t.k
 */
function applyAggregate(outer: Plan, aggregate: AggregatePlan): Plan {
  return withDomain(outer, aggregate, (rows, pusher) =>
    joinAggregateRows(rows, pusher.correlation.columns, pusher.groupByDomain(aggregate)),
  );
}

function joinOnDomain(outer: Plan, inner: Plan, combine: Combine): Plan {
  return withDomain(outer, inner, (rows, pusher) => {
    const pushed = pusher.push(inner);
    return combine(rows, pushed.plan, pusher.pairing(pushed));
  });
}

/**
 * Offers `build` the domain: the distinct values of the outer columns that the inner plan reads. If it is used, the
 * outer rows become a CTE, so that they are computed once.
 */
function withDomain(outer: Plan, inner: Plan, build: (rows: Plan, pusher: DomainPusher) => Plan): Plan {
  const correlation = new Correlation(outer, inner);
  const cte = newId();
  const columns = outputOf(outer);
  const position = (column: Column): number => columns.findIndex(({ id }) => id === column.id);
  let used = false;
  const pusher = new DomainPusher(correlation, () => {
    used = true;
    const read = correlation.columns.map(twinOf);
    const input: Plan = { kind: 'cteScan', cte, columns: read, indexes: correlation.columns.map(position) };
    const groups = read.map((column) => ({ column: twinOf(column), expression: column }));
    return { plan: { kind: 'aggregate', input, groups, aggregates: [] }, domain: columnsOf(groups) };
  });
  const direct = build(outer, pusher);
  if (!used) return direct;
  const rows: Plan = { kind: 'cteScan', cte, columns, indexes: columns.map((_, i) => i) };
  return { kind: 'with', cte, name: 'outer rows', definition: copyPlan(outer), input: build(rows, pusher) };
}
