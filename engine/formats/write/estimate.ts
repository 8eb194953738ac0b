import type { Value } from '../../types/value.js';
import type { Vector } from '../../vector/vector.js';

/** Roughly the bytes of a vector's values when they are written out one after another. */
export function estimateBytes(vector: Vector): number {
  const { length } = vector;
  switch (vector.encoding) {
    case 'numbers':
      return 8 * length;
    case 'bytes':
      return 4 * length + vector.offsets[length] - vector.offsets[0];
    case 'boxed':
      return sizeOf(vector.values.slice(0, length));
    case 'dictionary': {
      const { entries, codes } = vector;
      if (entries.encoding === 'numbers') return 8 * length;
      let sum = 4 * length;
      for (let i = 0; i < length; i++) {
        const code = codes[i];
        sum +=
          entries.encoding === 'bytes'
            ? entries.offsets[code + 1] - entries.offsets[code]
            : sizeOf(entries.values[code]);
      }
      return sum;
    }
  }
}

function sizeOf(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 4 + value.length;
  if (Array.isArray(value)) return (value as Value[]).reduce((sum: number, part) => sum + sizeOf(part), 4);
  return typeof value === 'object' && value !== null && 'value' in value ? sizeOf(value.value) : 8;
}
