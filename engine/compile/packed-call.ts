import { SmewError } from '../errors/error.js';
import { implementPacked } from '../functions/implement.js';
import type { ByteSearch } from '../functions/record.js';
import type { Expression } from '../plan/expression.js';
import { childrenOf } from '../plan/walk-expression.js';
import type { Unpack } from '../types/codec.js';
import { BOOLEAN } from '../types/logical-type.js';
import { vectorOf } from '../vector/build.js';
import { codesAt, unpackRows, valueArray } from '../vector/read.js';
import { areConsecutive } from '../vector/rows.js';
import { type ByteVector, type FlatVector, numberVector, type Vector } from '../vector/vector.js';
import { isInterpreted } from './emitter.js';

/** A call on a column and constants that is computed ahead of the loop from the column's bytes, without decoding them. */
export class PackedCall {
  readonly expression: Expression;
  /** Dropped at the first error, since the row that failed may be one that the loop never computes the call for. */
  #unpack: Unpack | ByteSearch | undefined;

  constructor(expression: Expression, unpack: Unpack) {
    this.expression = expression;
    this.#unpack = unpack;
  }

  /** The call's value for each of the rows in turn; `undefined` if the loop must compute it. */
  apply(vector: Vector, rows: Int32Array, count: number): FlatVector | undefined {
    const flat = vector.encoding === 'dictionary' ? vector.entries : vector;
    if (flat.encoding !== 'bytes' || !this.#unpack) return undefined;
    const positions = vector.encoding === 'dictionary' ? codesAt(vector, rows, count) : rows;
    if ('find' in this.#unpack && isRun(positions, count)) return searchRun(flat, positions[0], count, this.#unpack);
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

function isRun(rows: Int32Array, count: number): boolean {
  if (areConsecutive(rows)) return true;
  for (let i = 1; i < count; i++) if (rows[i] !== rows[0] + i) return false;
  return count > 0;
}

/** Searches the bytes of consecutive rows in one go, and tests only the rows in which a match starts. */
function searchRun(
  { bytes, offsets, nulls }: ByteVector,
  first: number,
  count: number,
  search: ByteSearch,
): FlatVector {
  const results = new Uint8Array(count).fill(Number(search.otherwise));
  const end = offsets[first + count];
  for (let row = first, at; (at = search.find(bytes, offsets[row], end)) >= 0; row++) {
    while (offsets[row + 1] <= at) row++;
    results[row - first] = Number(search(bytes, offsets[row], offsets[row + 1]));
  }
  return numberVector(BOOLEAN, count, results, nulls?.subarray(first, first + count));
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
