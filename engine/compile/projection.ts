import type { Column, Expression } from '../plan/expression.js';
import { type Batch, batchOf } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { FIRST_ROW, SEQUENCE } from '../vector/rows.js';
import { dictionaryVector, type Vector } from '../vector/vector.js';
import { isNumberLike } from '../types/representation.js';
import { Computation } from './computation.js';
import type { LoopContext } from './fused-loop.js';
import { positionOf } from './loop-inputs.js';
import { type PackedCall, packedCallOf } from './packed-call.js';
import { PerEntry, perEntryColumn } from './per-entry.js';

/** Where one column of the output comes from. */
type Source =
  | { readonly kind: 'column'; readonly position: number }
  | { readonly kind: 'constant'; readonly vector: Vector }
  | { readonly kind: 'oneColumn'; readonly expression: OneColumnExpression }
  | { readonly kind: 'computed'; readonly index: number };

/** Turns batches into batches of expressions. Columns pass through untouched, and dictionaries stay dictionaries. */
export class Projection {
  readonly #sources: Source[];
  readonly #computation: Computation | undefined;

  constructor(expressions: readonly Expression[], layout: readonly Column[], context: LoopContext) {
    const computed: Expression[] = [];
    this.#sources = expressions.map((expression): Source => {
      if (expression.kind === 'column') return { kind: 'column', position: positionOf(layout, expression) };
      if (expression.kind === 'constant') {
        const vector = vectorOf(expression.type, [expression.value]);
        return {
          kind: 'constant',
          vector: isNumberLike(vector.type) ? vector : dictionaryVector(1, new Uint8Array(1), vector),
        };
      }
      const column = perEntryColumn(expression);
      if (!column) return { kind: 'computed', index: computed.push(expression) - 1 };
      return { kind: 'oneColumn', expression: new OneColumnExpression(expression, column, layout, context) };
    });
    this.#computation = computed.length > 0 ? new Computation(computed, layout, context) : undefined;
  }

  project(batch: Batch): Batch {
    const computed = this.#computation?.run(batch) ?? [];
    const vectors: Vector[] = [];
    const rows: Int32Array[] = [];
    for (const source of this.#sources) {
      switch (source.kind) {
        case 'column':
          vectors.push(batch.vectors[source.position]);
          rows.push(batch.rows[source.position]);
          break;
        case 'constant':
          vectors.push(source.vector);
          rows.push(FIRST_ROW);
          break;
        case 'oneColumn': {
          const [vector, positions] = source.expression.run(batch);
          vectors.push(vector);
          rows.push(positions);
          break;
        }
        case 'computed':
          vectors.push(computed[source.index]);
          rows.push(SEQUENCE);
      }
    }
    return batchOf(batch.count, vectors, rows);
  }
}

/** Computes an expression of one column on that column's dictionary if it can, else on its bytes, else row by row. */
class OneColumnExpression {
  readonly #position: number;
  readonly #interpretedRows: number;
  readonly #perEntry: PerEntry;
  readonly #perRow: Computation;
  /** Looked for at the first batch that is large enough. */
  #packed: { readonly call: PackedCall | undefined } | undefined;

  constructor(expression: Expression, column: Column, layout: readonly Column[], context: LoopContext) {
    this.#position = positionOf(layout, column);
    this.#interpretedRows = context.interpretedRows;
    this.#perEntry = new PerEntry(expression, column);
    this.#perRow = new Computation([expression], layout, context);
  }

  run(batch: Batch): [vector: Vector, rows: Int32Array] {
    const [vector, rows] = [batch.vectors[this.#position], batch.rows[this.#position]];
    const dictionary = this.#perEntry.apply(vector, batch.count);
    if (dictionary) return [dictionary, rows];
    if (batch.count > this.#interpretedRows) this.#packed ??= { call: packedCallOf(this.#perEntry.expression) };
    return [this.#packed?.call?.apply(vector, rows, batch.count) ?? this.#perRow.run(batch)[0], SEQUENCE];
  }
}
