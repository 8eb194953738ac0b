import { writeSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { ConnectionInfo } from './protocol/connection-file.js';
import type { Language } from './protocol/kernel-info.js';
import { INTERRUPT, READY, type SocketThreadData, type ToMain, type ToSockets, WAKE } from './protocol/link.js';

/** Taken now, since a cell may replace it. */
const exit = process.exit.bind(process);

/** The main thread's line to the clients, through the socket thread. It works while the event loop is blocked. */
export class Frontend {
  readonly signals = new Int32Array(new SharedArrayBuffer(12));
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
    this.#thread.on('exit', exit);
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
