import { setTimeout as sleep } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import { kernelInfo } from '../protocol/kernel-info.js';
import { INTERRUPT, type SocketThreadData, type ToMain, type ToSockets, WAKE } from '../protocol/link.js';
import type { Content, Header } from '../protocol/message.js';
import type { Received } from '../protocol/wire.js';
import { Publisher } from './publisher.js';
import { type RequestChannel, Sockets } from './sockets.js';
import { Watchdog } from './watchdog.js';

/** A failure's reply waits until no request has come for this long, since a client may still be sending the rest of a run. */
const SETTLE_MILLISECONDS = 40;
const MOST_SETTLE_ROUNDS = 10;
const PARENT_CHECK_MILLISECONDS = 1000;
/** How long the main thread has to close the database, once asked to shut down. */
const SHUTDOWN_MILLISECONDS = 10_000;

/** The kernel's side of the protocol. It hands shell requests to the main thread one at a time, and never blocks. */
export class Server {
  readonly #main: MessagePort;
  readonly #data: SocketThreadData;
  readonly #sockets: Sockets;
  readonly #output: Publisher;
  readonly #watchdog: Watchdog;
  readonly #queue: Received[] = [];
  /** The requests that were waiting when a cell failed. */
  readonly #aborted = new WeakSet<Received>();
  #current: Received | undefined;
  #openPrompt: Header | undefined;
  #executionCount = 0;
  #isShuttingDown = false;

  constructor(main: MessagePort, data: SocketThreadData) {
    this.#main = main;
    this.#data = data;
    this.#sockets = new Sockets(data.connection);
    this.#output = new Publisher(this.#sockets);
    this.#watchdog = new Watchdog(data.signals);
  }

  async start(): Promise<void> {
    await this.#sockets.open((channel, message) => this.#receive(channel, message));
    this.#status('starting');
    this.#main.on('message', (message: ToSockets) => this.#relay(message));
    this.#watchParent(Number(process.env.JPY_PARENT_PID));
  }

  #receive(channel: RequestChannel, message: Received): void {
    if (channel === 'stdin') return this.#takeAnswer(message);
    if (channel === 'control') return this.#answerHere(channel, message);
    this.#queue.push(message);
    this.#advance();
  }

  #advance(): void {
    while (!this.#current && !this.#isShuttingDown) {
      const request = this.#queue.shift();
      if (!request) return;
      if (this.#aborted.has(request) || request.header.msg_type === 'shutdown_request') {
        this.#answerHere('shell', request);
        continue;
      }
      this.#current = request;
      this.#status('busy', request.header);
      this.#tell({ kind: 'request', header: request.header, content: request.content });
    }
  }

  /** Deals with a request that does not wait for the main thread. */
  #answerHere(channel: RequestChannel, request: Received): void {
    this.#status('busy', request.header);
    this.#conclude(channel, request, this.#replyTo(request));
  }

  #replyTo(request: Received): Content | undefined {
    if (this.#aborted.has(request)) return { status: 'aborted', execution_count: this.#executionCount };
    switch (request.header.msg_type) {
      case 'kernel_info_request':
        return kernelInfo(this.#data.language);
      case 'interrupt_request':
        this.#interrupt();
        return { status: 'ok' };
      case 'shutdown_request':
        this.#shutDown();
        return { status: 'ok', restart: request.content.restart === true };
      default:
        return undefined;
    }
  }

  #conclude(channel: RequestChannel, request: Received, reply: Content | undefined): void {
    this.#output.flush();
    if (reply) this.#sockets.answer(channel, request, request.header.msg_type.replace(/_request$/, '_reply'), reply);
    this.#status('idle', request.header);
  }

  #relay(message: ToSockets): void {
    switch (message.kind) {
      case 'publish':
        return this.#output.publish(message.type, message.content, message.parent);
      case 'stream':
        return this.#output.stream(message.name, message.text, message.parent);
      case 'prompt':
        return this.#prompt(message.prompt, message.password);
      case 'done':
        this.#executionCount = message.executionCount;
        return void this.#finish(message.reply);
      case 'interrupt':
        return this.#interrupt();
      case 'close':
        return void this.#close();
    }
  }

  async #close(): Promise<void> {
    this.#output.flush();
    await this.#sockets.close();
    this.#main.close();
  }

  async #finish(reply: Content | undefined): Promise<void> {
    const request = this.#current;
    if (!request) return;
    const { silent, stop_on_error: stopOnError } = request.content;
    if (isExecute(request) && reply?.status === 'error' && !silent && stopOnError !== false) await this.#abortQueued();
    this.#conclude('shell', request, reply);
    this.#current = undefined;
    this.#advance();
  }

  async #abortQueued(): Promise<void> {
    for (let round = 0, seen = -1; seen < this.#queue.length && round < MOST_SETTLE_ROUNDS; round++) {
      seen = this.#queue.length;
      await sleep(SETTLE_MILLISECONDS);
    }
    for (const request of this.#queue.filter(isExecute)) this.#aborted.add(request);
  }

  #prompt(prompt: string, password: boolean): void {
    if (!this.#current || Atomics.load(this.#data.signals, INTERRUPT)) return this.#wake();
    this.#output.flush();
    this.#openPrompt = this.#sockets.answer('stdin', this.#current, 'input_request', { prompt, password });
  }

  #takeAnswer({ header, parent, content }: Received): void {
    if (!this.#openPrompt || header.msg_type !== 'input_reply') return;
    // Not every client says which prompt it answers.
    if (parent.msg_type === 'input_request' && parent.msg_id !== this.#openPrompt.msg_id) return;
    this.#data.answers.postMessage(String(content.value ?? ''));
    this.#wake();
  }

  #wake(): void {
    this.#openPrompt = undefined;
    Atomics.store(this.#data.signals, WAKE, 1);
    Atomics.notify(this.#data.signals, WAKE);
  }

  #interrupt(): void {
    Atomics.store(this.#data.signals, INTERRUPT, 1);
    if (this.#openPrompt) this.#wake();
    this.#tell({ kind: 'interrupt' });
    this.#watchdog.watch();
  }

  #shutDown(): void {
    if (this.#isShuttingDown) return;
    this.#isShuttingDown = true;
    this.#interrupt();
    this.#tell({ kind: 'shutdown' });
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), SHUTDOWN_MILLISECONDS).unref();
  }

  /** On Windows the launcher gives a handle and not a process id, so the parent's own id stands in. */
  #watchParent(given: number): void {
    if (!(given > 1)) return;
    const parent = process.platform === 'win32' ? process.ppid : given;
    const wasChild = process.ppid === parent;
    const check = (): void => {
      if ((wasChild && process.ppid !== parent) || !isRunning(parent)) this.#shutDown();
    };
    setInterval(check, PARENT_CHECK_MILLISECONDS).unref();
  }

  #status(state: 'starting' | 'busy' | 'idle', parent?: Header): void {
    this.#output.publish('status', { execution_state: state }, parent);
  }

  #tell(message: ToMain): void {
    this.#main.postMessage(message);
  }
}

function isExecute(request: Received): boolean {
  return request.header.msg_type === 'execute_request';
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
