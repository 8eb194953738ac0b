import type { Allocator } from '../../memory/allocator.js';
import type { LogicalType } from '../../types/logical-type.js';
import { allocateCodes } from '../../vector/concat.js';
import { type ByteVector, byteVector, dictionaryVector, numberVector, type Vector } from '../../vector/vector.js';
import { narrowestKind, type VectorStatistics } from '../pack.js';

/** A file holds an index into this list. */
export const ENCODINGS = ['numbers', 'bytes', 'dictionary'] as const;

/** What a file says of a segment's form, apart from its zone map. */
export interface Layout {
  readonly encoding: (typeof ENCODINGS)[number];
  /** The entries of a dictionary. */
  readonly entryCount: number;
  /** The bytes of all the values, or of all the entries. */
  readonly byteLength: number;
}

/** Enough to make room for a stored segment before any thread reads it. */
export interface Blueprint extends Layout {
  readonly type: LogicalType;
  readonly count: number;
  readonly hasNulls: boolean;
  /** The bounds of numbers, which choose their array. */
  readonly min: number;
  readonly max: number;
}

/** The layout of a packed vector. */
export function layoutOf(vector: Vector): Layout {
  if (vector.encoding === 'numbers') return { encoding: 'numbers', entryCount: 0, byteLength: 0 };
  const isDictionary = vector.encoding === 'dictionary';
  const { offsets, length } = (isDictionary ? vector.entries : vector) as ByteVector;
  return {
    encoding: isDictionary ? 'dictionary' : 'bytes',
    entryCount: isDictionary ? length : 0,
    byteLength: offsets[length] - offsets[0],
  };
}

export function blueprintOf(type: LogicalType, count: number, layout: Layout, zone: VectorStatistics): Blueprint {
  const [min, max] = layout.encoding === 'numbers' ? [Number(zone.min ?? 0), Number(zone.max ?? 0)] : [0, 0];
  return { ...layout, type, count, hasNulls: zone.nullCount > 0, min, max };
}

/** At least the bytes that `emptyVector` allocates, each of its arrays rounded up to eight. */
export function sizeOf({ encoding, type, count, entryCount, byteLength, hasNulls, min, max }: Blueprint): number {
  const nullWidth = hasNulls ? 1 : 0;
  if (encoding === 'numbers') return count * (narrowestKind(type, min, max).BYTES_PER_ELEMENT + nullWidth) + 16;
  if (encoding === 'bytes') return count * (4 + nullWidth) + byteLength + 32;
  const codeWidth = entryCount <= 1 << 8 ? 1 : entryCount <= 1 << 16 ? 2 : 4;
  return count * codeWidth + entryCount * (4 + nullWidth) + byteLength + 40;
}

/** The vector of a segment, with arrays that have yet to be filled. */
export function emptyVector(blueprint: Blueprint, allocator: Allocator, entryAllocator = allocator): Vector {
  const { encoding, type, count, entryCount, hasNulls, min, max } = blueprint;
  if (encoding === 'bytes') return emptyBytes(blueprint, count, allocator);
  if (encoding === 'dictionary') {
    return dictionaryVector(
      count,
      allocateCodes(entryCount, count, allocator),
      emptyBytes(blueprint, entryCount, entryAllocator),
    );
  }
  const values = allocator.allocate(narrowestKind(type, min, max), count);
  return numberVector(type, count, values, hasNulls ? allocator.allocate(Uint8Array, count) : undefined);
}

function emptyBytes({ type, byteLength, hasNulls }: Blueprint, count: number, allocator: Allocator): ByteVector {
  const nulls = hasNulls ? allocator.allocate(Uint8Array, count) : undefined;
  return byteVector(
    type,
    count,
    allocator.allocate(Int32Array, count + 1),
    allocator.allocate(Uint8Array, byteLength),
    nulls,
  );
}
