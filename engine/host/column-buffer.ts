import type { LogicalType } from '../types/logical-type.js';
import { representationOf } from '../types/representation.js';
import type { Value } from '../types/value.js';
import { valueArray } from '../vector/read.js';
import { boxedVector, type NumberArray, numberVector, type Vector } from '../vector/vector.js';

/** What holds a buffer's values. Integers start in 32 bits and move to doubles, then to boxes, as they need to. */
export type Storage = 'boolean' | 'int32' | 'safeInteger' | 'float' | 'boxed';

const FIRST_STORAGE = {
  boolean: 'boolean',
  integer: 'int32',
  float: 'float',
  string: 'boxed',
  bytes: 'boxed',
  object: 'boxed',
} as const;

/** A column that is filled value by value, and used again for the next batch. */
export class ColumnBuffer {
  readonly type: LogicalType;
  storage: Storage;
  values: NumberArray | Value[];
  readonly #nulls: Uint8Array;
  #hasNulls = false;

  constructor(type: LogicalType, capacity: number) {
    this.type = type;
    this.storage = FIRST_STORAGE[representationOf(type)];
    this.#nulls = new Uint8Array(capacity);
    if (this.storage === 'boxed') this.values = valueArray(capacity);
    else this.values = new { boolean: Uint8Array, int32: Int32Array, float: Float64Array }[this.storage](capacity);
  }

  /** Starts a batch. */
  clear(): void {
    if (this.#hasNulls) this.#nulls.fill(0);
    this.#hasNulls = false;
  }

  /** May replace `values` and `storage` with wider ones that hold the same values. */
  set(position: number, value: Value): void {
    if (this.storage === 'boxed') {
      this.values[position] = value;
    } else if (value === null) {
      this.values[position] = 0;
      this.#nulls[position] = 1;
      this.#hasNulls = true;
    } else if (typeof value === 'bigint') {
      this.#box();
      this.values[position] = value;
    } else {
      if (this.storage === 'int32' && ((value as number) | 0) !== value) this.#widen();
      this.values[position] = +(value as number | boolean);
      this.#nulls[position] = 0;
    }
  }

  /**
   * Stores one of the commonest JS values, which need no conversion, and says whether it was one.
   * Each branch has a store of its own, so that each meets one kind of array.
   */
  setPlain(position: number, value: unknown): boolean {
    const { id } = this.type;
    if (typeof value === 'string' && id === 'VARCHAR') this.values[position] = value;
    else if (typeof value !== 'number') return false;
    else if (id === 'DOUBLE') this.values[position] = value;
    else if (id !== 'INTEGER' && id !== 'BIGINT') return false;
    else if (this.storage === 'int32' && (value | 0) === value) this.values[position] = value;
    else return false;
    if (this.#hasNulls) this.#nulls[position] = 0;
    return true;
  }

  /** The first `count` values, in the buffer's own arrays. */
  vector(count: number): Vector {
    if (Array.isArray(this.values)) return boxedVector(this.type, this.values, count);
    return numberVector(this.type, count, this.values, this.#hasNulls ? this.#nulls : undefined);
  }

  #widen(): void {
    this.storage = 'safeInteger';
    this.values = Float64Array.from(this.values as NumberArray);
  }

  #box(): void {
    this.storage = 'boxed';
    this.values = Array.from(this.values as NumberArray, (value, position) => (this.#nulls[position] ? null : value));
  }
}
