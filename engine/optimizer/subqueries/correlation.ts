import type { Column, ColumnId, Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import type { Plan } from '../../plan/plan.js';
import { columnsIn } from '../../plan/walk-expression.js';
import { inputsOf, nodesOf } from '../../plan/walk-plan.js';
import { outputIds, readsAny } from '../analysis/columns.js';

/** How an inner plan, which holds no subquery, depends on the row of an outer one. */
export class Correlation {
  /** The outer columns that the inner plan reads. */
  readonly columns: readonly Column[];
  readonly #outerIds: ReadonlySet<ColumnId>;
  readonly #nodes = new Set<Plan>();

  constructor(outer: Plan, inner: Plan) {
    this.#outerIds = outputIds(outer);
    const nodes = nodesOf(inner).reverse();
    const read = new Map<ColumnId, Column>();
    for (const node of nodes) {
      for (const expression of expressionsOf(node)) {
        if (!this.isIn(expression)) continue;
        columnsIn(expression, read);
        this.#nodes.add(node);
      }
    }
    this.columns = [...read.values()].filter((column) => this.#outerIds.has(column.id));
    if (this.columns.length > 0) this.#spread(nodes);
  }

  isIn(expression: Expression): boolean {
    return readsAny(expression, this.#outerIds);
  }

  /** Whether the rows of a node of the inner plan vary with the outer row. */
  affects(node: Plan): boolean {
    return this.#nodes.has(node);
  }

  /** Marks the nodes above correlated ones and the scans of correlated CTEs, until no more are found. */
  #spread(nodes: readonly Plan[]): void {
    const ctes = new Set<number>();
    for (let known = -1; known < ctes.size;) {
      known = ctes.size;
      for (const node of nodes) {
        const inherits = node.kind === 'cteScan' ? ctes.has(node.cte) : inputsOf(node).some((x) => this.affects(x));
        if (inherits) this.#nodes.add(node);
        if (node.kind === 'with' && this.affects(node.definition)) ctes.add(node.cte);
        if (node.kind === 'recursive' && this.affects(node)) ctes.add(node.cte);
      }
    }
  }
}
