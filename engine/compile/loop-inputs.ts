import { required } from '../errors/error.js';
import type { Column, ColumnId, Expression } from '../plan/expression.js';
import { childrenOf, columnsIn } from '../plan/walk-expression.js';
import { isNumberLike } from '../types/representation.js';
import type { Batch } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { valuesOf } from '../vector/read.js';
import { SEQUENCE } from '../vector/rows.js';
import { numberVector, type Vector } from '../vector/vector.js';
import type { Code, Operand } from './code.js';
import { isInterpreted, type Loaders } from './emitter.js';
import { type PackedCall, packedCallsIn } from './packed-call.js';
import { PerEntry, perEntryColumn } from './per-entry.js';

export function positionOf(layout: readonly Column[], column: Column): number {
  const position = layout.findIndex((each) => each.id === column.id);
  return required(position < 0 ? undefined : position, `The column ${column.name}`);
}

/** How a loop's expressions use one column. */
interface Use {
  readonly column: Column;
  readonly position: number;
  /** The largest expressions that read only this column. */
  readonly parts: { readonly perEntry: PerEntry; readonly packedCalls: PackedCall[] | undefined }[];
  /** It is also read outside those. */
  direct: boolean;
  /** Something reads its value, and not just whether it is NULL. */
  readsValue: boolean;
}

/** The vectors that one run of a loop reads: numbers, a dictionary of numbers, or boxed values. */
export class Inputs {
  readonly vectors: Vector[] = [];
  readonly positions: Int32Array[] = [];
  /** Inputs with the same shape can use the same loop. */
  shape = '';
  readonly #keys: (ColumnId | Expression)[] = [];

  add(key: ColumnId | Expression, vector: Vector, rows: Int32Array, count: number): void {
    const flat = vector.encoding === 'dictionary' ? vector.entries : vector;
    if (flat.encoding !== 'numbers' && (vector.encoding !== 'boxed' || isNumberLike(vector.type))) {
      vector = vectorOf(vector.type, valuesOf(vector, rows, count));
      rows = SEQUENCE;
    }
    this.#keys.push(key);
    this.vectors.push(vector);
    this.positions.push(rows);
    this.shape += `${typeof key === 'number' ? 'column' : 'part'} ${shapeOf(vector)} ${this.positions.indexOf(rows)};`;
  }

  loaders(code: Code): Loaders {
    const rowNames = new Map<Int32Array, string>();
    return new Map(
      this.#keys.map((key, input) => {
        const rows = this.positions[input];
        if (!rowNames.has(rows))
          rowNames.set(rows, code.define('row', `${code.hoist('positions', `positions[${input}]`)}[i]`));
        return [key, loaderOf(code, this.vectors[input], `vectors[${input}]`, required(rowNames.get(rows), 'A row'))];
      }),
    );
  }
}

function shapeOf(vector: Vector): string {
  if (vector.encoding === 'dictionary') return `${vector.codes.BYTES_PER_ELEMENT}>${shapeOf(vector.entries)}`;
  return vector.encoding === 'numbers' ? vector.values.constructor.name + (vector.nulls ? '?' : '') : 'boxed';
}

function loaderOf(code: Code, vector: Vector, source: string, row: string): () => Operand {
  if (vector.encoding === 'dictionary') {
    return loaderOf(code, vector.entries, `${source}.entries`, `${code.hoist('codes', `${source}.codes`)}[${row}]`);
  }
  const values = code.hoist('values', `${source}.values`);
  if (vector.encoding !== 'numbers') {
    return () => {
      const value = code.define('value', `${values}[${row}]`);
      return { value, isNull: code.define('isNull', `${value} === null`), wide: isNumberLike(vector.type) };
    };
  }
  const nulls = vector.nulls && code.hoist('nulls', `${source}.nulls`);
  return () => ({
    value: code.define('value', `${values}[${row}]${vector.type.id === 'BOOLEAN' ? ' !== 0' : ''}`),
    isNull: nulls && code.define('isNull', `${nulls}[${row}] !== 0`),
  });
}

/** Gets a batch's columns ready for a loop over some expressions. */
export class InputReader {
  readonly #layout: readonly Column[];
  readonly #uses = new Map<ColumnId, Use>();

  constructor(expressions: readonly Expression[], layout: readonly Column[]) {
    this.#layout = layout;
    for (const expression of expressions) this.#survey(expression);
  }

  #use(column: Column): Use {
    let use = this.#uses.get(column.id);
    if (!use) {
      use = { column, position: positionOf(this.#layout, column), parts: [], direct: false, readsValue: false };
      this.#uses.set(column.id, use);
    }
    return use;
  }

  #survey(expression: Expression): void {
    const column = perEntryColumn(expression);
    if (column) {
      const use = this.#use(column);
      use.parts.push({ perEntry: new PerEntry(expression, column), packedCalls: packedCallsIn(expression) });
      use.readsValue ||= !(
        (expression.kind === 'isNull' || expression.kind === 'isNotNull') &&
        expression.operand.kind === 'column'
      );
    } else if (expression.kind === 'column' || isInterpreted(expression)) {
      for (const each of columnsIn(expression).values())
        Object.assign(this.#use(each), { direct: true, readsValue: true });
    } else {
      for (const child of childrenOf(expression)) this.#survey(child);
    }
  }

  read({ count, vectors, rows }: Batch): Inputs {
    const inputs = new Inputs();
    for (const { column, position, parts, direct, readsValue } of this.#uses.values()) {
      let vector = vectors[position];
      let needsColumn = direct;
      const pending: (PackedCall[] | undefined)[] = [];
      for (const { perEntry, packedCalls } of parts) {
        const computed = perEntry.apply(vector, count);
        if (computed) inputs.add(perEntry.expression, computed, rows[position], count);
        else pending.push(packedCalls);
        inputs.shape += computed ? '+' : '-';
      }
      // Once the values are decoded for one use, the others may as well read those.
      needsColumn ||= pending.includes(undefined);
      for (const call of needsColumn ? [] : (pending.flat() as PackedCall[])) {
        const computed = call.apply(vector, rows[position], count);
        if (computed) inputs.add(call.expression, computed, SEQUENCE, count);
        else needsColumn = true;
        inputs.shape += computed ? 'p' : '-';
      }
      // Any array with a place for each row can stand in for values that are never looked at.
      if (!readsValue && vector.encoding === 'bytes')
        vector = numberVector(vector.type, vector.length, vector.offsets, vector.nulls);
      if (needsColumn) inputs.add(column.id, vector, rows[position], count);
    }
    return inputs;
  }
}
