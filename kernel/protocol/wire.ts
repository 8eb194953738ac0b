import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import type { ConnectionInfo } from './connection-file.js';
import { type Content, type Header, PROTOCOL_VERSION, type Request } from './message.js';

export type Frame = Buffer | string;

export interface Received extends Request {
  /** The frames that take a reply back to the sender. */
  readonly route: readonly Buffer[];
  readonly parent: Partial<Header>;
}

const DELIMITER = Buffer.from('<IDS|MSG>');
const REMEMBERED_SIGNATURES = 65_536;

/** Turns messages into signed frames, and back. */
export class Wire {
  readonly #connection: ConnectionInfo;
  readonly #session = randomUUID();
  readonly #seen = new Set<string>();

  constructor(connection: ConnectionInfo) {
    this.#connection = connection;
  }

  header(type: string): Header {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.#session,
      username: 'smew',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    return header;
  }

  encode(route: readonly Frame[], header: Header, parent: Header | undefined, content: Content): Frame[] {
    const parts = [header, parent ?? {}, {}, content].map((part) => JSON.stringify(part, wellFormed));
    return [...route, DELIMITER, this.#sign(parts), ...parts];
  }

  /** Throws for a message that is malformed, badly signed or a replay. */
  decode(frames: readonly Buffer[]): Received {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (start < 0 || frames.length < start + 6) throw new Error('it lacks some of its frames');
    const parts = frames.slice(start + 2, start + 6);
    if (this.#connection.key !== '') this.#verify(frames[start + 1], parts);
    const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
    if (typeof header?.msg_type !== 'string' || typeof header.msg_id !== 'string') throw new Error('it has no header');
    if (typeof content !== 'object' || content === null) throw new Error('its content is not an object');
    return { route: frames.slice(0, start), header, parent: parent ?? {}, content };
  }

  #sign(parts: readonly Frame[]): string {
    const { key, hash } = this.#connection;
    return key === '' ? '' : parts.reduce((hmac, part) => hmac.update(part), createHmac(hash, key)).digest('hex');
  }

  #verify(given: Buffer, parts: readonly Buffer[]): void {
    const signature = this.#sign(parts);
    if (given.length !== signature.length || !timingSafeEqual(given, Buffer.from(signature))) {
      throw new Error('its signature is wrong');
    }
    if (this.#seen.has(signature)) throw new Error('it repeats an earlier message');
    this.#seen.add(signature);
    if (this.#seen.size > REMEMBERED_SIGNATURES) this.#seen.delete(this.#seen.values().next().value as string);
  }
}

/** Half a surrogate pair is valid JSON, but Jupyter fails to save a notebook that holds one. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\ufffd') : value;
}
