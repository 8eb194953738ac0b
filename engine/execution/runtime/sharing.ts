import { canShareMemory } from '../../memory/allocator.js';

/** Copying this many bytes to a thread takes about as long as copying one boxed value. */
const BYTES_PER_VALUE = 256;

/**
 * Whether plain data can be sent to another thread by copying no more than about `limit` values. Shared memory is
 * free; a closure or an instance of a class cannot be sent at all.
 */
export function isCheapToShare(data: unknown, limit: number): boolean {
  const seen = new Set<object>();
  const pending = [data];
  let cost = 0;
  while (pending.length > 0) {
    const item = pending.pop();
    if (typeof item === 'function') return false;
    if (typeof item !== 'object' || item === null || seen.has(item)) continue;
    if (ArrayBuffer.isView(item)) {
      if (!(item.buffer instanceof ArrayBuffer) || seen.has(item.buffer)) continue;
      seen.add(item.buffer);
      cost += item.buffer.byteLength / BYTES_PER_VALUE;
    } else {
      seen.add(item);
      const children = childrenOf(item);
      if (!children) return false;
      if (Array.isArray(item) && (cost += children.length) > limit) return false;
      for (const child of children) if (typeof child === 'object' || typeof child === 'function') pending.push(child);
    }
    if (cost > limit) return false;
  }
  return true;
}

function childrenOf(item: object): readonly unknown[] | undefined {
  if (Array.isArray(item)) return item;
  if (Object.getPrototypeOf(item) === Object.prototype) return Object.values(item);
  if (item instanceof Map || item instanceof Set) return [...item.values()];
  return canShareMemory && item instanceof SharedArrayBuffer ? [] : undefined;
}
