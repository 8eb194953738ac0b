import { closeSync, constants, openSync, readSync } from 'node:fs';
import { emitKeypressEvents, type Key as NodeKey } from 'node:readline';
import { PassThrough } from 'node:stream';

export interface Key {
  /** Such as `left`, `ctrl-a`, `alt-b` or `shift-tab`; `text` for what is typed or pasted; `redraw` when the screen has changed. */
  readonly name: string;
  readonly text: string;
}

const BACKGROUND_QUESTION = '\x1b]11;?\x07';
const BACKGROUND_ANSWER = /\x1b\]11;rgba?:([\da-f]+)\/([\da-f]+)\/([\da-f]+)[\da-f/]*(?:\x07|\x1b\\)/i;
const UNFINISHED_ANSWER = /\x1b\](?:1(?:1(?:;[\w:/]*\x1b?)?)?)?$/;
const PASTE_MARKS_ON = '\x1b[?2004h';
const PASTE_MARKS_OFF = '\x1b[?2004l';

/** The keyboard and the screen. Keys that are pressed while a statement runs wait their turn, except for Ctrl-C. */
export class Terminal {
  /** While set, Ctrl-C is a key like any other. */
  #isEditing = false;
  #isLent = false;
  #hasEnded = false;
  #keys: Key[] = [];
  #wake: (() => void) | undefined;
  #pasted: string | undefined;
  #heldBack = '';
  #onBackground: ((background: 'dark' | 'light') => void) | undefined;
  readonly #decoder = new PassThrough();
  readonly #pollHandle = openForPolling();
  readonly #screen: NodeJS.WriteStream;
  readonly #onInterrupt: () => void;

  constructor(screen: NodeJS.WriteStream, onInterrupt: () => void) {
    this.#screen = screen;
    this.#onInterrupt = onInterrupt;
    emitKeypressEvents(this.#decoder);
    this.#decoder.on('keypress', (_, key: NodeKey) => this.#press(key));
    process.stdin.on('data', (bytes: Buffer) => this.#receive(bytes));
    for (const event of ['end', 'error']) process.stdin.on(event, () => this.#end());
    screen.on('error', () => this.#end());
    screen.on('resize', () => this.#isEditing && this.#add({ name: 'redraw', text: '' }));
    process.on('SIGINT', onInterrupt);
    this.#take(true);
  }

  get width(): number {
    return this.#screen.columns || 80;
  }

  get height(): number {
    return this.#screen.rows || 24;
  }

  get hasKeys(): boolean {
    return this.#keys.length > 0;
  }

  write(text: string): void {
    if (!this.#hasEnded) this.#screen.write(text);
  }

  setEditing(isEditing: boolean): void {
    this.#isEditing = isEditing;
    this.write(isEditing ? PASTE_MARKS_ON : PASTE_MARKS_OFF);
  }

  /** Nothing once the terminal has gone. */
  async nextKey(): Promise<Key | undefined> {
    while (!this.hasKeys && !this.#hasEnded) await new Promise<void>((resolve) => (this.#wake = resolve));
    return this.#keys.shift();
  }

  /** The answer comes among the keys, if it comes at all, so nothing waits for it. */
  askBackground(onAnswer: (background: 'dark' | 'light') => void): void {
    this.#onBackground = onAnswer;
    if (process.env.TERM !== 'linux') this.write(BACKGROUND_QUESTION);
  }

  /** Reads what has been typed, without waiting and without the event loop. */
  poll(): void {
    if (this.#pollHandle === undefined || this.#isLent) return;
    const bytes = Buffer.alloc(1024);
    try {
      this.#receive(bytes.subarray(0, readSync(this.#pollHandle, bytes)));
    } catch {
      // Nothing has been typed.
    }
  }

  async lend<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#take(false);
    try {
      return await work();
    } finally {
      this.#take(true);
    }
  }

  /** Stops the process as Ctrl-Z does elsewhere, and returns when it is continued. */
  suspend(): void {
    if (process.platform === 'win32') return;
    this.write(PASTE_MARKS_OFF);
    process.stdin.setRawMode(false);
    process.kill(0, 'SIGTSTP');
    process.stdin.setRawMode(true);
    this.setEditing(this.#isEditing);
  }

  close(): void {
    this.#take(false);
    process.off('SIGINT', this.#onInterrupt);
    if (this.#pollHandle !== undefined) closeSync(this.#pollHandle);
  }

  #take(isOurs: boolean): void {
    this.#isLent = !isOurs;
    if (!this.#hasEnded) process.stdin.setRawMode(isOurs);
    if (isOurs) process.stdin.resume();
    else process.stdin.pause();
  }

  #receive(bytes: Buffer): void {
    let text = this.#heldBack + bytes.toString('latin1');
    text = text.replace(BACKGROUND_ANSWER, (_, ...channels: string[]) => {
      const [red, green, blue] = channels.slice(0, 3).map((hex) => parseInt(hex, 16) / (16 ** hex.length - 1));
      this.#onBackground?.(0.3 * red + 0.59 * green + 0.11 * blue > 0.5 ? 'light' : 'dark');
      if (this.#isEditing) this.#add({ name: 'redraw', text: '' });
      return '';
    });
    this.#heldBack = UNFINISHED_ANSWER.exec(text)?.[0] ?? '';
    this.#decoder.emit('data', Buffer.from(text.slice(0, text.length - this.#heldBack.length), 'latin1'));
  }

  #press({ name, sequence = '', ctrl, meta, shift }: NodeKey): void {
    if (name === 'paste-start') {
      this.#pasted = '';
    } else if (name === 'paste-end') {
      this.#add({ name: 'text', text: (this.#pasted ?? '').replace(/\r\n?/g, '\n') });
      this.#pasted = undefined;
    } else if (this.#pasted !== undefined) {
      this.#pasted += sequence;
    } else if (!this.#isEditing && sequence === '\x03') {
      this.#keys = [];
      this.#onInterrupt();
    } else if (!this.#isEditing && sequence === '\x1a') {
      this.suspend();
    } else if (/^\P{Cc}+$/u.test(sequence)) {
      this.#add({ name: 'text', text: sequence });
    } else {
      const modifier = (ctrl && 'ctrl-') || (meta && name !== 'escape' && 'alt-') || (shift && 'shift-') || '';
      this.#add({ name: modifier + name, text: '' });
    }
  }

  #add(key: Key): void {
    this.#keys.push(key);
    this.#wake?.();
  }

  #end(): void {
    this.#hasEnded = true;
    this.#onInterrupt();
    this.#wake?.();
  }
}

/** Standard input may block when it is read directly, so polling has a handle of its own. Windows has none. */
function openForPolling(): number | undefined {
  try {
    return openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}
