import { heap, kindOf } from '../memory/allocator.js';
import type { ColumnId, Expression } from '../plan/expression.js';
import { isNumberLike } from '../types/representation.js';
import { vectorOf } from '../vector/build.js';
import { gatherFlat } from '../vector/gather.js';
import { valuesOf } from '../vector/read.js';
import { areConsecutive, SEQUENCE } from '../vector/rows.js';
import { flatNumbers, type Numbers, stageNumbers } from '../vector/staging.js';
import type { BoxedVector, NumberArray, Vector } from '../vector/vector.js';
import type { Code, Operand } from './code.js';
import type { Loaders } from './emitter.js';
import { FIRST_SLOT } from './stage.js';

interface Input {
  readonly key: ColumnId | Expression;
  readonly vector: Numbers | BoxedVector;
  readonly rows: Int32Array;
}

/** What one run of a loop reads. Each input has row `i` at index `i`: numbers on the stage, other values in an array. */
export class Inputs {
  /** Inputs with the same shape can use the same loop. */
  shape: string;
  readonly #count: number;
  readonly #isStaged: boolean;
  readonly #inputs: Input[] = [];

  constructor(count: number, isStaged: boolean) {
    this.#count = count;
    this.#isStaged = isStaged;
    this.shape = isStaged ? '' : 'unstaged ';
  }

  /** The first slot that the inputs leave free. */
  get freeSlot(): number | undefined {
    return this.#isStaged ? slotOf(this.#inputs.length) : undefined;
  }

  add(key: ColumnId | Expression, source: Vector, sourceRows: Int32Array): void {
    const isNumbers = (source.encoding === 'dictionary' ? source.entries : source).encoding === 'numbers';
    const isInPlace =
      source.encoding === 'boxed' && !isNumberLike(source.type) && sourceRows[0] === 0 && areConsecutive(sourceRows);
    let [vector, rows] = [source, sourceRows];
    if (isNumbers ? !this.#isStaged : !isInPlace) {
      const count = this.#count;
      vector = isNumbers ? gatherFlat(source, rows, count, heap) : vectorOf(source.type, valuesOf(source, rows, count));
      rows = SEQUENCE;
    }
    const input = { key, vector, rows } as Input;
    this.#inputs.push(input);
    this.shape += `${typeof key === 'number' ? 'column' : 'part'} ${shapeOf(input.vector)};`;
  }

  /** Puts the numbers on the stage, and gives the loop's `vectors`. */
  place(): Vector[] {
    return this.#inputs.map(({ vector, rows }, n) => {
      if (this.#isStaged && vector.encoding !== 'boxed')
        stageNumbers(vector, rows, this.#count, slotOf(n), kindOf(flatNumbers(vector).values));
      return vector;
    });
  }

  loaders(code: Code): Loaders {
    return new Map(this.#inputs.map(({ key, vector }, n) => [key, this.#loaderOf(code, vector, n)]));
  }

  #loaderOf(code: Code, vector: Input['vector'], n: number): () => Operand {
    if (vector.encoding === 'boxed') {
      const boxed = code.hoist('values', `vectors[${n}].values`);
      return () => {
        const value = code.define('value', `${boxed}[i]`);
        return { value, isNull: code.define('isNull', `${value} === null`), wide: isNumberLike(vector.type) };
      };
    }
    const flat = flatNumbers(vector);
    const isStaged = this.#isStaged;
    const values = isStaged
      ? code.slot('values', kindOf(flat.values), slotOf(n))
      : code.hoist('values', `vectors[${n}].values`);
    const nulls =
      flat.nulls &&
      (isStaged ? code.slot('nulls', Uint8Array, slotOf(n) + 1) : code.hoist('nulls', `vectors[${n}].nulls`));
    return () => ({
      value: code.define('value', `${values}[i]${vector.type.id === 'BOOLEAN' ? ' !== 0' : ''}`),
      isNull: nulls && code.define('isNull', `${nulls}[i] !== 0`),
      bound: isFloats(flat.values) ? undefined : 2 ** (8 * flat.values.BYTES_PER_ELEMENT),
    });
  }
}

function isFloats(values: NumberArray): boolean {
  return values instanceof Float64Array || values instanceof Float32Array;
}

function slotOf(input: number): number {
  return FIRST_SLOT + 2 * input;
}

function shapeOf(vector: Input['vector']): string {
  if (vector.encoding === 'boxed') return 'boxed';
  const { values, nulls } = flatNumbers(vector);
  return values.constructor.name + (nulls ? '?' : '');
}
