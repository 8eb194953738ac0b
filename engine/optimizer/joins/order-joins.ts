import type { JoinPlan, Plan } from '../../plan/plan.js';
import { descend, descendInputs, type Descent } from '../../plan/walk-plan.js';
import { Estimator, rowsOf, withEstimate } from '../cost/estimate.js';
import { filter, join } from '../nodes.js';
import { removeIdentityProjection } from '../rules/merge-projections.js';
import { type Candidate, equalityOf, FEWEST_TO_FLIP } from './candidate.js';
import { JoinGraph, type RelationSet } from './graph.js';
import { flip, regionOf, type Relation, startsRegion } from './region.js';
import { searchOrder } from './search.js';

/**
 * Estimates every node's rows, orders each region of joins by cost, and builds each join's table from its smaller side.
 *
 *     FROM sales JOIN customers USING (c) JOIN days USING (d) WHERE days.year = 2001
 *     =>  FROM (sales JOIN (FROM days WHERE year = 2001) USING (d)) JOIN customers USING (c)
 *
 * It reorders columns, so each place that takes them by position must have the projection that `pruneColumns` leaves.
 */
export function orderJoins(plan: Plan): Plan {
  return descend(visit(plan, new Estimator()));
}

function* visit(plan: Plan, estimator: Estimator): Descent<Plan> {
  if (startsRegion(plan)) {
    const { relations, conditions } = regionOf(plan);
    const estimated: Relation[] = [];
    for (const relation of relations) estimated.push({ ...relation, plan: yield visit(relation.plan, estimator) });
    const graph = new JoinGraph({ relations: estimated, conditions }, estimator.profiles);
    return build(searchOrder(graph), graph);
  }
  const node = yield descendInputs(plan, function* (input) {
    const done = yield visit(input, estimator);
    const definesCte =
      (plan.kind === 'with' && input === plan.definition) || (plan.kind === 'recursive' && input === plan.anchor);
    if (definesCte) estimator.defineCte(plan.cte, done);
    return done;
  });
  return removeIdentityProjection(estimator.annotate(node.kind === 'join' ? buildFromSmaller(node) : node));
}

function buildFromSmaller(plan: JoinPlan): JoinPlan {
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
