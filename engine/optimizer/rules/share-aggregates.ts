import { newId } from '../../plan/build.js';
import type { AggregateCall } from '../../plan/expression.js';
import { mapExpressions } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { AggregatePlan, Plan } from '../../plan/plan.js';
import { inputsOf, nodesOf, transformUp } from '../../plan/walk-plan.js';
import { byPosition, substitute } from '../analysis/columns.js';
import { isVolatilePlan } from '../analysis/effects.js';
import { shapeKeys } from '../analysis/shape.js';
import { copyPlan } from '../copy.js';
import { columnsOf } from '../nodes.js';

/**
 * Groups once what several parts of a query group in the same way, whatever aggregates each of them wants.
 *
 *     SELECT (SELECT count(*) FROM t WHERE x > 0), (SELECT avg(y) FROM t WHERE x > 0)
 *     =>  WITH g AS (SELECT count(*) AS n, avg(y) AS a FROM t WHERE x > 0) SELECT (SELECT n FROM g), (SELECT a FROM g)
 *
 * Correct when the inputs have the same shape, are not volatile, and read no CTE. Only groups are shared: they are held
 * in memory anyway, whereas the rows of a scan or a join are cheaper to stream twice than to store.
 */
export function shareAggregates(plan: Plan): Plan {
  if (nodesOf(plan).filter(({ kind }) => kind === 'aggregate').length < 2) return plan;
  const readers = new Map<Plan, Plan>();
  const ctes: { cte: number; definition: Plan }[] = [];
  for (const family of familiesOf(plan)) {
    const cte = newId();
    const [first] = family;
    const aggregates: AggregateCall[] = [];
    for (const member of family) {
      const offset = first.groups.length + aggregates.length;
      const indexes = [...first.groups.keys(), ...member.aggregates.map((_, i) => offset + i)];
      readers.set(member, {
        kind: 'cteScan',
        cte,
        columns: columnsOf([...member.groups, ...member.aggregates]),
        indexes,
      });
      const renames = byPosition(outputOf(member.input), outputOf(first.input));
      aggregates.push(...(mapExpressions(member, (each) => substitute(each, renames)) as AggregatePlan).aggregates);
    }
    ctes.push({ cte, definition: copyPlan({ ...first, aggregates }) });
  }
  if (ctes.length === 0) return plan;
  const rewritten = transformUp(plan, (node, original) => readers.get(original) ?? node);
  return ctes.reduce<Plan>((input, cte) => ({ kind: 'with', name: 'shared groups', input, ...cte }), rewritten);
}

/** The sets of two or more aggregates that differ only in their calls, none of them under another. */
function familiesOf(plan: Plan): AggregatePlan[][] {
  const keys = shapeKeys(plan);
  const counts = new Map<number, number>();
  for (const key of keys.values()) counts.set(key, (counts.get(key) ?? 0) + 1);
  const families = new Map<number, AggregatePlan[]>();
  const pending = [plan];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const key = keys.get(node);
    if (node.kind === 'aggregate' && key !== undefined && counts.get(key) !== 1 && !isVolatilePlan(node)) {
      families.set(key, [...(families.get(key) ?? []), node]);
    } else {
      pending.push(...inputsOf(node));
    }
  }
  return [...families.values()].filter((family) => family.length > 1);
}
