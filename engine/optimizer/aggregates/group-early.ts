import { passThrough } from '../../plan/build.js';
import type { AggregateCall, Column, ColumnId } from '../../plan/expression.js';
import { expressionsOf, mapExpressions } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { AggregatePlan, JoinPlan, Plan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { inputsOf, withInputs } from '../../plan/walk-plan.js';
import { definitionsOf, outputIds, substitute } from '../analysis/columns.js';
import { hasOneFormPerValue } from '../analysis/identity.js';
import { type Estimator, rowsOf, withEstimate } from '../cost/estimate.js';
import { countGroups, groupingCost } from '../cost/groups.js';
import { buildFromSmaller } from '../joins/order-joins.js';
import { aggregate, columnsOf, project } from '../nodes.js';
import { mergeProjections } from '../rules/merge-projections.js';
import { decompose } from './decompose.js';
import { skipGrouping } from './skip-grouping.js';
import { type Site, sitesUnder } from './sites.js';
import { splitCalls } from './split-calls.js';

/** Estimates are rough, so an early grouping must promise to leave no more than this share of the cost. */
const WORTHWHILE = 0.7;

/** The same, where it makes the late grouping needless and so cannot add one in vain. */
const WORTHWHILE_ALONE = 0.9;

export const FEWEST_ROWS_TO_REGROUP = 10_000;

/** What a join costs for each row, in the units of `groupingCost`. */
const JOIN_COST = 2;

interface Option {
  /** The late grouping, over the joins, over the early one. */
  readonly late: AggregatePlan;
  /** The shares of the present cost that all of it would take, and all but the late grouping. */
  readonly cost: number;
  readonly costWithoutLate: number;
}

/**
 * Groups rows by their narrow keys before the joins that widen them, where that leaves far fewer.
 *
 *     SELECT name, sum(price) FROM sales JOIN buyers USING (buyer) GROUP BY name
 *     =>  SELECT name, sum(p) FROM (SELECT buyer, sum(price) AS p FROM sales GROUP BY buyer) JOIN buyers USING (buyer) GROUP BY name
 *
 * Correct when every aggregate can be combined from pieces, and the early keys are all the columns that anything
 * else reads: rows that agree on them fare alike in the joins. The input has its estimates, and so has the result.
 * With `always`, cost is disregarded.
 */
export function groupEarly(original: AggregatePlan, estimator: Estimator, always: boolean): Plan | undefined {
  const plan = absorbProjection(original);
  const decomposition =
    plan.groupingSets || expressionsOf(plan).some(isVolatile) ? undefined : decompose(plan.aggregates);
  if (!decomposition) return undefined;
  const sites = sitesUnder(plan.input).filter((site) => always || rowsOf(site.plan) >= FEWEST_ROWS_TO_REGROUP);
  const options = sites.flatMap((site) => optionAt(site, plan, decomposition.parts, estimator) ?? []);
  const [limit, limitWithoutLate] = always ? [Infinity, Infinity] : [WORTHWHILE, WORTHWHILE_ALONE];
  let best: { plan: Plan; cost: number } | undefined;
  for (const { late, cost, costWithoutLate } of always ? options.slice(-1) : options) {
    if (costWithoutLate >= (best?.cost ?? limitWithoutLate)) continue;
    const skipped = skipGrouping(late);
    if (skipped) best = { plan: skipped, cost: costWithoutLate };
    else if (cost < Math.min(best?.cost ?? limit, limit)) best = { plan: late, cost };
  }
  if (!best) return undefined;
  const rows = Math.min(rowsOf(estimator.annotate(original)), rowsOf(inputsOf(best.plan)[0]));
  const results = [...columnsOf(plan.groups).map(passThrough), ...decomposition.results];
  return withEstimate(mergeProjections(project(withEstimate(best.plan, rows), results)), rows);
}

function buildFromFarSmaller(join: JoinPlan): JoinPlan {
  return rowsOf(join.right) > 4 * rowsOf(join.left) ? buildFromSmaller(join) : join;
}

function absorbProjection(plan: AggregatePlan): AggregatePlan {
  const { input } = plan;
  if (input.kind !== 'project' || expressionsOf(input).some(isVolatile)) return plan;
  const definitions = definitionsOf(input.assignments);
  return { ...(mapExpressions(plan, (each) => substitute(each, definitions)) as AggregatePlan), input: input.input };
}

function optionAt(
  site: Site,
  plan: AggregatePlan,
  parts: readonly AggregateCall[],
  { profiles }: Estimator,
): Option | undefined {
  const calls = splitCalls(parts, outputIds(site.plan), site.isPadded);
  if (!calls) return undefined;
  const late = aggregate(plan.input, plan.groups, calls.late);
  const read = new Map<ColumnId, Column>();
  for (const expression of [late, ...site.path].flatMap(expressionsOf)) columnsIn(expression, read);
  const keys = outputOf(site.plan).filter(({ id }) => read.has(id));
  if (keys.length === 0 || !keys.every((key) => hasOneFormPerValue(key) && profiles.of(key)?.distinct))
    return undefined;

  const early = aggregate(site.plan, keys.map(passThrough), calls.early);
  const rows = Math.max(1, rowsOf(site.plan) * site.share);
  const groups = countGroups(rows, keys, profiles);
  const left = Math.min(1, groups / rows);
  let [before, after]: Plan[] = [site.plan, withEstimate(early, groups)];
  for (const node of site.path) {
    const inputs = inputsOf(node).map((input) => (input === before ? after : input));
    const joined = withInputs(node, inputs);
    // A join that drops rows stays as it is, since its keys filter the early grouping's input.
    const turned = joined.kind === 'join' && rowsOf(node) >= rowsOf(before) ? buildFromFarSmaller(joined) : joined;
    [before, after] = [node, withEstimate(turned, rowsOf(node) * left)];
  }

  const joinCost = rows * site.path.length * JOIN_COST;
  const present = joinCost + groupingCost(plan, rowsOf(plan.input), profiles);
  const withoutLate = groupingCost(early, rows, profiles) + joinCost * left;
  const lateCost = groupingCost(late, rowsOf(plan.input) * left, profiles);
  return {
    late: { ...late, input: after },
    cost: (withoutLate + lateCost) / present,
    costWithoutLate: withoutLate / present,
  };
}
