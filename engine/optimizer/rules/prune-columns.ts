import { constant } from '../../plan/build.js';
import type { Column, ColumnId } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { inputsOf, nodesOf, transformUp, withInputs } from '../../plan/walk-plan.js';
import { BOOLEAN } from '../../types/logical-type.js';
import { idsOf } from '../analysis/columns.js';
import { isVolatilePlan } from '../analysis/effects.js';
import { matchesAtMostOnce } from '../analysis/uniqueness.js';
import { oneRow, select } from '../nodes.js';

/** Marks a join that is to be dropped. */
const NEVER = constant(BOOLEAN, false);

/**
 * Stops computing and reading the columns that nothing uses.
 *
 *     SELECT a FROM (SELECT a, upper(b) FROM t)  =>  SELECT a FROM (SELECT a FROM t), which scans only a
 *
 * A left join goes when none of its right side's columns is used and no row can match twice. Group keys, unnested lists and the columns of a recursion always stay, since they decide which rows there are.
 *
 * Wherever columns are taken by position (the result, and the inputs of a union, a CTE or a recursion) it leaves a
 * projection, so later rules are free to reorder the columns under it.
 */
export function pruneColumns(plan: Plan): Plan {
  const usage = new Usage();
  usage.needAll(outputOf(plan));
  for (const node of nodesOf(plan)) usage.visit(node);
  const pruned = transformUp(plan, (node, original) => usage.rebuild(original, inputsOf(node)));
  return select(pruned, outputOf(plan));
}

/** What is used, gathered from the root down. */
class Usage {
  readonly #columns = new Map<ColumnId, Column>();
  /** Each node without what was unused when it was visited. An id that it declares again may come into use below it. */
  readonly #trimmed = new Map<Plan, Plan>();
  /** For each CTE that is not recursive, its definition's columns and the positions that its readers use. */
  readonly #ctes = new Map<number, { columns: readonly Column[]; used: Set<number> }>();

  needAll(columns: readonly Column[]): void {
    for (const column of columns) this.#columns.set(column.id, column);
  }

  /** Notes what a node reads, given that everything above it has been visited. */
  visit(original: Plan): void {
    const node = this.#trim(original);
    this.#trimmed.set(original, node);
    if (node.kind === 'with') {
      this.#ctes.set(node.cte, { columns: outputOf(node.definition), used: new Set() });
    } else if (node.kind === 'cteScan') {
      const cte = this.#ctes.get(node.cte);
      for (const index of node.indexes) cte?.used.add(index);
      if (cte) this.needAll(node.indexes.map((index) => cte.columns[index]));
    } else if (node.kind === 'union' || node.kind === 'recursive') {
      for (const input of inputsOf(node)) this.needAll(this.#positional(original, input));
    } else if (node.kind !== 'scan' && node.kind !== 'values') {
      for (const expression of expressionsOf(node)) columnsIn(expression, this.#columns);
    }
  }

  /** A visited node, trimmed, over its rebuilt inputs. */
  rebuild(original: Plan, inputs: readonly Plan[]): Plan {
    const node = this.#trimmed.get(original) ?? original;
    switch (node.kind) {
      case 'cteScan': {
        const kept = this.#keptPositions(node.cte);
        return kept ? { ...node, indexes: node.indexes.map((index) => kept.indexOf(index)) } : node;
      }
      case 'with': {
        const kept = this.#keptPositions(node.cte)?.map((index) => outputOf(node.definition)[index]) ?? [];
        return withInputs(node, [select(inputs[0], kept), inputs[1]]);
      }
      case 'union':
      case 'recursive':
        return withInputs(
          node,
          inputsOf(node).map((input, i) => select(inputs[i], this.#positional(original, input))),
        );
      default:
        return dropIdle(withInputs(node, inputs));
    }
  }

  #trim(node: Plan): Plan {
    const isNeeded = ({ id }: Column): boolean => this.#columns.has(id);
    const used = <Item extends { readonly column: Column }>(items: readonly Item[]): Item[] =>
      items.filter(({ column }) => isNeeded(column));
    switch (node.kind) {
      case 'scan':
      case 'cteScan': {
        const indexes = node.indexes.filter((_, i) => isNeeded(node.columns[i]));
        return { ...node, columns: node.columns.filter(isNeeded), indexes };
      }
      case 'values': {
        if (node.columns.every(isNeeded)) return node;
        const rows = node.rows.map((row) => row.filter((_, i) => isNeeded(node.columns[i])));
        return { ...node, rows, columns: node.columns.filter(isNeeded) };
      }
      case 'union':
        return { ...node, columns: node.columns.filter(isNeeded) };
      case 'project':
        return { ...node, assignments: used(node.assignments) };
      case 'aggregate':
        return { ...node, aggregates: used(node.aggregates) };
      case 'window':
        return { ...node, calls: used(node.calls) };
      case 'join':
        return isIdleJoin(node, isNeeded) ? { ...node, condition: NEVER } : node;
      default:
        return node;
    }
  }

  /** The columns of a union's or a recursion's input at the positions that are kept. */
  #positional(original: Plan, input: Plan): Column[] {
    const kept = idsOf(outputOf(this.#trimmed.get(original) ?? original));
    return outputOf(input).filter((_, i) => kept.has(outputOf(original)[i].id));
  }

  #keptPositions(cte: number): number[] | undefined {
    const used = this.#ctes.get(cte)?.used;
    return used && [...used].sort((a, b) => a - b);
  }
}

function dropIdle(node: Plan): Plan {
  if (node.kind === 'window' && node.calls.length === 0) return node.input;
  if (node.kind === 'join' && node.type === 'left' && node.condition === NEVER) return node.left;
  return node.kind === 'aggregate' && outputOf(node).length === 0 ? oneRow() : node;
}

/** A left join that adds neither a used column nor a row might as well match nothing. */
function isIdleJoin(join: JoinPlan, isNeeded: (column: Column) => boolean): boolean {
  if (join.type !== 'left' || outputOf(join.right).some(isNeeded)) return false;
  return matchesAtMostOnce(join) && !isVolatile(join.condition) && !isVolatilePlan(join.right);
}
