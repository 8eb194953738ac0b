const RETRY_MILLISECONDS = 2;

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Repeats a read or a write until it goes through. A pipe or terminal may be inherited in non-blocking mode. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(neverSignalled, 0, 0, RETRY_MILLISECONDS);
    }
  }
}
