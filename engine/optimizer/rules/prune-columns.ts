import type { Column, ColumnId, Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { columnsIn } from '../../plan/walk-expression.js';
import { nodesOf, transformUp } from '../../plan/walk-plan.js';
import { oneRow, select } from '../nodes.js';

/**
 * Stops computing and reading the columns that nothing uses.
 *
 *     SELECT a FROM (SELECT a, upper(b) FROM t)  =>  SELECT a FROM (SELECT a FROM t), which scans only a
 *
 * Group keys, unnested lists and the columns of a recursion always stay, since they decide which rows there are.
 *
 * Wherever columns are taken by position (the result, and the inputs of a union, a CTE or a recursion) it leaves a
 * projection, so later rules are free to reorder the columns under it.
 */
export function pruneColumns(plan: Plan): Plan {
  const usage = new Usage();
  usage.needAll(outputOf(plan));
  for (const node of nodesOf(plan)) usage.visit(node);
  const pruned = transformUp(plan, (node, original) => fixPositions(usage.trim(node), original, usage));
  return select(pruned, outputOf(plan));
}

/** What is used, gathered from the root down. */
class Usage {
  readonly #columns = new Map<ColumnId, Column>();
  /** For each CTE, the positions that its readers use. */
  readonly #positions = new Map<number, Set<number>>();
  /** For each CTE that is not recursive, the columns of its definition. */
  readonly #definitions = new Map<number, readonly Column[]>();

  readonly isNeeded = (column: Column): boolean => this.#columns.has(column.id);

  needAll(columns: readonly Column[]): void {
    for (const column of columns) this.#columns.set(column.id, column);
  }

  /** Notes what a node reads, given that everything above it has been visited. */
  visit(node: Plan): void {
    if (node.kind === 'with') {
      this.#definitions.set(node.cte, outputOf(node.definition));
      this.#positions.set(node.cte, new Set());
    } else if (node.kind === 'cteScan') {
      const used = this.#atNeeded(node.indexes, node.columns);
      for (const index of used) this.#positions.get(node.cte)?.add(index);
      const definition = this.#definitions.get(node.cte);
      if (definition) this.needAll(used.map((index) => definition[index]));
    } else if (node.kind === 'union') {
      for (const input of node.inputs) this.needAll(this.#atNeeded(outputOf(input), node.columns));
    } else if (node.kind === 'recursive') {
      this.needAll([...outputOf(node.anchor), ...outputOf(node.step)]);
    } else if (node.kind !== 'scan' && node.kind !== 'values') {
      this.#read(expressionsOf(this.#trimComputed(node)));
    }
  }

  /** The node without its unused columns. */
  trim(node: Plan): Plan {
    switch (node.kind) {
      case 'scan':
      case 'cteScan': {
        const indexes = this.#atNeeded(node.indexes, node.columns);
        const kept = node.kind === 'cteScan' ? this.keptPositions(node.cte) : undefined;
        const columns = node.columns.filter(this.isNeeded);
        return { ...node, columns, indexes: kept ? indexes.map((index) => kept.indexOf(index)) : indexes };
      }
      case 'values': {
        if (node.columns.every(this.isNeeded)) return node;
        const rows = node.rows.map((row) => this.#atNeeded(row, node.columns));
        return { ...node, rows, columns: node.columns.filter(this.isNeeded) };
      }
      case 'union':
        return { ...node, columns: node.columns.filter(this.isNeeded) };
      default:
        return dropIdle(this.#trimComputed(node));
    }
  }

  keptPositions(cte: number): number[] | undefined {
    const positions = this.#positions.get(cte);
    return positions && [...positions].sort((a, b) => a - b);
  }

  #trimComputed(node: Plan): Plan {
    const used = <Item extends { readonly column: Column }>(items: readonly Item[]): Item[] =>
      items.filter(({ column }) => this.isNeeded(column));
    if (node.kind === 'project') return { ...node, assignments: used(node.assignments) };
    if (node.kind === 'aggregate') return { ...node, aggregates: used(node.aggregates) };
    return node.kind === 'window' ? { ...node, calls: used(node.calls) } : node;
  }

  #atNeeded<Item>(items: readonly Item[], columns: readonly Column[]): Item[] {
    return items.filter((_, i) => this.isNeeded(columns[i]));
  }

  #read(expressions: readonly Expression[]): void {
    for (const expression of expressions) columnsIn(expression, this.#columns);
  }
}

function dropIdle(node: Plan): Plan {
  if (node.kind === 'window' && node.calls.length === 0) return node.input;
  return node.kind === 'aggregate' && outputOf(node).length === 0 ? oneRow() : node;
}

function fixPositions(node: Plan, original: Plan, usage: Usage): Plan {
  if (node.kind === 'union' && original.kind === 'union') {
    const kept = (input: Plan): Column[] => outputOf(input).filter((_, i) => usage.isNeeded(original.columns[i]));
    return { ...node, inputs: node.inputs.map((input, i) => select(input, kept(original.inputs[i]))) };
  }
  if (node.kind === 'with' && original.kind === 'with') {
    const output = outputOf(original.definition);
    const kept = usage.keptPositions(node.cte)?.map((index) => output[index]) ?? [];
    return { ...node, definition: select(node.definition, kept) };
  }
  if (node.kind === 'recursive' && original.kind === 'recursive') {
    const anchor = select(node.anchor, outputOf(original.anchor));
    return { ...node, anchor, step: select(node.step, outputOf(original.step)) };
  }
  return node;
}
