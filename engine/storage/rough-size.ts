import type { Value } from '../types/value.js';
import type { Vector } from '../vector/vector.js';

const SAMPLES = 32;

/** About how many bytes of text and nested values a vector holds. Numbers count for nothing. */
export function roughSize(vector: Vector): number {
  const { length } = vector;
  switch (vector.encoding) {
    case 'numbers':
      return 0;
    case 'bytes':
      return vector.offsets[length] - vector.offsets[0];
    case 'dictionary':
      return roughSize(vector.entries) * Math.min(1, length / Math.max(1, vector.entries.length));
    case 'boxed':
      return sampledSize(vector.values, length);
  }
}

function sampledSize(values: readonly Value[], length: number): number {
  const stride = Math.ceil(length / SAMPLES);
  let size = 0;
  for (let i = 0; i < length; i += stride) size += stride * valueSize(values[i]);
  return size;
}

function valueSize(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length;
  if (Array.isArray(value)) return sampledSize(value, value.length);
  return typeof value === 'object' && value !== null && 'value' in value ? valueSize(value.value) : 4;
}
