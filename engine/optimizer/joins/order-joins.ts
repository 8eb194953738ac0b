import type { JoinPlan, Plan } from '../../plan/plan.js';
import { rowsOf, withEstimate } from '../cost/estimate.js';
import type { Profiles } from '../cost/profile.js';
import { filter, join } from '../nodes.js';
import { type Candidate, equalityOf, FEWEST_TO_FLIP } from './candidate.js';
import { JoinGraph, type RelationSet } from './graph.js';
import { flip, type Region } from './region.js';
import { searchOrder } from './search.js';

/**
 * Joins a region's relations, which have their estimates, in the cheapest order, building from the smaller sides.
 *
 *     FROM sales JOIN customers USING (c) JOIN days USING (d) WHERE days.year = 2001
 *     =>  FROM (sales JOIN (FROM days WHERE year = 2001) USING (d)) JOIN customers USING (c)
 */
export function orderJoins(region: Region, profiles: Profiles): Plan {
  const graph = new JoinGraph(region, profiles);
  const plan = build(searchOrder(graph), graph);
  for (const { keys } of graph.classes) {
    const shared = Math.min(...keys.map(({ distinct }) => (distinct > 1 ? distinct : Infinity)));
    for (const { expression } of keys) profiles.limit(expression, shared);
  }
  return plan;
}

/** For a join that is in no region. */
export function buildFromSmaller(plan: JoinPlan): JoinPlan {
  return rowsOf(plan.right) > Math.max(FEWEST_TO_FLIP, rowsOf(plan.left)) ? flip(plan) : plan;
}

function build({ step, rows, first, relations }: Candidate, graph: JoinGraph): Plan {
  if (!step) return withOwnEqualities(graph.relations[first].plan, relations, graph);
  const [left, right] = [build(step.left, graph), build(step.right, graph)];
  const conditions = step.predicates.map(({ condition }) => condition);
  const written = step.attachment
    ? { ...step.attachment.join, left, right }
    : join('inner', left, right, [...step.equalities.map(equalityOf), ...conditions]);
  const joined = withEstimate(step.flipped ? flip(written) : written, rows);
  return step.attachment ? withEstimate(filter(joined, conditions), rows) : joined;
}

/** A join compares one key of a class from each side, so a relation with two keys in one class equates them itself. */
function withOwnEqualities(plan: Plan, relation: RelationSet, graph: JoinGraph): Plan {
  const conditions = graph.classes.flatMap(({ keys, operator }) => {
    const [first, ...others] = keys.filter((key) => key.relations === relation);
    return others.map((other) => equalityOf([first, other, operator]));
  });
  return withEstimate(filter(plan, conditions), rowsOf(plan));
}
