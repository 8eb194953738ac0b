import { writeSync } from 'node:fs';
import { Router, type Socket, type Writable, XPublisher } from 'zeromq';
import type { ConnectionInfo } from '../protocol/connection-file.js';
import type { Content, Header } from '../protocol/message.js';
import { type Frame, type Received, Wire } from '../protocol/wire.js';

export type RequestChannel = 'shell' | 'control' | 'stdin';

/** `handover` lets a client that reconnects under the same identity take over. */
const ROUTER_OPTIONS = { handover: true, linger: 1000, sendHighWaterMark: 0 };
const SUBSCRIBE = 1;

/** The five sockets of a kernel, speaking in messages. */
export class Sockets {
  readonly #connection: ConnectionInfo;
  readonly #wire: Wire;
  readonly #sockets = {
    shell: new Router(ROUTER_OPTIONS),
    control: new Router(ROUTER_OPTIONS),
    stdin: new Router(ROUTER_OPTIONS),
    hb: new Router(ROUTER_OPTIONS),
    iopub: new XPublisher({ linger: 1000, sendHighWaterMark: 0, verbosity: 'allSubs' }),
  };
  /** A socket takes one send at a time. One queue for all also keeps output ahead of the reply that follows it. */
  #sending: Promise<void> = Promise.resolve();

  constructor(connection: ConnectionInfo) {
    this.#connection = connection;
    this.#wire = new Wire(connection);
  }

  /** Binds the sockets, and from then on answers heartbeats and subscriptions and passes on sound messages. */
  async open(receive: (channel: RequestChannel, message: Received) => void): Promise<void> {
    const { endpoints } = this.#connection;
    const { hb, iopub } = this.#sockets;
    for (const [channel, socket] of Object.entries(this.#sockets)) {
      const endpoint = endpoints[channel as keyof typeof endpoints];
      socket.ipv6 = /^tcp:.*:.*:/.test(endpoint);
      await socket.bind(endpoint).catch(async (error: Error) => {
        await this.close();
        throw new Error(`Cannot listen on ${endpoint}: ${error.message}`);
      });
    }
    void listen(hb, (frames) => this.#send(hb, frames));
    void listen(iopub, ([event]) => this.#welcome(event));
    for (const channel of ['shell', 'control', 'stdin'] as const) {
      void listen(this.#sockets[channel], (frames) => receive(channel, this.#wire.decode(frames)));
    }
  }

  publish(type: string, content: Content, parent?: Header): void {
    this.#send(this.#sockets.iopub, this.#wire.encode([type], this.#wire.header(type), parent, content));
  }

  /** Sends a message to the client that made `request`, and gives its header. */
  answer(channel: RequestChannel, request: Received, type: string, content: Content): Header {
    const header = this.#wire.header(type);
    this.#send(this.#sockets[channel], this.#wire.encode(request.route, header, request.header, content));
    return header;
  }

  async close(): Promise<void> {
    await this.#sending;
    for (const socket of Object.values(this.#sockets)) socket.close();
  }

  #welcome(event: Buffer): void {
    if (event[0] !== SUBSCRIBE) return;
    const topic = event.subarray(1);
    const header = this.#wire.header('iopub_welcome');
    this.#send(this.#sockets.iopub, this.#wire.encode([topic], header, undefined, { subscription: topic.toString() }));
  }

  #send(socket: Socket & Writable, frames: Frame[]): void {
    this.#sending = this.#sending
      .then(() => (socket.closed ? undefined : socket.send(frames)))
      .catch((error: Error) => log(`A message could not be sent: ${error.message}`));
  }
}

async function listen(socket: AsyncIterable<Buffer[]>, handle: (frames: Buffer[]) => void): Promise<void> {
  for await (const frames of socket) {
    try {
      handle(frames);
    } catch (error) {
      log(`A message was dropped: ${(error as Error).message}`);
    }
  }
}

/** Writes to the launcher's log. A thread's `process.stderr` would lead, through the main thread, to the notebook. */
export function log(line: string): void {
  try {
    writeSync(2, `smew kernel: ${line}\n`);
  } catch {
    // The launcher has gone, and its log with it.
  }
}
