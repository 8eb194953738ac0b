import { copyMemory } from '../platform/memory.js';

interface Elements extends ArrayBufferView {
  readonly BYTES_PER_ELEMENT: number;
  readonly length: number;
  readonly [index: number]: number;
  set(source: ArrayLike<number>, at: number): void;
  subarray(start: number, end: number): Elements;
}

/** Below this many bytes, making views costs more than a slow copy. */
const FEWEST_BYTES = 768;

/**
 * Copies `source[start .. end]` to `target` at `at`, which it must not overlap. V8 copies to or from shared memory a
 * byte at a time, at a tenth of the speed, unless both ends are aligned alike.
 */
export function copyElements(source: Elements, start: number, end: number, target: Elements, at: number): void {
  const size = source.BYTES_PER_ELEMENT;
  const length = (end - start) * size;
  if (length >= FEWEST_BYTES && source.constructor === target.constructor) {
    const from = source.byteOffset + start * size;
    const to = target.byteOffset + at * size;
    // What is out of bounds is left to `subarray` and `set`, since the arrays may be parts of larger buffers.
    if (((from ^ to) & 7) !== 0 && end <= source.length && at + end - start <= target.length)
      return copyMemory(new Uint8Array(source.buffer, from, length), target.buffer, to);
  }
  target.set(start === 0 && end === source.length ? source : source.subarray(start, end), at);
}
