// What passes between the main thread, which runs cells, and the thread that owns the sockets.
import type { MessagePort } from 'node:worker_threads';
import type { ConnectionInfo } from './connection-file.js';
import type { Language } from './kernel-info.js';
import type { Content, Header, Request, StreamName } from './message.js';

/** Set by the socket thread to interrupt, and cleared by the main thread once it has. The engine watches it too. */
export const INTERRUPT = 0;
/** Set when a prompt's wait is over, by an answer or an interrupt. */
export const WAKE = 1;
/** Set once the main thread has loaded, before which there is nothing to interrupt. */
export const READY = 2;
/** Set once the last output has been sent and the sockets are closed. */
export const CLOSED = 3;
/** Set while the main thread is inside a statement, which will see `INTERRUPT` by itself. */
export const IN_STATEMENT = 4;
export const SIGNAL_COUNT = 5;

export interface SocketThreadData {
  readonly connection: ConnectionInfo;
  readonly language: Language;
  readonly signals: Int32Array;
  /** Carries the answers to prompts, which the main thread takes without returning to its event loop. */
  readonly answers: MessagePort;
}

export type ToMain = ({ readonly kind: 'request' } & Request) | { readonly kind: 'interrupt' | 'shutdown' };

export type ToSockets =
  | { readonly kind: 'publish'; readonly type: string; readonly content: Content; readonly parent?: Header }
  | { readonly kind: 'stream'; readonly name: StreamName; readonly text: string; readonly parent?: Header }
  | { readonly kind: 'prompt'; readonly prompt: string; readonly password: boolean }
  /** Ends the request in hand. Some requests have no reply. */
  | { readonly kind: 'done'; readonly reply: Content | undefined; readonly executionCount: number }
  | { readonly kind: 'interrupt' | 'close' };
