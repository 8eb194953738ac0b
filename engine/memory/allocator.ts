/** The constructor of a typed array. */
export interface ArrayKind<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** Where typed arrays come from. They arrive filled with zeros. */
export interface Allocator {
  allocate<T>(kind: ArrayKind<T>, length: number): T;
  /** Says that an array is no longer used. */
  free?(array: ArrayBufferView): void;
}

/** Ordinary arrays, which the garbage collector frees. Sending one to another thread copies it. */
export const heap: Allocator = {
  allocate: (kind, length) => new kind(length),
};

export const canShareMemory = typeof SharedArrayBuffer === 'function';

/** A buffer that threads share where the platform allows it. */
export function sharedBuffer(byteLength: number): ArrayBufferLike {
  return canShareMemory ? new SharedArrayBuffer(byteLength) : new ArrayBuffer(byteLength);
}

/** Below this many bytes, copying an array to a thread costs less than sharing it. */
const SMALLEST_SHARED = 1024;

/** Lasting arrays that threads share, such as a table's columns. */
export const shared: Allocator = {
  allocate(kind, length) {
    const byteLength = length * kind.BYTES_PER_ELEMENT;
    return byteLength < SMALLEST_SHARED ? new kind(length) : new kind(sharedBuffer(byteLength), 0, length);
  },
};

interface GrowableArray extends ArrayBufferView {
  readonly length: number;
  set(source: ArrayLike<number>): void;
  readonly [index: number]: number;
}

export function kindOf<T extends ArrayBufferView>(array: T): ArrayKind<T> {
  return array.constructor as unknown as ArrayKind<T>;
}

/** The array itself if it has `length` elements; else a copy at least twice as long, the old one being freed. */
export function grow<T extends GrowableArray>(array: T, length: number, allocator: Allocator): T {
  if (length <= array.length) return array;
  const larger = allocator.allocate(kindOf(array), Math.max(length, array.length * 2));
  larger.set(array);
  allocator.free?.(array);
  return larger;
}
