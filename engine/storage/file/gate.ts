import { SmewError } from '../../errors/error.js';
import { sharedBuffer } from '../../memory/allocator.js';
import { files, type OpenFile } from '../../platform/files.js';
import { waitForChange } from '../../platform/threads.js';

const CLOSED = 0;
const USERS = 1;

/** A thread that has died within the gate is not waited for beyond this. */
const LONGEST_WAIT_MILLISECONDS = 10_000;

/**
 * An open file, as plain data that any thread can use. The system gives the handle of a closed file to the next that
 * is opened, so each use passes a gate, which closing shuts.
 */
export interface SharedFile {
  readonly path: string;
  readonly handle: number;
  readonly gate: Int32Array;
}

export function shareFile(path: string, file: OpenFile): SharedFile {
  return { path, handle: file.handle, gate: new Int32Array(sharedBuffer(8)) };
}

export function isClosed({ gate }: SharedFile): boolean {
  return Atomics.load(gate, CLOSED) !== 0;
}

export function useFile<Result>(shared: SharedFile, use: (file: OpenFile) => Result): Result {
  const { path, handle, gate } = shared;
  Atomics.add(gate, USERS, 1);
  try {
    if (isClosed(shared)) throw new SmewError('Connection', `"${path}" has been closed or detached`);
    return use(files.adopt(handle, path));
  } finally {
    Atomics.sub(gate, USERS, 1);
  }
}

/** Closes the file once no other thread is within a read or a write. */
export function closeFile({ path, handle, gate }: SharedFile): void {
  if (Atomics.exchange(gate, CLOSED, 1) !== 0) return;
  const deadline = performance.now() + LONGEST_WAIT_MILLISECONDS;
  for (let users; (users = Atomics.load(gate, USERS)) > 0 && performance.now() < deadline;)
    waitForChange(gate, USERS, users, 1);
  files.adopt(handle, path).close();
}
