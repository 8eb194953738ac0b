import { heap } from '../../../memory/allocator.js';
import { ByteSet } from '../../../vector/byte-set.js';
import { gatherFlat } from '../../../vector/gather.js';
import { viewOf } from '../../../vector/utf8.js';
import type { DictionaryVector, Vector } from '../../../vector/vector.js';
import type { LeafType } from '../metadata/leaf-type.js';
import type { RawValues } from '../read/encodings.js';
import { startOf } from './bytes.js';
import { toRaw } from './physical.js';

/** The values of a column chunk; or, with `codes`, its distinct values. */
export interface ChunkValues {
  readonly raw: RawValues;
  readonly codes?: Int32Array;
}

export interface DictionaryLimits {
  readonly entries: number;
  readonly bytes: number;
}

/** The values in their physical form, with a dictionary unless it would pass the limits. */
export function prepareValues(vector: Vector, leaf: LeafType, limits: DictionaryLimits): ChunkValues {
  if (leaf.physical === 'BOOLEAN' || limits.entries === 0 || vector.length === 0) return { raw: toRaw(vector, leaf) };
  if (vector.encoding === 'dictionary') return recode(vector, leaf, limits) ?? { raw: toRaw(vector, leaf) };
  const raw = toRaw(vector, leaf);
  return distinctValues(raw, leaf.width, limits) ?? { raw };
}

/** Only the entries in use are hashed, and not each row. */
function recode(
  { codes, entries, length }: DictionaryVector,
  leaf: LeafType,
  limits: DictionaryLimits,
): ChunkValues | undefined {
  const positions = new Int32Array(entries.length).fill(-1);
  const used = new Int32Array(Math.min(entries.length, length));
  const recoded = new Int32Array(length);
  let usedCount = 0;
  for (let i = 0; i < length; i++) {
    const code = codes[i];
    if (positions[code] < 0) used[(positions[code] = usedCount++)] = code;
    recoded[i] = positions[code];
  }
  const distinct = distinctValues(toRaw(gatherFlat(entries, used, usedCount, heap), leaf), leaf.width, limits);
  if (!distinct) return undefined;
  for (let i = 0; i < length; i++) recoded[i] = distinct.codes[recoded[i]];
  return { raw: distinct.raw, codes: recoded };
}

function distinctValues(raw: RawValues, width: number, limits: DictionaryLimits): Required<ChunkValues> | undefined {
  if (width === 4 || width === 8) return distinctWords(raw, width, Math.min(limits.entries, raw.count));
  const view = viewOf(raw.bytes);
  const seen = new ByteSet(heap);
  const codes = new Int32Array(raw.count);
  for (let i = 0; i < raw.count; i++) {
    codes[i] = seen.find(view, startOf(raw, width, i), startOf(raw, width, i + 1), true);
    if (seen.size > limits.entries || seen.offsets[seen.size] > limits.bytes) return undefined;
  }
  const bytes = seen.bytes.subarray(0, seen.offsets[seen.size]);
  return { raw: { count: seen.size, bytes, offsets: width > 0 ? undefined : seen.offsets }, codes };
}

/** Numbers are told apart by their bits, which keeps the sign of a zero. */
function distinctWords({ count, bytes }: RawValues, width: number, limit: number): Required<ChunkValues> | undefined {
  const step = width / 4;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, count * step);
  const shift = Math.clz32(2 * limit);
  const slots = new Int32Array(2 ** (32 - shift));
  const distinct = new Int32Array(limit * step);
  const codes = new Int32Array(count);
  let size = 0;
  for (let i = 0; i < count; i++) {
    const first = words[i * step];
    const last = words[i * step + step - 1];
    let slot = Math.imul(first + Math.imul(last ^ (last >>> 15), 0x85ebca6a), 0x9e3779b1) >>> shift;
    let code = slots[slot] - 1;
    while (code >= 0 && (distinct[code * step] !== first || distinct[code * step + step - 1] !== last))
      code = slots[(slot = (slot + 1) & (slots.length - 1))] - 1;
    if (code < 0) {
      if (size === limit) return undefined;
      code = size++;
      slots[slot] = size;
      distinct[code * step] = first;
      distinct[code * step + step - 1] = last;
    }
    codes[i] = code;
  }
  return { raw: { count: size, bytes: new Uint8Array(distinct.buffer, 0, size * width) }, codes };
}
