import { SmewError } from '../../engine/errors/error.js';
import type { Frontend } from '../frontend.js';
import type { Bundle, Content, Header, StreamName } from '../protocol/message.js';
import type { Settings } from './settings.js';

export interface ExecutionOptions {
  readonly parent: Header | undefined;
  /** What stack traces call the cell. */
  readonly name: string;
  readonly silent: boolean;
  readonly allowStdin: boolean;
}

/** Of text past the limit, this much of the end is still shown. */
const TAIL_CHARACTERS = 1000;
const END_OF_INPUT = '\x04';

export function interruption(): SmewError {
  return new SmewError('Interrupt', 'The cell was interrupted');
}

/** One run of one cell, and the way to its output area. Work that the cell leaves running goes on writing there. */
export class Execution {
  readonly name: string;
  /** What the reply asks the client to show in its pager. */
  readonly pages: string[] = [];
  isInterrupted = false;
  /** How many outputs have been added. */
  outputCount = 0;
  #hasEnded = false;
  #written = 0;
  #dropped: { characters: number; tail: string; name: StreamName } | undefined;
  readonly #frontend: Frontend;
  readonly #settings: Settings;
  readonly #options: ExecutionOptions;

  constructor(frontend: Frontend, settings: Settings, options: ExecutionOptions) {
    this.#frontend = frontend;
    this.#settings = settings;
    this.#options = options;
    this.name = options.name;
  }

  publish(type: string, content: Content): void {
    const { silent, parent } = this.#options;
    if (!silent) this.#frontend.send({ kind: 'publish', type, content, parent });
  }

  display(data: Bundle, id?: string): void {
    this.outputCount++;
    this.publish('display_data', { data, metadata: {}, transient: id === undefined ? {} : { display_id: id } });
  }

  update(data: Bundle, id: string): void {
    this.publish('update_display_data', { data, metadata: {}, transient: { display_id: id } });
  }

  /** With `wait`, the old output stays until there is new. */
  clear(wait: boolean): void {
    this.outputCount = 0;
    this.#written = 0;
    this.#dropped = undefined;
    this.publish('clear_output', { wait });
  }

  write(name: StreamName, text: string): void {
    const room = (this.#settings.outputlimit || Infinity) - this.#written;
    if (this.#dropped) return this.#drop(name, text);
    this.#written += text.length;
    this.#stream(name, text.length > room ? text.slice(0, room) : text);
    if (text.length <= room) return;
    const limit = this.#settings.outputlimit.toLocaleString('en');
    this.#stream('stderr', `\n… output stops at ${limit} characters; %config outputlimit changes that\n`);
    this.#drop(name, text.slice(room));
  }

  /** Gives `null` at the end of input. */
  ask(prompt: string, password: boolean): string | null {
    if (this.#hasEnded) throw new Error('prompt cannot ask for input once its cell has ended');
    if (!this.#options.allowStdin) throw new Error('prompt cannot ask for input: this client does not take any');
    const answer = this.#frontend.ask(prompt, password);
    if (answer === undefined) throw interruption();
    return answer === END_OF_INPUT ? null : answer;
  }

  end(): void {
    this.#hasEnded = true;
    if (!this.#dropped) return;
    const { characters, tail, name } = this.#dropped;
    const last = tail.slice(-TAIL_CHARACTERS);
    const shown = characters > last.length ? last.slice(last.slice(0, -1).indexOf('\n') + 1) : last;
    this.#stream('stderr', `… ${(characters - shown.length).toLocaleString('en')} characters left out, then:\n`);
    this.publish('stream', { name, text: shown });
  }

  #stream(name: StreamName, text: string): void {
    const { silent, parent } = this.#options;
    if (silent || text === '') return;
    this.outputCount++;
    this.#frontend.send({ kind: 'stream', name, text, parent });
  }

  #drop(name: StreamName, text: string): void {
    const dropped = (this.#dropped ??= { characters: 0, tail: '', name });
    dropped.characters += text.length;
    dropped.tail += text;
    dropped.name = name;
    if (dropped.tail.length > 8 * TAIL_CHARACTERS) dropped.tail = dropped.tail.slice(-TAIL_CHARACTERS);
  }
}
