import { SmewError } from '../errors/error.js';
import type { LogicalType } from '../types/logical-type.js';
import { propertyOf } from './names.js';
import { errorAt } from './place.js';
import { Shape } from './shape.js';
import { StaleGuess } from './stale-guess.js';
import { describeKind, isRecord } from './value-kind.js';

const SAMPLE_ROWS = 512;

/** Whether each row is an object of named values, an array of values, or one value. */
export type RowLayout = 'objects' | 'arrays' | 'scalars';

/** An array of rows in the user's hands. */
export interface RowData {
  /** What errors call the data. */
  readonly name: string;
  readonly rows: readonly unknown[];
  /** The user's object, which lasts from one query to the next even when `rows` is made anew. */
  readonly owner: object;
  /** Guessed from the first row when absent. */
  readonly layout?: RowLayout;
  /** Names for the values of arrays and scalars. */
  readonly columnNames?: readonly string[];
  readonly nanIsNull?: boolean;
}

export interface GuessedColumn {
  readonly key: string | number;
  readonly shape: Shape;
  readonly type: LogicalType;
}

/**
 * For each owner, the rows that taught something that the sample did not. Keeping rows rather than types means that a
 * guess never claims more than the data shows today, however the data has changed since.
 */
const witnesses = new WeakMap<object, readonly number[]>();

/** The columns of an array of rows, as its first rows show them. */
export class RowGuess {
  readonly data: RowData;
  readonly layout: RowLayout;
  readonly columns: readonly GuessedColumn[];
  /** Whether the sample was all of the rows. */
  readonly isCertain: boolean;
  readonly #shapes = new Map<string | number, Shape>();

  constructor(data: RowData) {
    this.data = data;
    this.layout = data.layout ?? layoutOf(data.rows.find((row) => row !== null && row !== undefined));
    this.isCertain = data.rows.length <= SAMPLE_ROWS;
    const sample = Array.from({ length: Math.min(SAMPLE_ROWS, data.rows.length) }, (_, index) => index);
    this.#observeRows([...sample, ...(witnesses.get(data.owner) ?? [])]);
    this.columns = Array.from(this.#shapes, ([key, shape]) => ({ key, shape, type: shape.type() }));
  }

  columnName(key: string | number): string {
    if (typeof key === 'string') return key;
    return this.data.columnNames?.[key] ?? (this.layout === 'scalars' ? 'value' : `col${key}`);
  }

  /** The row at `index`, or `undefined` for a row of NULLs. Throws when it is not laid out as the first row is. */
  rowAt(index: number): object | undefined {
    const row = this.data.rows[index];
    if (row === null || row === undefined) return undefined;
    if (layoutOf(row) === this.layout) return row;
    throw new SmewError(
      'InvalidInput',
      `Row ${index} of ${this.data.name} is ${describeKind(row)}, but the rows before it are ${this.layout}`,
    );
  }

  hasUnknownKey(index: number): boolean {
    const row = this.rowAt(index);
    if (Array.isArray(row)) return row.length > this.columns.length;
    for (const key in row) if (!this.#shapes.has(key)) return true;
    return false;
  }

  isMissing(value: unknown): boolean {
    return value === null || value === undefined || (this.data.nanIsNull === true && Number.isNaN(value));
  }

  /** Shows a value to its column's shape, and says whether it was of a new kind. */
  observe(value: unknown, index: number, key: string | number, shape: Shape): boolean {
    try {
      return !this.isMissing(value) && shape.observe(value);
    } catch (error) {
      throw this.errorAt(index, key, error);
    }
  }

  errorAt(index: number, key: string | number, error: unknown): SmewError {
    return errorAt(`Row ${index} of ${this.data.name}, key "${this.columnName(key)}"`, error);
  }

  /** Looks at every row, so that the next guess is right, and gives the error that asks for that guess. */
  refute(misfit: number): StaleGuess {
    witnesses.delete(this.data.owner);
    const fresh = new RowGuess(this.data);
    const telling: number[] = [];
    for (let index = SAMPLE_ROWS; index < this.data.rows.length; index++) {
      if (fresh.#observeRow(index) || index === misfit) telling.push(index);
    }
    witnesses.set(this.data.owner, telling);
    return new StaleGuess(this.data.name);
  }

  #observeRows(indexes: readonly number[]): void {
    if (this.layout === 'scalars') this.#shapeOf(0);
    this.data.columnNames?.forEach((_, position) => this.#shapeOf(position));
    for (const index of indexes) this.#observeRow(index);
    if (this.layout !== 'objects') return;
    // A key of some rows may be a class's getter in others, which a scan reads but `for...in` does not list.
    for (const index of indexes) {
      const row = this.rowAt(index);
      if (!row || Object.getPrototypeOf(row) === Object.prototype) continue;
      for (const [key, shape] of this.#shapes) this.observe(propertyOf(row, key), index, key, shape);
    }
  }

  #observeRow(index: number): boolean {
    if (this.layout === 'scalars') return this.observe(this.data.rows[index], index, 0, this.#shapeOf(0));
    const row = this.rowAt(index) as unknown[] | Record<string, unknown> | undefined;
    const known = this.#shapes.size;
    let isNew = false;
    if (Array.isArray(row)) {
      for (let key = 0; key < row.length; key++)
        isNew = this.observe(row[key], index, key, this.#shapeOf(key)) || isNew;
    } else {
      for (const key in row) isNew = this.observe(row[key], index, key, this.#shapeOf(key)) || isNew;
    }
    return isNew || this.#shapes.size > known;
  }

  #shapeOf(key: string | number): Shape {
    let shape = this.#shapes.get(key);
    if (!shape) this.#shapes.set(key, (shape = new Shape()));
    return shape;
  }
}

function layoutOf(row: unknown): RowLayout {
  if (Array.isArray(row)) return 'arrays';
  return isRecord(row) ? 'objects' : 'scalars';
}
