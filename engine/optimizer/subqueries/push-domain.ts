import { notImplemented } from '../../errors/error.js';
import { allOf, conjunctsOf, passThrough } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import { expressionsOf, mapExpressions } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type * as Plans from '../../plan/plan.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { withInputs } from '../../plan/walk-plan.js';
import { byPosition, substitute } from '../analysis/columns.js';
import { parsesText } from '../analysis/effects.js';
import { assign, coalesce, columnsOf, extend, join, project, twinOf } from '../nodes.js';
import type { Correlation } from './correlation.js';
import { domainFromEqualities } from './domain-from-equalities.js';
import { type Pushed, sameValues } from './domain.js';
import { addEmptySets, joinAggregateRows } from './empty-groups.js';
import { limitEachPartition } from './limit-as-window.js';
import { valuesAsUnion } from './values-as-union.js';

const FOLLOWS_LEFT = new Set<Plans.JoinType>(['inner', 'left', 'semi', 'anti', 'mark', 'single']);
const FOLLOWS_RIGHT = new Set<Plans.JoinType>(['inner', 'right', 'rightSemi', 'rightAnti']);

/**
 * General decorrelation, after Neumann and Kemper's "Unnesting Arbitrary Queries": the join with the domain moves down
 * the inner plan until nothing under it is correlated, and each node on the way keeps the domain's values apart.
 *
 *     (SELECT max(y) FROM s WHERE s.x < t.x)
 *     =>  SELECT d.x, max(y) FROM (SELECT DISTINCT x FROM t) d, s WHERE s.x < d.x GROUP BY d.x
 */
export class DomainPusher {
  /** For each correlated CTE, how many columns it has ahead of its domain. */
  readonly #cteWidths = new Map<number, number>();
  /** How many nodes above the current one could fail on rows that belong to no outer row. */
  #fragileAncestors = 0;

  constructor(
    readonly correlation: Correlation,
    readonly scanDomain: () => Pushed,
  ) {}

  /** The conditions that pair an outer row with its share of the pushed rows. */
  pairing({ domain }: Pushed): Expression[] {
    return sameValues(this.correlation.columns, domain);
  }

  push(node: Plan): Pushed {
    if (this.correlation.affects(node)) return this.#under(node, () => this.#pushCorrelated(node));
    const { plan, domain } = this.scanDomain();
    return { plan: join('inner', node, plan, []), domain };
  }

  /** Has no row for a value of the domain that has no input rows. */
  groupByDomain(node: Plans.AggregatePlan): Pushed<Plans.AggregatePlan> {
    const input = this.#under(node, () => this.push(node.input));
    const bound = this.#bind(node, input);
    const keys = input.domain.map((column) => assign(column));
    const positions = keys.map((_, i) => node.groups.length + i);
    const groupingSets = node.groupingSets && {
      ...node.groupingSets,
      sets: node.groupingSets.sets.map((set) => [...set, ...positions]),
    };
    return { plan: { ...bound, groups: [...bound.groups, ...keys], groupingSets }, domain: columnsOf(keys) };
  }

  #under(node: Plan, pushInputs: () => Pushed): Pushed {
    const isFragile =
      node.kind === 'recursive' ||
      (node.kind === 'join' && node.type === 'single') ||
      expressionsOf(node).some((expression) => parsesText(expression) || isVolatile(expression));
    this.#fragileAncestors += Number(isFragile);
    const pushed = pushInputs();
    this.#fragileAncestors -= Number(isFragile);
    return pushed;
  }

  #pushCorrelated(node: Plan): Pushed {
    switch (node.kind) {
      case 'filter':
        return this.#pushFilter(node);
      case 'values':
        return this.#pushValues(node);
      case 'aggregate':
        return this.#pushAggregate(node);
      case 'limit':
        return this.#pushLimit(node, node.input);
      case 'join':
      case 'asofJoin':
        return this.#pushJoin(node);
      case 'union': {
        const domain = this.#newDomain();
        const inputs = node.inputs.map((input) => this.#pushPositional(input));
        return { plan: { ...node, inputs, columns: [...node.columns, ...domain] }, domain };
      }
      case 'with':
      case 'recursive':
      case 'cteScan':
        return this.#pushCte(node);
      case 'scan':
      case 'sample':
      case 'positionalJoin':
        throw notImplemented('A sample or POSITIONAL JOIN of rows that depend on an outer query');
      default:
        return this.#carry(node, this.push(node.input));
    }
  }

  /** Puts a node that needs little or no change over its pushed input. */
  #carry(original: Plan, input: Pushed): Pushed {
    const node = this.#bind(original, input);
    const { domain } = input;
    if (node.kind === 'window') return { plan: { ...node, partitionBy: [...domain, ...node.partitionBy] }, domain };
    if (node.kind !== 'project') return { plan: node, domain };
    const carried = domain.map((column) => assign(column));
    return { plan: project(input.plan, [...node.assignments, ...carried]), domain: columnsOf(carried) };
  }

  /** The node over a pushed input, reading the domain's columns in place of the outer ones. */
  #bind<Node extends Plan>(node: Node, { plan, domain }: Pushed, inputs = [plan]): Node {
    const substitution = byPosition(this.correlation.columns, domain);
    return mapExpressions(withInputs(node, inputs), (expression) => substitute(expression, substitution)) as Node;
  }

  #newDomain(): Column[] {
    return this.correlation.columns.map(twinOf);
  }

  /** Gives exactly the node's columns and then the domain. */
  #pushPositional(node: Plan): Plan {
    const { plan, domain } = this.push(node);
    return project(plan, [...outputOf(node).map(passThrough), ...domain.map((column) => assign(column))]);
  }

  #pushFilter(node: Plans.FilterPlan): Pushed {
    const mayHaveExtraRows = this.#fragileAncestors === 0 && !this.correlation.affects(node.input);
    const equated = mayHaveExtraRows && domainFromEqualities(node, this.correlation);
    if (!equated) return this.#carry(node, this.push(node.input));
    return this.#carry({ ...node, condition: allOf(equated.conditions) }, equated);
  }

  #pushValues(node: Plans.ValuesPlan): Pushed {
    const union = valuesAsUnion(node);
    const inputs = union.inputs.map((row) => this.#carry(row, this.scanDomain()).plan);
    const domain = this.#newDomain();
    return { plan: { ...union, inputs, columns: [...node.columns, ...domain] }, domain };
  }

  #pushAggregate(node: Plans.AggregatePlan): Pushed {
    const grouped = this.groupByDomain(node);
    if (node.groupingSets) return addEmptySets(grouped, this.scanDomain);
    if (node.groups.length > 0) return grouped;
    const { plan, domain } = this.scanDomain();
    return { plan: joinAggregateRows(plan, domain, grouped), domain };
  }

  /** Looks under projections for the sort that says which rows the limit keeps. */
  #pushLimit(limit: Plans.LimitPlan, node: Plan): Pushed {
    if (node.kind === 'project') {
      return this.#under(node, () => this.#carry(node, this.#pushLimit(limit, node.input)));
    }
    const input = this.push(node.kind === 'sort' ? node.input : node);
    const keys = node.kind === 'sort' ? this.#bind(node, input).keys : [];
    return { ...input, plan: limitEachPartition(input.plan, input.domain, keys, limit) };
  }

  #pushJoin(node: Plans.JoinPlan | Plans.AsofJoinPlan): Pushed {
    if (FOLLOWS_LEFT.has(node.type) && !this.correlation.affects(node.right) && node.kind === 'join') {
      const left = this.push(node.left);
      return { ...left, plan: this.#bind(node, left, [left.plan, node.right]) };
    }
    if (FOLLOWS_RIGHT.has(node.type) && !this.correlation.affects(node.left) && node.kind === 'join') {
      const right = this.push(node.right);
      return { ...right, plan: this.#bind(node, right, [node.left, right.plan]) };
    }
    const [left, right] = [this.push(node.left), this.push(node.right)];
    let bound = this.#bind(node, left, [left.plan, right.plan]);
    if (bound.kind === 'asofJoin') {
      bound = { ...bound, rightKey: substitute(bound.rightKey, byPosition(left.domain, right.domain)) };
    }
    const condition = allOf([...sameValues(left.domain, right.domain), ...conjunctsOf(bound.condition)]);
    const plan = { ...bound, condition };
    if (node.type !== 'full') return { plan, domain: (FOLLOWS_LEFT.has(node.type) ? left : right).domain };
    const merged = left.domain.map((column, i) => assign(coalesce(column, right.domain[i]), column.name));
    return { plan: extend(plan, merged), domain: columnsOf(merged) };
  }

  #pushCte(node: Plans.WithPlan | Plans.RecursivePlan | Plans.CteScanPlan): Pushed {
    const domain = this.#newDomain();
    const positionsFrom = (first: number): number[] => domain.map((_, i) => first + i);
    if (node.kind === 'cteScan') {
      const indexes = [...node.indexes, ...positionsFrom(this.#cteWidths.get(node.cte) ?? 0)];
      return { plan: { ...node, columns: [...node.columns, ...domain], indexes }, domain };
    }
    if (node.kind === 'recursive') {
      this.#cteWidths.set(node.cte, node.columns.length);
      const [anchor, step] = [this.#pushPositional(node.anchor), this.#pushPositional(node.step)];
      const key = node.key && [...node.key, ...positionsFrom(node.columns.length)];
      return { plan: { ...node, anchor, step, key, columns: [...node.columns, ...domain] }, domain };
    }
    this.#cteWidths.set(node.cte, outputOf(node.definition).length);
    const isCorrelated = this.correlation.affects(node.definition);
    const definition = isCorrelated ? this.#pushPositional(node.definition) : node.definition;
    const input = this.push(node.input);
    return { ...input, plan: { ...node, definition, input: input.plan } };
  }
}
