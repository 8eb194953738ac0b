import { SmewError } from '../errors/error.js';
import { implementPacked } from '../functions/implement.js';
import type { ByteKernel } from '../functions/record.js';
import { byteEquality, byteMembership, bytePrecedence } from '../functions/text/byte-search.js';
import type { Comparison, Expression } from '../plan/expression.js';
import { childrenOf } from '../plan/walk-expression.js';
import type { Unpack } from '../types/codec.js';
import type { Value } from '../types/value.js';
import { vectorOf } from '../vector/build.js';
import { codesAt, unpackRows, valueArray } from '../vector/read.js';
import { consecutiveRows } from '../vector/rows.js';
import type { FlatVector, Vector } from '../vector/vector.js';
import { isInterpreted } from './emitter.js';

/** An expression of a column and constants that is computed ahead of the loop from the column's bytes, without decoding them. */
export class PackedCall {
  readonly expression: Expression;
  /** Dropped at the first error, since the row that failed may be one that the loop never computes the call for. */
  #unpack: Unpack | ByteKernel | undefined;
  /** What gives the bytes, where that is not the column itself. */
  readonly #inner: PackedCall | undefined;

  constructor(expression: Expression, unpack: Unpack | ByteKernel, inner?: PackedCall) {
    this.expression = expression;
    this.#unpack = unpack;
    this.#inner = inner;
  }

  /** Whether another packed call can read its results. */
  get givesBytes(): boolean {
    return typeof this.#unpack === 'object' && this.expression.type.id === 'VARCHAR';
  }

  /** The value for each of the column's rows in turn, valid until the next batch; `undefined` if the loop must compute it. */
  apply(column: Vector, rows: Int32Array, count: number): FlatVector | undefined {
    if (!this.#inner) return this.#compute(column, rows, count);
    const operand = this.#inner.apply(column, rows, count);
    return operand && this.#compute(operand, consecutiveRows(0, count), count);
  }

  #compute(vector: Vector, rows: Int32Array, count: number): FlatVector | undefined {
    const flat = vector.encoding === 'dictionary' ? vector.entries : vector;
    if (flat.encoding !== 'bytes' || !this.#unpack) return undefined;
    const positions = vector.encoding === 'dictionary' ? codesAt(vector, rows, count) : rows;
    if (typeof this.#unpack === 'object') return this.#unpack.run(flat, positions, count);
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
  const whole = packedCallOf(expression);
  if (whole) return [whole];
  const calls: PackedCall[] = [];
  for (const child of childrenOf(expression)) {
    const found = packedCallsIn(child);
    if (!found) return undefined;
    for (const call of found) calls.push(call);
  }
  return calls;
}

/** The packed call that computes all of an expression, if there is one. */
export function packedCallOf(expression: Expression): PackedCall | undefined {
  if (expression.kind !== 'call' && expression.kind !== 'comparison' && expression.kind !== 'in') return undefined;
  const [first, ...others] = childrenOf(expression);
  const constants = others.map((each) => (each.kind === 'constant' ? each.value : null));
  if (!first || constants.includes(null)) return undefined;
  const inner = packedCallOf(first);
  if (first.kind !== 'column' && !inner?.givesBytes) return undefined;
  const unpack =
    expression.kind === 'call'
      ? implementPacked(expression.function, constants)
      : first.type.id === 'VARCHAR' && textTest(expression.kind === 'in' ? 'in' : expression.operator, constants);
  return unpack ? new PackedCall(expression, unpack, inner) : undefined;
}

function textTest(operator: Comparison['operator'] | 'in', constants: readonly Value[]): ByteKernel | undefined {
  const texts = constants as readonly string[];
  if (operator === 'in') return byteMembership(texts);
  if (operator === '=' || operator === '<>') return byteEquality(texts[0], operator === '<>');
  if (operator === 'distinct' || operator === 'notDistinct') return undefined;
  return bytePrecedence(texts[0], operator === '<=' || operator === '>', operator.startsWith('>'));
}
