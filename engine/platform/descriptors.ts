import { readSync, writeSync } from 'node:fs';

// Blocking transfers on descriptors that the process has inherited, which may be pipes, sockets or terminals.

const BLOCK_BYTES = 65_536;
const RETRY_MILLISECONDS = 2;

/** Opening these paths anew fails for a socket, and loses the position in a file. */
export const STANDARD_DESCRIPTORS: ReadonlyMap<string, number> = new Map([
  ['/dev/stdin', 0],
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
]);

/** Gives bytes as they arrive, up to the end. Each block is the caller's to keep. */
export function* readBlocks(descriptor: number): Generator<Uint8Array> {
  const block = new Uint8Array(BLOCK_BYTES);
  for (let count; (count = whenReady(() => readSync(descriptor, block))) > 0;) yield block.slice(0, count);
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
}

/** The descriptor may be in non-blocking mode. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === 'EOF' && syscall === 'read') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
