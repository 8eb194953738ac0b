import { notImplemented } from '../../errors/error.js';
import type { Flow } from '../flow.js';
import type { Task } from '../runtime/thread.js';

export function* openWindow(): Task<Flow> {
  throw notImplemented('A window function');
}
