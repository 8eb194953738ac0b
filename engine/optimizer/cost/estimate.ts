import type { Assignment, Column } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { AggregatePlan, CteScanPlan, Plan, UnionPlan } from '../../plan/plan.js';
import { countGroups } from './groups.js';
import { orderConjuncts } from './order-conjuncts.js';
import { type Origin, Profiles, sourceProfile } from './profile.js';
import { applyCondition } from './selectivity.js';

/** How many rows a list or a table function is taken to give for each input row, and a recursion for each seed. */
const FAN_OUT = 10;

export function rowsOf(plan: Plan): number {
  return plan.estimate ?? 1;
}

/** The plan with an estimate, kept finite and at least one row so that products of estimates stay comparable. */
export function withEstimate<Node extends Plan>(plan: Node, rows: number): Node {
  return { ...plan, estimate: boundRows(rows) };
}

export function boundRows(rows: number): number {
  return rows > 1 ? Math.min(rows, 1e100) : 1;
}

/** Guesses row counts, from the leaves up. It must see each node once, after the node's inputs. */
export class Estimator {
  readonly profiles: Profiles;
  readonly #ctes = new Map<number, Plan>();
  #lastScan: Origin | undefined;

  constructor(maySample: boolean) {
    this.profiles = new Profiles(maySample);
  }

  /** Notes what a CTE's readers read, before they are estimated. */
  defineCte(cte: number, definition: Plan): void {
    this.#ctes.set(cte, definition);
  }

  /** The node with its estimate. Joins that can be reordered get theirs from the search for an order. */
  annotate(plan: Plan): Plan {
    const node = plan.kind === 'filter' ? { ...plan, condition: orderConjuncts(plan.condition, this.profiles) } : plan;
    return withEstimate(node, this.#rows(node));
  }

  #rows(plan: Plan): number {
    switch (plan.kind) {
      case 'scan': {
        const origin = { rows: boundRows(plan.source.estimateRows()) };
        this.#lastScan = origin;
        plan.columns.forEach(({ id }, i) =>
          this.profiles.set(id, () => sourceProfile(plan.source, plan.indexes[i], origin)),
        );
        return origin.rows;
      }
      case 'values':
        return plan.rows.length;
      case 'filter': {
        const rows = rowsOf(plan.input) * applyCondition(plan.condition, this.profiles);
        if (plan.input.kind === 'scan' && this.#lastScan) this.#lastScan.kept = rows;
        return rows;
      }
      case 'project':
        this.#define(plan.assignments);
        return rowsOf(plan.input);
      case 'aggregate':
        return this.#groupCount(plan);
      case 'window':
      case 'with':
        return rowsOf(plan.input);
      case 'sort':
        return Math.min(rowsOf(plan.input), plan.limit ?? Infinity);
      case 'limit':
        return share(rowsOf(plan.input), plan.limit, plan.percent);
      case 'sample':
        return share(rowsOf(plan.input), plan.size, plan.percent);
      case 'join':
      case 'positionalJoin':
        return plan.kind === 'join' && plan.type === 'single'
          ? rowsOf(plan.left)
          : Math.max(rowsOf(plan.left), rowsOf(plan.right));
      case 'asofJoin':
        return rowsOf(plan.left);
      case 'union':
        return this.#unionRows(plan);
      case 'unnest':
      case 'tableCall':
        return rowsOf(plan.input) * FAN_OUT;
      case 'cteScan':
        return this.#cteRows(plan);
      case 'recursive':
        return (rowsOf(plan.anchor) + rowsOf(plan.step)) * FAN_OUT;
    }
  }

  #define(assignments: readonly Assignment[]): void {
    for (const { column, expression } of assignments) this.profiles.define(column.id, expression);
  }

  #groupCount({ input, groups, aggregates, groupingSets }: AggregatePlan): number {
    const filled = countGroups(
      rowsOf(input),
      groups.map(({ expression }) => expression),
      this.profiles,
    );
    this.#define(groups);
    const count = groupingSets ? filled * Math.sqrt(groupingSets.sets.length) : filled;
    const origin = { rows: count };
    for (const { column } of aggregates) this.profiles.set(column.id, { origin, distinct: Math.sqrt(count) });
    return count;
  }

  #unionRows({ inputs, columns }: UnionPlan): number {
    const origin = { rows: inputs.reduce((sum, input) => sum + rowsOf(input), 0) };
    const largest = inputs.reduce((best, input) => (rowsOf(input) > rowsOf(best) ? input : best));
    columns.forEach((column, i) => {
      const source = outputOf(largest)[i];
      if (source.id === column.id) return;
      this.profiles.set(column.id, () => {
        const distinct = this.profiles.of(source)?.distinct;
        return { origin, distinct: distinct && Math.max(distinct, inputs.length) };
      });
    });
    return origin.rows;
  }

  #cteRows({ cte, columns, indexes }: CteScanPlan): number {
    const definition = this.#ctes.get(cte);
    if (!definition) return 1;
    const sources: readonly Column[] = outputOf(definition);
    this.#define(columns.map((column, i) => ({ column, expression: sources[indexes[i]] })));
    return rowsOf(definition);
  }
}

function share(rows: number, size: number, percent: boolean | undefined): number {
  return Math.min(rows, percent ? (rows * size) / 100 : size);
}
