import { required } from '../errors/error.js';
import type { Column, ColumnId, Expression } from '../plan/expression.js';
import { childrenOf, columnsIn } from '../plan/walk-expression.js';
import type { Batch } from '../vector/batch.js';
import { SEQUENCE } from '../vector/rows.js';
import { numberVector } from '../vector/vector.js';
import { isInterpreted } from './emitter.js';
import { Inputs } from './inputs.js';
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

  read({ count, vectors, rows }: Batch, isStaged: boolean): Inputs {
    const inputs = new Inputs(count, isStaged);
    for (const { column, position, parts, direct, readsValue } of this.#uses.values()) {
      let vector = vectors[position];
      let needsColumn = direct;
      const pending: (PackedCall[] | undefined)[] = [];
      for (const { perEntry, packedCalls } of parts) {
        const computed = perEntry.apply(vector, count);
        if (computed) inputs.add(perEntry.expression, computed, rows[position]);
        else pending.push(packedCalls);
        inputs.shape += computed ? '+' : '-';
      }
      // Once the values are decoded for one use, the others may as well read those.
      needsColumn ||= pending.includes(undefined);
      for (const call of needsColumn ? [] : (pending.flat() as PackedCall[])) {
        const computed = call.apply(vector, rows[position], count);
        if (computed) inputs.add(call.expression, computed, SEQUENCE);
        else needsColumn = true;
        inputs.shape += computed ? 'p' : '-';
      }
      // Any array with a place for each row can stand in for values that are never looked at.
      if (!readsValue && vector.encoding === 'bytes')
        vector = numberVector(vector.type, vector.length, vector.offsets, vector.nulls);
      if (needsColumn) inputs.add(column.id, vector, rows[position]);
    }
    return inputs;
  }
}
