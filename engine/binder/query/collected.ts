// Turns what a SELECT has collected (aggregates, windows, UNNEST) into plan nodes.
import { constant, predicate } from '../../plan/build.js';
import type { Assignment, Expression, FrameBound, SortKey, WindowCall } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { mapChildren } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { aggregateParts, collectAggregate } from '../expression/aggregate.js';
import { collationKey, collationOf, withCollation } from '../expression/collation.js';
import { assign } from '../plans.js';
import { expressionKey, mapPlanExpressions, sortKeysKey } from '../references.js';
import type { Collected, Scope } from '../scope.js';

/** Each is a step deeper in the plan. */
const MAXIMUM_WINDOWS = 250;

/** Rewrites an expression over the rows into one over the groups. `node` is what it was written as. */
export type Regroup = (expression: Expression, node?: ast.Expression) => Expression;

export function planAggregation(
  input: Plan,
  collected: Collected,
  hasHaving: boolean,
  scope: Scope,
): { plan: Plan; regroup: Regroup } {
  const { grouping, aggregates } = collected;
  if (!grouping && aggregates.size === 0 && !hasHaving) return { plan: input, regroup: (expression) => expression };
  const replacements = new Map<string, Expression>();
  const groups = (grouping?.groups ?? []).map((written) => {
    const { group, value } = collateGroup(written, collected, scope);
    replacements.set(expressionKey(written.expression), value);
    return group;
  });
  const plan: Plan = {
    kind: 'aggregate',
    input,
    groups,
    aggregates: [...aggregates.values()],
    groupingSets: grouping?.sets,
  };
  const onlyColumns = grouping?.groups.every(({ expression }) => expression.kind === 'column') ?? true;

  const regroup: Regroup = (root, node) => {
    const visit = (expression: Expression): Expression => {
      // A constant is a group only where it is a whole item, as in `SELECT 1 AS k ... GROUP BY ROLLUP (k)`.
      if (expression.kind === 'constant' && (expression !== root || !grouping?.sets)) return expression;
      const group = (expression.kind === 'column' || !onlyColumns) && replacements.get(expressionKey(expression));
      if (group) return withCollation(group, collationOf(expression.type));
      if (expression.kind === 'column' && scope.namespace.ownsAny(new Set([expression.id]))) {
        const name = scope.namespace.qualified.find((each) => each.expression === expression)?.name ?? expression.name;
        const advice = `add it to GROUP BY, or use any_value(${name}) if any of its values will do`;
        throw binderError(`Column "${name}" must appear in GROUP BY or be part of an aggregate; ${advice}`, node);
      }
      const mapped = mapChildren(expression, visit);
      return mapped.kind === 'subquery' ? { ...mapped, plan: mapPlanExpressions(mapped.plan, visit) } : mapped;
    };
    return visit(root);
  };
  return { plan, regroup };
}

/** Calls over the same partitions and order share one node. */
export function planWindows(input: Plan, { windows }: Collected, regroup: Regroup): Plan {
  if (windows.size === 0) return input;
  const over = (expression: Expression): Expression => regroup(expression);
  const keys = (orderBy: readonly SortKey[]): SortKey[] =>
    orderBy.map((key) => ({ ...key, expression: over(key.expression) }));
  const bound = ({ kind, offset }: FrameBound): FrameBound => ({ kind, offset: offset && over(offset) });
  const shared = new Map<string, WindowCall[]>();
  let plan = input;
  for (const { partitionBy, orderBy, call } of windows.values()) {
    const key = `${partitionBy.map(expressionKey)};${sortKeysKey(orderBy)}`;
    let calls = shared.get(key);
    if (!calls) {
      if (shared.size >= MAXIMUM_WINDOWS)
        throw binderError(`One SELECT may have at most ${MAXIMUM_WINDOWS} different windows`);
      shared.set(key, (calls = []));
      plan = { kind: 'window', input: plan, partitionBy: partitionBy.map(over), orderBy: keys(orderBy), calls };
    }
    calls.push({
      ...call,
      arguments: call.arguments.map(over),
      filter: call.filter && over(call.filter),
      orderBy: call.orderBy && keys(call.orderBy),
      frame: { ...call.frame, start: bound(call.frame.start), end: bound(call.frame.end) },
    });
  }
  return plan;
}

export function planUnnests(rows: Plan, { unnests }: Collected, regroup: Regroup): Plan {
  return unnests.reduceRight<Plan>((input, level) => {
    const lists = level.map(({ column, expression }) => ({ column, expression: regroup(expression) }));
    return { kind: 'unnest', input, lists };
  }, rows);
}

/** Text under a collation is grouped by its key, and shown as the first value that has that key. */
function collateGroup(
  written: Assignment,
  collected: Collected,
  scope: Scope,
): { group: Assignment; value: Expression } {
  const key = collationKey(written.expression, scope);
  if (key === written.expression) return { group: written, value: written.column };
  const group = assign(written.column.name, key);
  const first = collectAggregate(aggregateParts('first', [written.expression], scope), collected);
  const branches = [{ when: predicate('isNotNull', group.column), result: first }];
  return { group, value: { kind: 'case', type: first.type, branches, otherwise: constant(first.type, null) } };
}
