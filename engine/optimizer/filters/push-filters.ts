import { allOf, conjunctsOf } from '../../plan/build.js';
import type { Assignment, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type * as Plans from '../../plan/plan.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { descend, descendInputs, type Descent } from '../../plan/walk-plan.js';
import { byPosition, definitionsOf, outputIds, partition, substitute } from '../analysis/columns.js';
import { distinctExpressions } from '../analysis/identity.js';
import { filter, noRows } from '../nodes.js';
import { removeEmpty } from '../rules/remove-empty.js';
import { crossDefinitions, crossUnchanged, type Crossing } from './crossing.js';
import { leftJoinToAnti } from './left-join-to-anti.js';
import { narrowOuterJoins, outerJoinToInner } from './outer-join-to-inner.js';
import { SharedCteFilters } from './shared-cte-filters.js';
import { splitAtJoin } from './split-at-join.js';

type Conditions = readonly Expression[];

/**
 * Each condition of a chain could cross all the projections under it, which takes quadratic time. After this many
 * crossings in one plan, conditions stop at the next filter of a chain.
 */
const MOST_CROSSINGS = 1000;

/**
 * Moves each condition as far towards the scans as it can go.
 *
 *     FROM (SELECT k, sum(x) AS s FROM t GROUP BY k) WHERE k = 1 AND s > 2
 *     =>  FROM (SELECT k, sum(x) AS s FROM t WHERE k = 1 GROUP BY k) WHERE s > 2
 *
 * A condition crosses a node when the rows that it drops have no bearing on the rows that it keeps: so never a limit, a
 * sample or a recursion, and a grouping or a window only if it drops whole groups or partitions. Volatile conditions
 * stay. Conditions that meet keep their order, the lower one first.
 */
export function pushFilters(plan: Plan): Plan {
  return descend(new FilterPusher().push(plan, []));
}

class FilterPusher {
  readonly #ctes = new SharedCteFilters();
  #crossings = 0;

  /** The plan, filtered by conditions that are simplified and not volatile. */
  *push(plan: Plan, conditions: Conditions): Descent<Plan> {
    if (conditions.some((condition) => condition.kind === 'constant')) return noRows(outputOf(plan));
    switch (plan.kind) {
      case 'filter':
        return yield this.#pushFilter(plan, conditions);
      case 'join':
        return yield this.#pushJoin(plan, conditions);
      case 'union':
        return yield this.#pushUnion(plan, conditions);
      case 'with': {
        const input = yield this.push(plan.input, conditions);
        return { ...plan, input, definition: yield this.push(plan.definition, this.#ctes.conditionsFor(plan)) };
      }
      case 'cteScan':
        this.#ctes.note(plan, conditions);
        return settle(plan, conditions);
      default: {
        const { below, above } = cross(plan, conditions);
        this.#crossings += below.length;
        const first = plan.kind === 'asofJoin' ? plan.left : undefined;
        const node = yield descendInputs(plan, (input) => this.push(input, !first || input === first ? below : []));
        return settle(node, above);
      }
    }
  }

  *#pushFilter({ input, condition }: Plans.FilterPlan, conditions: Conditions): Descent<Plan> {
    const [fixed, movable] = partition(conjunctsOf(condition), isVolatile);
    if (fixed.length > 0) return settle(yield this.push(input, movable), [...fixed, ...conditions]);
    const inChain = input.kind === 'project' || input.kind === 'filter';
    if (inChain && this.#crossings > MOST_CROSSINGS) return settle(yield this.push(input, movable), conditions);
    return yield this.push(input, [...movable, ...conditions]);
  }

  *#pushJoin(original: Plans.JoinPlan, conditions: Conditions): Descent<Plan> {
    const plan = outerJoinToInner(original, conditions);
    const anti = leftJoinToAnti(plan, conditions);
    if (anti) return yield this.push(anti, conditions);
    const split = splitAtJoin(plan, conditions);
    const matched = plan.type === 'inner' || plan.type === 'semi' ? split.on : [];
    const left = yield this.push(narrowOuterJoins(plan.left, matched), split.left);
    const right = yield this.push(narrowOuterJoins(plan.right, matched), split.right);
    return settle({ ...plan, left, right, condition: allOf(split.on) }, split.above);
  }

  *#pushUnion(plan: Plans.UnionPlan, conditions: Conditions): Descent<Plan> {
    const inputs: Plan[] = [];
    for (const input of plan.inputs) {
      const renames = byPosition(plan.columns, outputOf(input));
      const renamed = conditions.map((condition) => substitute(condition, renames));
      inputs.push(yield this.push(input, renamed));
    }
    return removeEmpty({ ...plan, inputs });
  }
}

function settle(plan: Plan, conditions: Conditions): Plan {
  return removeEmpty(filter(removeEmpty(plan), distinctExpressions(conditions)));
}

function cross(plan: Plan, conditions: Conditions): Crossing {
  const none = { below: [], above: conditions };
  if (conditions.length === 0) return none;
  switch (plan.kind) {
    case 'project':
      return crossDefinitions(conditions, definitionsOf(plan.assignments));
    case 'aggregate': {
      const groups = groupsOfEverySet(plan);
      return groups.length > 0 ? crossDefinitions(conditions, definitionsOf(groups)) : none;
    }
    case 'window': {
      const keys = plan.partitionBy.flatMap((key) => (key.kind === 'column' ? [key.id] : []));
      return crossUnchanged(conditions, new Set(keys));
    }
    case 'sort':
      return plan.limit === undefined ? { below: conditions, above: [] } : none;
    case 'unnest':
    case 'tableCall':
      return crossUnchanged(conditions, outputIds(plan.input));
    case 'asofJoin':
      return plan.type === 'right' || plan.type === 'full' ? none : crossUnchanged(conditions, outputIds(plan.left));
    default:
      return none;
  }
}

function groupsOfEverySet({ groups, groupingSets }: Plans.AggregatePlan): readonly Assignment[] {
  return groupingSets ? groups.filter((_, i) => groupingSets.sets.every((set) => set.includes(i))) : groups;
}
