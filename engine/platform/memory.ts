import { createRequire } from 'node:module';

let v8: typeof import('node:v8') | undefined;
let collect: (() => void) | undefined;

/** Loaded on first use, to keep it off the start-up path. */
function engine(): typeof import('node:v8') {
  return (v8 ??= createRequire(import.meta.url)('node:v8') as typeof import('node:v8'));
}

/** The physical memory that the whole process holds. */
export function residentBytes(): number {
  return process.memoryUsage.rss();
}

/** At most this much of V8's limit is for new objects alone. */
const YOUNG_GENERATION = 200 * 2 ** 20;

/** The share of this thread's JS heap that is in use. */
export function heapFill(): number {
  const { used_heap_size: used, heap_size_limit: limit } = engine().getHeapStatistics();
  return used / (limit - Math.min(limit / 2, YOUNG_GENERATION));
}

/** A full collection on this thread. The function comes from a context of its own, so no global is added. */
export function collectGarbage(): void {
  if (!collect) {
    engine().setFlagsFromString('--expose-gc');
    const vm = createRequire(import.meta.url)('node:vm') as typeof import('node:vm');
    collect = vm.runInNewContext('gc') as () => void;
  }
  collect();
}

/** Copies bytes, at least one, with a plain `memcpy`. Of Node's ways to copy shared memory, only `fill` uses that. */
export function copyMemory(source: Uint8Array, target: ArrayBufferLike, at: number): void {
  Buffer.from(target, at, source.length).fill(source);
}
