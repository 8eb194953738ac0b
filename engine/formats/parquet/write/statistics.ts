import { isUnsignedType } from '../../../types/traits.js';
import { viewOf } from '../../../vector/utf8.js';
import type { LeafType } from '../metadata/leaf-type.js';
import type { Statistics } from '../metadata/structures.js';
import type { RawValues } from '../read/encodings.js';
import { startOf } from './bytes.js';

/** Longer text and bytes are cut to a bound of about this length. */
const LONGEST_BOUND = 256;

type Bounds = Omit<Statistics, 'nullCount' | 'distinctCount'>;

/** The least and the greatest of some values, in the order that the format gives their type. */
export function boundsOfValues(raw: RawValues, leaf: LeafType): Bounds {
  const { physical, type, width } = leaf;
  if (raw.count === 0 || type.id === 'INTERVAL' || type.id === 'GEOMETRY') return {};
  if (physical === 'FLOAT' || physical === 'DOUBLE')
    return floatBounds(raw, physical === 'FLOAT' ? Float32Array : Float64Array);
  const [least, greatest] =
    physical === 'INT32' || physical === 'INT64'
      ? extremeIntegers(raw, width / 4, isUnsignedType(type))
      : extremeBytes(raw, width, type.id === 'DECIMAL');
  const bytesAt = (i: number): Uint8Array => raw.bytes.subarray(startOf(raw, width, i), startOf(raw, width, i + 1));
  const [min, max] = [bytesAt(least), bytesAt(greatest)];
  if (Math.max(min.length, max.length) > LONGEST_BOUND) return shortBounds(min, max, type.id !== 'BLOB');
  return exactBounds(min.slice(), max.slice(), !isUnsignedType(type));
}

function exactBounds(min: Uint8Array, max: Uint8Array, withLegacy: boolean): Bounds {
  return { min, max, isMinExact: true, isMaxExact: true, ...(withLegacy && { legacyMin: min, legacyMax: max }) };
}

/** With a NaN there are none, since readers disagree on where it belongs. */
function floatBounds({ count, bytes }: RawValues, kind: typeof Float32Array | typeof Float64Array): Bounds {
  const values = new kind(bytes.buffer as ArrayBuffer, bytes.byteOffset, count);
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < count; i++) {
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  if (Number.isNaN(min)) return {};
  const bytesOf = (value: number): Uint8Array => new Uint8Array(kind.of(value).buffer);
  return { ...exactBounds(bytesOf(min), bytesOf(max), true), nanCount: 0 };
}

function extremeIntegers({ count, bytes }: RawValues, step: number, isUnsigned: boolean): [number, number] {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, count * step);
  const flip = isUnsigned ? 1 << 31 : 0;
  const isBelow = (a: number, b: number): boolean => {
    const [highA, highB] = [words[a * step + step - 1] ^ flip, words[b * step + step - 1] ^ flip];
    return highA < highB || (highA === highB && words[a * step] >>> 0 < words[b * step] >>> 0);
  };
  return extremes(count, isBelow);
}

function extremeBytes(raw: RawValues, width: number, isSigned: boolean): [number, number] {
  const { bytes } = raw;
  const view = viewOf(bytes);
  return extremes(raw.count, (a, b) => {
    let i = startOf(raw, width, a);
    let j = startOf(raw, width, b);
    if (isSigned && bytes[i] !== bytes[j]) return view.getInt8(i) < view.getInt8(j);
    const endA = startOf(raw, width, a + 1);
    const endB = startOf(raw, width, b + 1);
    for (; i < endA && j < endB; i++, j++) if (bytes[i] !== bytes[j]) return bytes[i] < bytes[j];
    return j < endB;
  });
}

function extremes(count: number, isBelow: (a: number, b: number) => boolean): [least: number, greatest: number] {
  let least = 0;
  let greatest = 0;
  for (let i = 1; i < count; i++) {
    if (isBelow(i, least)) least = i;
    else if (isBelow(greatest, i)) greatest = i;
  }
  return [least, greatest];
}

/** A prefix of the least value, and one of the greatest whose last byte is raised. Text stays valid UTF-8. */
function shortBounds(min: Uint8Array, max: Uint8Array, isText: boolean): Bounds {
  let minLength = Math.min(min.length, LONGEST_BOUND);
  while (isText && (min[minLength] & 0xc0) === 0x80) minLength--;
  const lower = { min: min.slice(0, minLength), isMinExact: minLength === min.length };
  if (max.length <= LONGEST_BOUND) return { ...lower, max: max.slice(), isMaxExact: true };
  const canRaise = (byte: number, i: number): boolean =>
    isText ? byte < 0x7f || (byte >= 0x80 && byte < 0xbf && (max[i + 1] & 0xc0) !== 0x80) : byte < 0xff;
  const last = max.subarray(0, LONGEST_BOUND).findLastIndex(canRaise);
  if (last < 0) return lower;
  const raised = max.slice(0, last + 1);
  raised[last]++;
  return { ...lower, max: raised, isMaxExact: false };
}
