import { compileRowLoop, type RowField, type RowLoopEvents, type ValueForm } from '../compile/objects.js';
import { sameType } from '../types/logical-type.js';
import type { Vector } from '../vector/vector.js';
import { ColumnBuffer } from './column-buffer.js';
import { isInheritedKey } from './names.js';
import type { GuessedColumn, RowGuess } from './row-guess.js';
import { type Importer, importer } from './value-in.js';

/** The keys that must not turn up in a row: these, or any that the guess lacks. */
export type UnexpectedKeys = readonly string[] | 'any';

const EMPTY_ROW: object = Object.freeze(Object.create(null));

/**
 * Reads some columns of JS rows into vectors, a batch at a time, and throws `StaleGuess` at a row that does not fit.
 * A generated loop stores the usual values itself, and calls this class for the rest.
 */
export class RowReader implements RowLoopEvents {
  readonly #guess: RowGuess;
  readonly #columns: readonly GuessedColumn[];
  readonly #unexpected: UnexpectedKeys;
  readonly #buffers: readonly ColumnBuffer[];
  readonly #importers: readonly Importer[];
  #fill: (start: number, count: number) => void;
  #start = 0;
  #hasWidened = false;

  constructor(guess: RowGuess, columns: readonly number[], unexpected: UnexpectedKeys, capacity: number) {
    this.#guess = guess;
    this.#columns = columns.map((column) => guess.columns[column]);
    this.#unexpected = guess.layout === 'scalars' ? [] : unexpected;
    this.#buffers = this.#columns.map((column) => new ColumnBuffer(column.type, capacity));
    this.#importers = this.#columns.map((column) => importer(column.type));
    this.#fill = this.#compile();
  }

  /** The vectors are overwritten by the next call. */
  read(start: number, count: number): Vector[] {
    this.#start = start;
    do {
      if (this.#hasWidened) this.#fill = this.#compile();
      this.#hasWidened = false;
      for (const buffer of this.#buffers) buffer.clear();
      this.#fill(start, count);
    } while (this.#hasWidened);
    return this.#buffers.map((buffer) => buffer.vector(count));
  }

  onValue(field: number, position: number, value: unknown): void {
    const guess = this.#guess;
    const buffer = this.#buffers[field];
    if (guess.isMissing(value)) return buffer.set(position, null);
    const index = this.#start + position;
    const { key, shape, type } = this.#columns[field];
    if (guess.observe(value, index, key, shape) && !sameType(shape.type(), type)) throw guess.refute(index);
    const storage = buffer.storage;
    try {
      buffer.set(position, this.#importers[field](value));
    } catch (error) {
      throw guess.errorAt(index, key, error);
    }
    // The loop still writes to the narrower array, so the batch must be read again.
    this.#hasWidened ||= buffer.storage !== storage;
  }

  onRow(position: number): object {
    return this.#guess.rowAt(this.#start + position) ?? EMPTY_ROW;
  }

  onKey(position: number): void {
    const index = this.#start + position;
    if (this.#guess.hasUnknownKey(index)) throw this.#guess.refute(index);
  }

  #compile(): (start: number, count: number) => void {
    const { layout, columns, data } = this.#guess;
    const unexpected = this.#unexpected;
    const fields = this.#columns.map(({ key }, field): RowField => ({
      key,
      own: isInheritedKey(key),
      form: formOf(this.#buffers[field], data.nanIsNull === true),
    }));
    const loop = compileRowLoop({
      layout,
      fields,
      absentKeys: unexpected === 'any' ? [] : unexpected,
      knownKeys: unexpected === 'any' ? columns.map((column) => column.key) : undefined,
    });
    const outputs = this.#buffers.map((buffer) => buffer.values);
    return (start, count) => loop(data.rows, start, count, outputs, this);
  }
}

function formOf({ type, storage }: ColumnBuffer, nanIsNull: boolean): ValueForm {
  if (type.id === 'VARCHAR') return 'string';
  if (storage === 'boxed') return 'other';
  if (type.id === 'DOUBLE') return nanIsNull ? 'floatExceptNaN' : 'float';
  if (type.id === 'TIMESTAMP') return storage === 'safeInteger' ? 'date' : 'other';
  return type.id === 'NULL' ? 'other' : storage;
}
