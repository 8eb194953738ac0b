// Physical values as vectors of numbers: in 32 bits where they fit, then as doubles, and boxed only beyond 2^53.
import type { ArrayKind } from '../../../memory/allocator.js';
import { copyElements } from '../../../memory/copy.js';
import { MAX_SAFE, toInt } from '../../../types/integer.js';
import type { LogicalType } from '../../../types/logical-type.js';
import type { Int } from '../../../types/value.js';
import { vectorOf } from '../../../vector/build.js';
import { viewOf } from '../../../vector/utf8.js';
import { type FlatVector, type NumberArray, numberVector } from '../../../vector/vector.js';
import type { Memory } from './buffers.js';
import type { RawValues } from './encodings.js';

export function copyNumbers<T extends NumberArray>({ count, bytes }: RawValues, kind: ArrayKind<T>, memory: Memory): T {
  const values = memory.allocate(kind, count);
  copyElements(bytes, 0, bytes.length, new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 0);
  return values;
}

export function int32Vector(raw: RawValues, type: LogicalType, memory: Memory): FlatVector {
  const values = copyNumbers(raw, Int32Array, memory);
  const { count } = raw;
  const spare = type.id.endsWith('TINYINT') ? 24 : type.id.endsWith('SMALLINT') ? 16 : 0;
  if (type.id === 'UINTEGER')
    return numberVector(type, count, Float64Array.from(new Uint32Array(values.buffer, values.byteOffset, count)));
  if (spare > 0 && type.id.startsWith('U')) for (let i = 0; i < count; i++) values[i] &= -1 >>> spare;
  else if (spare > 0) for (let i = 0; i < count; i++) values[i] = (values[i] << spare) >> spare;
  return numberVector(type, count, values);
}

/** Whether every integer is its low word, with no sign if `signMask` is set. */
function narrow(words: Int32Array, signMask: number, target: Int32Array): boolean {
  let excess = 0;
  for (let i = 0; i < target.length && excess === 0; i++) {
    const low = words[2 * i];
    excess = (words[2 * i + 1] ^ (low >> 31)) | (low & signMask);
    target[i] = low;
  }
  return excess === 0;
}

function widen(words: Int32Array, least: number, target: Float64Array): boolean {
  for (let i = 0; i < target.length; i++) {
    const value = words[2 * i + 1] * 2 ** 32 + (words[2 * i] >>> 0);
    if (value < least || value > MAX_SAFE) return false;
    target[i] = value;
  }
  return true;
}

function alignedWords(bytes: Uint8Array, memory: Memory): Int32Array {
  const count = bytes.length / 4;
  if (bytes.byteOffset % 4 === 0) return new Int32Array(bytes.buffer, bytes.byteOffset, count);
  return copyNumbers({ count, bytes }, Int32Array, memory);
}

export function int64Vector({ count, bytes }: RawValues, type: LogicalType, memory: Memory): FlatVector {
  const isUnsigned = type.id === 'UBIGINT';
  const words = alignedWords(bytes.subarray(0, 8 * count), memory);
  const small = memory.allocate(Int32Array, count);
  if (narrow(words, isUnsigned ? 1 << 31 : 0, small)) return numberVector(type, count, small);
  const large = memory.allocate(Float64Array, count);
  if (widen(words, isUnsigned ? 0 : -MAX_SAFE, large)) return numberVector(type, count, large);
  const view = viewOf(bytes);
  const values: Int[] = [];
  for (let i = 0; i < count; i++)
    values.push(toInt(isUnsigned ? view.getBigUint64(8 * i, true) : view.getBigInt64(8 * i, true)));
  return vectorOf(type, values);
}

/** An integer in two's complement, highest byte first. */
export function bigEndianInteger(bytes: Uint8Array, start: number, end: number): Int {
  if (start === end) return 0;
  let value = (bytes[start] << 24) >> 24;
  let at = start + 1;
  for (; at < end && Math.abs(value) < 2 ** 44; at++) value = value * 256 + bytes[at];
  if (at === end) return value;
  let exact = BigInt(value);
  for (; at < end; at++) exact = (exact << 8n) | BigInt(bytes[at]);
  return toInt(exact);
}

export function halfToFloat(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31 && fraction > 0) return NaN;
  const size =
    exponent === 31 ? Infinity : exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -size : size;
}
