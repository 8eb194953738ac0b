import type { Column, Expression } from '../plan/expression.js';
import { columnsIn } from '../plan/walk-expression.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';
import { valueArray, valuesOf } from '../vector/read.js';
import { interpret, type RowFunction } from './interpret.js';
import { positionOf } from './loop-inputs.js';

/** Computes expressions over batches without generating code. */
export class RowInterpreter {
  readonly #positions: number[];
  readonly #functions: RowFunction[];

  constructor(expressions: readonly Expression[], layout: readonly Column[]) {
    const used = new Map<number, Column>();
    for (const expression of expressions) columnsIn(expression, used);
    const columns = [...used.values()];
    this.#positions = columns.map((column) => positionOf(layout, column));
    this.#functions = expressions.map((expression) => interpret(expression, columns));
  }

  /** The values of each expression. */
  run({ count, vectors, rows }: Batch): Value[][] {
    const inputs = this.#positions.map((position) => valuesOf(vectors[position], rows[position], count));
    const outputs = this.#functions.map(() => valueArray(count));
    for (let i = 0; i < count; i++) {
      const row = inputs.map((values) => values[i]);
      for (let output = 0; output < outputs.length; output++) outputs[output][i] = this.#functions[output](row);
    }
    return outputs;
  }
}
