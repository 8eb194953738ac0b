import { writeSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { ConnectionInfo } from './protocol/connection-file.js';
import type { Language } from './protocol/kernel-info.js';
import {
  CLOSED,
  INTERRUPT,
  READY,
  SIGNAL_COUNT,
  type SocketThreadData,
  type ToMain,
  type ToSockets,
  WAKE,
} from './protocol/link.js';

const CLOSING_MILLISECONDS = 2000;

/** The main thread's line to the clients, through the socket thread. It works while the event loop is blocked. */
export class Frontend {
  readonly signals = new Int32Array(new SharedArrayBuffer(SIGNAL_COUNT * Int32Array.BYTES_PER_ELEMENT));
  readonly #answers = new MessageChannel();
  readonly #thread: Worker;
  readonly #early: ToMain[] = [];
  #listener = (message: ToMain): void => void this.#early.push(message);

  constructor(connection: ConnectionInfo, language: Language) {
    const answers = this.#answers.port2;
    const workerData: SocketThreadData = { connection, language, signals: this.signals, answers };
    this.#thread = new Worker(new URL('./kernel-sockets.js', import.meta.url), { workerData, transferList: [answers] });
    this.#thread.on('message', (message: ToMain) => this.#listener(message));
    this.#thread.on('error', (error) => writeSync(2, `smew kernel: ${error.message}\n`));
    this.#thread.on('exit', (code) => {
      Atomics.store(this.signals, CLOSED, 1);
      process.exit(code);
    });
    // ZeroMQ aborts the process if its thread is ended with sockets open.
    process.on('exit', () => {
      this.send({ kind: 'close' });
      Atomics.wait(this.signals, CLOSED, 0, CLOSING_MILLISECONDS);
    });
  }

  listen(listener: (message: ToMain) => void): void {
    this.#listener = listener;
    Atomics.store(this.signals, READY, 1);
    for (const message of this.#early.splice(0)) listener(message);
  }

  send(message: ToSockets): void {
    this.#thread.postMessage(message);
  }

  get isInterrupting(): boolean {
    return Atomics.load(this.signals, INTERRUPT) !== 0;
  }

  acknowledgeInterrupt(): void {
    Atomics.store(this.signals, INTERRUPT, 0);
  }

  /** Blocks until the user answers. Gives `undefined` if an interrupt comes first. */
  ask(prompt: string, password: boolean): string | undefined {
    Atomics.store(this.signals, WAKE, 0);
    this.send({ kind: 'prompt', prompt, password });
    Atomics.wait(this.signals, WAKE, 0);
    return receiveMessageOnPort(this.#answers.port1)?.message;
  }
}
