import { passThrough } from '../plan/build.js';
import type { Column, ColumnId } from '../plan/expression.js';
import { expressionsOf } from '../plan/node-parts.js';
import { outputOf } from '../plan/output.js';
import type { AggregatePlan, JoinPlan, Plan } from '../plan/plan.js';
import { columnsIn, isVolatile } from '../plan/walk-expression.js';
import { descend, descendInputs, type Descent, nodesOf } from '../plan/walk-plan.js';
import { FEWEST_ROWS_TO_REGROUP, groupEarly } from './aggregates/group-early.js';
import { hasOneFormPerValue } from './analysis/identity.js';
import { skipGrouping } from './aggregates/skip-grouping.js';
import { Estimator, rowsOf, withEstimate } from './cost/estimate.js';
import { buildFromSmaller, orderJoins } from './joins/order-joins.js';
import { regionOf, type Relation, startsRegion } from './joins/region.js';
import { aggregate } from './nodes.js';
import { mergeProjections, removeIdentityProjection } from './rules/merge-projections.js';

/** How much planning the tables are worth. `eager` is for tests, and takes every rewrite to be worth its cost. */
export type Effort = 'small' | 'large' | 'eager';

/**
 * Estimates every node's rows from the leaves up, and with them orders the joins and places the groupings.
 *
 * It reorders columns, so each place that takes them by position must have the projection that `pruneColumns` leaves.
 */
export function chooseByCost(plan: Plan, effort: Effort): Plan {
  const hasChoices = (node: Plan): boolean =>
    node.kind === 'join' || (node.kind === 'aggregate' && node.groups.length > 0);
  return descend(new Chooser(effort, effort !== 'small' && nodesOf(plan).some(hasChoices)).visit(plan));
}

class Chooser {
  readonly #estimator: Estimator;

  constructor(
    readonly effort: Effort,
    maySample: boolean,
  ) {
    this.#estimator = new Estimator(maySample);
  }

  *visit(plan: Plan): Descent<Plan> {
    if (startsRegion(plan)) return yield this.#visitRegion(plan);
    const node = yield descendInputs(plan, (input) => this.#visitInput(plan, input));
    if (node.kind === 'aggregate' && this.#isWorthRegrouping(node.input)) return this.#placeGrouping(node);
    const annotated = this.#estimator.annotate(node.kind === 'join' ? buildFromSmaller(node) : node);
    // A grouping that was placed below may have left a projection on top.
    const merged = plan.kind === 'project' && plan.input.kind === 'aggregate' ? mergeProjections(annotated) : annotated;
    return removeIdentityProjection(merged === annotated ? merged : withEstimate(merged, rowsOf(annotated)));
  }

  *#visitInput(parent: Plan, input: Plan): Descent<Plan> {
    const done = yield this.visit(input);
    const definesCte =
      (parent.kind === 'with' && input === parent.definition) ||
      (parent.kind === 'recursive' && input === parent.anchor);
    if (definesCte) this.#estimator.defineCte(parent.cte, done);
    return done;
  }

  *#visitRegion(root: Plan): Descent<Plan> {
    const { relations, conditions } = regionOf(root);
    const estimated: Relation[] = [];
    for (const relation of relations) {
      const plan = yield this.visit(relation.plan);
      estimated.push({ ...relation, plan: relation.attachment ? this.#dropRepeats(plan, relation.attachment) : plan });
    }
    return orderJoins({ relations: estimated, conditions }, this.#estimator.profiles);
  }

  #isWorthRegrouping(rows: Plan): boolean {
    return this.effort === 'eager' || (this.effort === 'large' && rowsOf(rows) >= FEWEST_ROWS_TO_REGROUP);
  }

  #placeGrouping(plan: AggregatePlan): Plan {
    const skipped = skipGrouping(plan);
    if (skipped) return this.#estimator.annotate(skipped);
    return groupEarly(plan, this.#estimator, this.effort === 'eager') ?? this.#estimator.annotate(plan);
  }

  /** A join that only tests for a match needs each value once, so the joins that give the values may group early. */
  #dropRepeats(values: Plan, join: JoinPlan): Plan {
    const tests = expressionsOf(join);
    if (join.type === 'left' || !startsRegion(values) || !this.#isWorthRegrouping(values) || tests.some(isVolatile))
      return values;
    const read = new Map<ColumnId, Column>();
    for (const test of tests) columnsIn(test, read);
    const keys = outputOf(values).filter(({ id }) => read.has(id));
    if (keys.length === 0 || !keys.every(hasOneFormPerValue)) return values;
    return groupEarly(aggregate(values, keys.map(passThrough), []), this.#estimator, this.effort === 'eager') ?? values;
  }
}
