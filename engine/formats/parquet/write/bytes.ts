import type { RawValues } from '../read/encodings.js';

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** The lowest `size` bytes of an integer that is safe and not negative, lowest first. */
export function littleEndian(value: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let i = 0, rest = value; rest > 0 && i < size; i++, rest = Math.floor(rest / 256)) bytes[i] = rest % 256;
  return bytes;
}

/** Where a value's bytes start, and those of the one before it end. */
export function startOf({ offsets }: RawValues, width: number, index: number): number {
  return offsets ? offsets[index] : index * width;
}
