import { SmewError } from '../errors/error.js';
import { implementPacked } from '../functions/implement.js';
import type { Expression } from '../plan/expression.js';
import { childrenOf } from '../plan/walk-expression.js';
import type { Unpack } from '../types/codec.js';
import { vectorOf } from '../vector/build.js';
import { codesAt, unpackRows, valueArray } from '../vector/read.js';
import type { FlatVector, Vector } from '../vector/vector.js';
import { isInterpreted } from './emitter.js';

/** A call on a column and constants that is computed ahead of the loop from the column's bytes, without decoding them. */
export class PackedCall {
  readonly expression: Expression;
  /** Dropped at the first error, since the row that failed may be one that the loop never computes the call for. */
  #unpack: Unpack | undefined;

  constructor(expression: Expression, unpack: Unpack) {
    this.expression = expression;
    this.#unpack = unpack;
  }

  /** The call's value for each of the rows in turn; `undefined` if the loop must compute it. */
  apply(vector: Vector, rows: Int32Array, count: number): FlatVector | undefined {
    const flat = vector.encoding === 'dictionary' ? vector.entries : vector;
    if (flat.encoding !== 'bytes' || !this.#unpack) return undefined;
    const positions = vector.encoding === 'dictionary' ? codesAt(vector, rows, count) : rows;
    const values = valueArray(count);
    try {
      unpackRows(flat, positions, count, this.#unpack, values);
    } catch (error) {
      if (!(error instanceof SmewError)) throw error;
      return (this.#unpack = undefined);
    }
    return vectorOf(this.expression.type, values);
  }
}

/** The packed calls through which an expression reads its column; `undefined` if it also reads it in another way. */
export function packedCallsIn(expression: Expression): PackedCall[] | undefined {
  if (expression.kind === 'constant') return [];
  if (expression.kind === 'column' || isInterpreted(expression)) return undefined;
  const unpack = packedImplementation(expression);
  if (unpack) return [new PackedCall(expression, unpack)];
  const calls: PackedCall[] = [];
  for (const child of childrenOf(expression)) {
    const found = packedCallsIn(child);
    if (!found) return undefined;
    for (const call of found) calls.push(call);
  }
  return calls;
}

function packedImplementation(expression: Expression): Unpack | undefined {
  if (expression.kind !== 'call' || expression.arguments.length === 0) return undefined;
  const [first, ...others] = expression.arguments;
  const constants = others.map((each) => (each.kind === 'constant' ? each.value : null));
  return first.kind === 'column' && !constants.includes(null)
    ? implementPacked(expression.function, constants)
    : undefined;
}
