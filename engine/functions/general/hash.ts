// The SQL function `hash`, which gives DuckDB's values. Joins and grouping hash in their own, faster way.
import { bitPattern } from '../../casts/binary.js';
import { withUtf8 } from '../../types/byte-stream.js';
import { comparableInterval } from '../../types/compare.js';
import { toInt } from '../../types/integer.js';
import { type LogicalType, UBIGINT, UTINYINT } from '../../types/logical-type.js';
import { bitWidthOf, isFloatType } from '../../types/traits.js';
import type { Interval, MapEntry, UnionValue, Value } from '../../types/value.js';
import { ANY, type FunctionRecord } from '../record.js';
import { physicalForm } from './physical.js';

const MULTIPLIER = 0xd6e8feb86659fd93n;
const NULL_HASH = 0xbf58476d1ce4e5b9n;
const BYTES_SEED = 0xe17a1465n;
const LENGTH_MULTIPLIER = 0xc6a4a7935bd1e995n;

/** The hash so far; `undefined` before the first value. */
type Running = bigint | undefined;

function stir(x: bigint): bigint {
  return BigInt.asUintN(64, (x ^ (x >> 32n)) * MULTIPLIER);
}

function hashWord(word: bigint): bigint {
  const stirred = stir(stir(BigInt.asUintN(64, word)));
  return stirred ^ (stirred >> 32n);
}

const scratch = new BigUint64Array(1);
const scratchBytes = new Uint8Array(scratch.buffer);

function hashBytes(bytes: Uint8Array, start: number, end: number): bigint {
  let hash = BigInt.asUintN(64, BYTES_SEED ^ (BigInt(end - start) * LENGTH_MULTIPLIER));
  for (let at = start; at < end; at += 8) {
    for (let i = 0; i < 8; i++) scratchBytes[i] = at + i < end ? bytes[at + i] : 0;
    hash = BigInt.asUintN(64, (hash ^ scratch[0]) * MULTIPLIER);
  }
  return hashWord(hash);
}

function hashScalar(type: LogicalType, value: Value): bigint {
  if (value === null) return NULL_HASH;
  if (type.id === 'INTERVAL') {
    const { months, days, micros } = comparableInterval(value as Interval);
    return hashWord(BigInt(months)) ^ hashWord(BigInt(days)) ^ hashWord(BigInt(micros));
  }
  if (type.id === 'VARCHAR') return withUtf8(value as string, hashBytes);
  const form = physicalForm(type, value);
  if (form instanceof Uint8Array) return hashBytes(form, 0, form.length);
  if (isFloatType(form.type)) return hashWord(bitPattern(form.type, form.number));
  const word = BigInt(form.number);
  const width = bitWidthOf(form.type);
  return width > 64 ? hashWord(word) ^ hashWord(word >> 64n) : hashWord(width < 64 ? BigInt.asUintN(32, word) : word);
}

function combine(running: Running, hash: bigint): bigint {
  return running === undefined ? hash : stir(running) ^ hash;
}

function addValue(running: Running, type: LogicalType, value: Value): Running {
  switch (type.id) {
    case 'LIST':
    case 'ARRAY':
      return addAll(
        running,
        ((value ?? []) as Value[]).map((element) => hashOf([type.element], [element])),
      );
    case 'MAP':
      return addAll(
        running,
        ((value ?? []) as MapEntry[]).map((entry) => hashOf([type.key, type.value], entry)),
      );
    case 'STRUCT':
      return type.fields.reduce(
        (sum, field, i) => addValue(sum, field.type, (value as Value[] | null)?.[i] ?? null),
        running,
      );
    case 'UNION': {
      const union = value as UnionValue | null;
      const tagged = addValue(running, UTINYINT, union?.tag ?? null);
      return type.members.reduce(
        (sum, member, i) => addValue(sum, member.type, union?.tag === i ? union.value : null),
        tagged,
      );
    }
    default:
      return combine(running, hashScalar(type, value));
  }
}

function addAll(running: Running, hashes: readonly bigint[]): bigint {
  return hashes.reduce(combine, running) ?? NULL_HASH;
}

function hashOf(types: readonly LogicalType[], values: readonly Value[]): bigint {
  return types.reduce<Running>((running, type, i) => addValue(running, type, values[i]), undefined) ?? NULL_HASH;
}

export const hashFunction: FunctionRecord = {
  kind: 'scalar',
  name: 'hash',
  description: 'Gives a 64-bit hash of its arguments, which is not fit for cryptography.',
  example: "hash('smew')",
  signatures: [
    {
      parameters: { value: ANY },
      rest: ANY,
      returns: UBIGINT,
      handlesNulls: true,
      prepare:
        ({ types }) =>
        (...values: Value[]) =>
          toInt(hashOf(types, values)),
      unpack: ({ types }) =>
        types.length === 1 && types[0].id === 'VARCHAR'
          ? (bytes, start, end) => toInt(hashBytes(bytes, start, end))
          : undefined,
    },
  ],
};
