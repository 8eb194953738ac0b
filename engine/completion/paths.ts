import { SmewError } from '../errors/error.js';
import { files } from '../platform/files.js';
import { homeFolder } from '../platform/machine.js';
import type { Completion } from './item.js';

/** Looking at each entry costs a system call, so a huge folder is cut short. */
const MOST_ENTRIES = 1000;

/**
 * The entries that could end a path. Each replaces the path from `start`, where its last part begins; a folder's ends
 * in a slash. Hidden entries are offered only once their dot is typed.
 */
export function completePath(path: string): { start: number; items: Completion[] } {
  const start = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
  if (path.includes('://')) return { start, items: [] };
  const folder = path.slice(0, start).replace(/^~(?=[/\\])/, homeFolder) || './';
  const typed = path.slice(start).toLowerCase();
  const items = (unlessUnreadable(() => files.list(folder)) ?? [])
    .filter((name) => name.toLowerCase().startsWith(typed) && (typed !== '' || !name.startsWith('.')))
    .sort()
    .slice(0, MOST_ENTRIES)
    .map((name): Completion => {
      const isFolder = unlessUnreadable(() => files.status(folder + name))?.isFolder;
      return isFolder ? { text: `${name}/`, kind: 'folder' } : { text: name, kind: 'file' };
    });
  return { start, items };
}

function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SmewError) return undefined;
    throw error;
  }
}
