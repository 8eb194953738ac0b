import { packMessage, unpackMessage } from './message.js';

/** The elements of the header: whether the window holds a piece, and the length of the whole message. */
const IS_FULL = 0;
const LENGTH = 1;
const HEADER_BYTES = 8;
const WINDOW_BYTES = 1 << 20;

/**
 * Carries a worker's messages through shared memory. A browser delivers `postMessage` only between tasks, which is too
 * late for a synchronous query.
 */
export class Mailbox {
  readonly memory: SharedArrayBuffer;
  readonly #header: Int32Array;
  readonly #window: Uint8Array;

  constructor(memory = new SharedArrayBuffer(HEADER_BYTES + WINDOW_BYTES)) {
    this.memory = memory;
    this.#header = new Int32Array(memory, 0, 2);
    this.#window = new Uint8Array(memory, HEADER_BYTES);
  }

  /** On the worker. It blocks until all but the last piece have been taken. */
  put(message: unknown): void {
    const bytes = packMessage(message);
    for (let at = 0; at < bytes.length; at += WINDOW_BYTES) {
      while (Atomics.load(this.#header, IS_FULL)) Atomics.wait(this.#header, IS_FULL, 1);
      this.#window.set(bytes.subarray(at, at + WINDOW_BYTES));
      this.#header[LENGTH] = bytes.length;
      Atomics.store(this.#header, IS_FULL, 1);
    }
  }

  /** The next message, if one has begun to arrive. Its arrays are in shared memory, to go on to any thread. */
  take(): unknown {
    if (!Atomics.load(this.#header, IS_FULL)) return undefined;
    const bytes = new Uint8Array(new SharedArrayBuffer(this.#header[LENGTH] >>> 0));
    for (let at = 0; at < bytes.length; at += WINDOW_BYTES) {
      while (!Atomics.load(this.#header, IS_FULL));
      bytes.set(this.#window.subarray(0, bytes.length - at), at);
      Atomics.store(this.#header, IS_FULL, 0);
      Atomics.notify(this.#header, IS_FULL);
    }
    return unpackMessage(bytes);
  }
}
