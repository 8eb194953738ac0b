import { SmewError } from '../errors/error.js';
import { collectGarbage, heapFill, residentBytes } from '../platform/memory.js';
import { emptyPool } from './pool.js';

const MILLISECONDS_BETWEEN_LOOKS = 100;
/** The process must have grown by this much since the last collection for another to be worth its time. */
const LEAST_GROWTH = 96 * 2 ** 20;
/** V8 ends the process when its heap is full, so a query is failed before that. */
const MOST_HEAP_FILL = 0.85;

let nextLook = 0;
let leastResident = 0;

/**
 * Looks after the memory that no budget counts: values on the JS heap, and buffers that are no longer used but that
 * V8 has not noticed. Every thread calls this often while it works on a query.
 */
export function watchMemory(limit: number): void {
  const now = performance.now();
  if (now < nextLook) return;
  nextLook = now + MILLISECONDS_BETWEEN_LOOKS;
  const resident = residentBytes();
  leastResident = Math.min(leastResident, resident);
  if (heapFill() < MOST_HEAP_FILL && resident < Math.max(limit, leastResident + LEAST_GROWTH)) return;
  emptyPool();
  collectGarbage();
  leastResident = Math.min(resident, residentBytes());
  if (heapFill() < MOST_HEAP_FILL) return;
  throw new SmewError(
    'OutOfMemory',
    'The query has nearly filled the JavaScript heap. Work on less at a time, or start Node with a larger --max-old-space-size',
  );
}
