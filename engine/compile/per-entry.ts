import { SmewError } from '../errors/error.js';
import type { Column, Expression } from '../plan/expression.js';
import { columnsIn, isVolatile } from '../plan/walk-expression.js';
import { isNumberLike } from '../types/representation.js';
import { vectorOf } from '../vector/build.js';
import { valuesOf } from '../vector/read.js';
import { dictionaryVector, type DictionaryVector, type FlatVector, type Vector } from '../vector/vector.js';
import { interpret, type RowFunction } from './interpret.js';

/** The one column that an expression reads, if it could be computed once for each entry of that column's dictionary. */
export function perEntryColumn(expression: Expression): Column | undefined {
  if (expression.kind === 'column' || expression.kind === 'lambda') return undefined;
  const columns = [...columnsIn(expression).values()];
  return columns.length === 1 && !isNumberLike(columns[0].type) && !isVolatile(expression) ? columns[0] : undefined;
}

/** A dictionary is worked through once it has served a row for every so many of its entries. */
const ENTRIES_PER_ROW = 3;

/** Computes an expression of one column on that column's dictionary, instead of on its rows. */
export class PerEntry {
  readonly expression: Expression;
  readonly #column: Column;
  #evaluate: RowFunction | undefined;
  /** The results; or the rows seen so far, which is -Infinity once an entry has failed. */
  #progress: WeakMap<FlatVector, FlatVector | number> | undefined;

  constructor(expression: Expression, column: Column) {
    this.expression = expression;
    this.#column = column;
  }

  /** The expression's values, at the same positions as the vector's; `undefined` if the rows must be computed. */
  apply(vector: Vector, rowCount: number): DictionaryVector | undefined {
    if (vector.encoding !== 'dictionary') return undefined;
    let progress = (this.#progress ??= new WeakMap()).get(vector.entries) ?? 0;
    if (typeof progress === 'number') {
      progress += rowCount;
      if (progress * ENTRIES_PER_ROW >= vector.entries.length) progress = this.#compute(vector.entries) ?? -Infinity;
      this.#progress.set(vector.entries, progress);
    }
    return typeof progress === 'number' ? undefined : dictionaryVector(vector.length, vector.codes, progress);
  }

  #compute(entries: FlatVector): FlatVector | undefined {
    const evaluate = (this.#evaluate ??= interpret(this.expression, [this.#column]));
    try {
      return vectorOf(
        this.expression.type,
        valuesOf(entries).map((value) => evaluate([value])),
      );
    } catch (error) {
      // The entry that failed may belong to no row that the query reaches.
      if (error instanceof SmewError) return undefined;
      throw error;
    }
  }
}
