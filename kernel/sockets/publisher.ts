import type { Content, Header, StreamName } from '../protocol/message.js';
import type { Sockets } from './sockets.js';

const BATCH_MILLISECONDS = 100;

/** Publishes output in the order in which it was made, with the text of streams in batches. */
export class Publisher {
  readonly #sockets: Sockets;
  #pending: { name: StreamName; text: string; parent: Header | undefined }[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(sockets: Sockets) {
    this.#sockets = sockets;
  }

  publish(type: string, content: Content, parent?: Header): void {
    this.flush();
    this.#sockets.publish(type, content, parent);
  }

  /** Within a batch each stream keeps its own order, so that taking turns between two does not defeat batching. */
  stream(name: StreamName, text: string, parent: Header | undefined): void {
    const batch = this.#pending.find((each) => each.name === name && each.parent?.msg_id === parent?.msg_id);
    if (batch) batch.text += text;
    else this.#pending.push({ name, text, parent });
    this.#timer ??= setTimeout(() => this.flush(), BATCH_MILLISECONDS);
  }

  flush(): void {
    for (const { name, text, parent } of this.#pending) this.#sockets.publish('stream', { name, text }, parent);
    clearTimeout(this.#timer);
    this.#pending = [];
    this.#timer = undefined;
  }
}
