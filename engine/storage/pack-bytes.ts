import { type Allocator, heap } from '../memory/allocator.js';
import { representationOf } from '../types/representation.js';
import { byteVectorOf } from '../vector/build.js';
import { ByteSet, hashBytes } from '../vector/byte-set.js';
import { allocateCodes } from '../vector/concat.js';
import { flatten, gatherFlat } from '../vector/gather.js';
import { valueAt, valuesOf } from '../vector/read.js';
import { consecutiveRows } from '../vector/rows.js';
import { addToSketch, emptySketch } from '../vector/sketch.js';
import { compareByteRanges, viewOf } from '../vector/utf8.js';
import {
  type ByteVector,
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  type NumberVector,
  type Vector,
} from '../vector/vector.js';
import type { PackedVector, VectorStatistics } from './pack.js';

/** A dictionary pays when no more than this share of the values is distinct. */
const DICTIONARY_SHARE = 1 / 3;
/** Values of which nearly all the first few thousand differ are not worth trying further. */
const TRIAL = { rows: 4096, distinctShare: 0.95 };
const LONGEST_BOUND = 64;

/** A number for each row, equal where the values are, and for each number a row that has it. */
interface Numbering {
  readonly ids: Int32Array;
  readonly rows: number[];
}

/** Packs values of any type as bytes. */
export function packBytes(source: Vector, allocator: Allocator): PackedVector {
  const mostEntries = source.length * DICTIONARY_SHARE;
  const recoded = source.encoding === 'dictionary' && recode(source, mostEntries, allocator);
  if (recoded) return withStatistics(recoded);
  const vector = asBytes(flatten(source, heap));
  const { length } = vector;
  const numbering = source.encoding === 'dictionary' ? undefined : numberValues(vector, mostEntries, true);
  if (!numbering) return withStatistics(gatherFlat(vector, consecutiveRows(0, length), length, allocator));
  const codes = allocateCodes(numbering.rows.length, length, allocator);
  codes.set(numbering.ids);
  return withStatistics(dictionaryVector(length, codes, entriesOf(vector, numbering, allocator)));
}

export function countNulls({ nulls, length }: NumberVector | ByteVector): number {
  let count = 0;
  if (nulls) for (let i = 0; i < length; i++) count += nulls[i];
  return count;
}

function asBytes(vector: FlatVector): ByteVector {
  if (vector.encoding === 'bytes') return vector;
  return byteVectorOf(vector.type, vector.encoding === 'boxed' ? vector.values : valuesOf(vector), vector.length, heap);
}

/** The vector with only the entries that it uses, each once, unless those are too many. It hashes no value twice. */
function recode(
  { codes, entries, length }: DictionaryVector,
  mostEntries: number,
  allocator: Allocator,
): DictionaryVector | undefined {
  // The loops then see one kind of array.
  const ids = new Int32Array(codes.subarray(0, length));
  const places = new Int32Array(entries.length);
  const used: number[] = [];
  for (let i = 0; i < length; i++) if (places[ids[i]] === 0) places[ids[i]] = used.push(ids[i]);
  const values = asBytes(gatherFlat(entries, Int32Array.from(used), used.length, heap));
  const numbering = numberValues(values, mostEntries, false);
  if (!numbering) return undefined;
  used.forEach((entry, i) => (places[entry] = numbering.ids[i]));
  for (let i = 0; i < length; i++) ids[i] = places[ids[i]];
  const packed = allocateCodes(numbering.rows.length, length, allocator);
  packed.set(ids);
  return dictionaryVector(length, packed, entriesOf(values, numbering, allocator));
}

/** Gives nothing when there are more than `mostDistinct` values or, if it `mayGuess`, when it looks as if there are. */
function numberValues(
  { length, offsets, bytes, nulls }: ByteVector,
  mostDistinct: number,
  mayGuess: boolean,
): Numbering | undefined {
  const view = viewOf(bytes);
  const seen = new ByteSet(heap);
  const ids = new Int32Array(length);
  const rows: number[] = [];
  for (let i = 0; i < length; i++) {
    if (mayGuess && i === TRIAL.rows && rows.length > TRIAL.distinctShare * i) return undefined;
    if (nulls !== undefined && nulls[i] !== 0) continue;
    ids[i] = seen.find(view, offsets[i], offsets[i + 1], true);
    if (ids[i] === rows.length && rows.push(i) > mostDistinct) return undefined;
  }
  const nullRow = nulls?.subarray(0, length).indexOf(1) ?? -1;
  if (nulls && nullRow >= 0) {
    for (let i = nullRow; i < length; i++) if (nulls[i]) ids[i] = rows.length;
    rows.push(nullRow);
  }
  return { ids, rows };
}

function entriesOf(vector: ByteVector, { rows }: Numbering, allocator: Allocator): FlatVector {
  return gatherFlat(vector, Int32Array.from(rows), rows.length, allocator);
}

function withStatistics(vector: Vector): PackedVector {
  const values = (vector.encoding === 'dictionary' ? vector.entries : vector) as ByteVector;
  const { length, offsets, nulls } = values;
  const view = viewOf(values.bytes);
  const sketch = emptySketch();
  for (let i = 0; i < length; i++) if (!nulls?.[i]) addToSketch(sketch, hashBytes(view, offsets[i], offsets[i + 1]));
  let nullCount = 0;
  if (vector.encoding !== 'dictionary') nullCount = countNulls(values);
  else if (nulls) for (let i = 0; i < vector.length; i++) nullCount += nulls[vector.codes[i]];
  return {
    vector,
    statistics: { ...(representationOf(vector.type) === 'string' && textRange(values)), nullCount, sketch },
  };
}

function compareBytes({ offsets, bytes }: ByteVector, a: number, b: number): number {
  return compareByteRanges(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]);
}

function textRange(vector: ByteVector): Pick<VectorStatistics, 'min' | 'max'> {
  let least = -1;
  let greatest = -1;
  for (let i = 0; i < vector.length; i++) {
    if (vector.nulls?.[i]) continue;
    if (least < 0 || compareBytes(vector, i, least) < 0) least = i;
    if (greatest < 0 || compareBytes(vector, i, greatest) > 0) greatest = i;
  }
  const isShort = (row: number): boolean => vector.offsets[row + 1] - vector.offsets[row] <= LONGEST_BOUND;
  return least >= 0 && isShort(least) && isShort(greatest)
    ? { min: valueAt(vector, least), max: valueAt(vector, greatest) }
    : {};
}
