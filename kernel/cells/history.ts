import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { userDataFolder } from '../install/folders.js';
import type { Language } from '../protocol/kernel-info.js';
import type { Content } from '../protocol/message.js';

interface Entry {
  readonly session: number;
  readonly line: number;
  readonly code: string;
  output?: string;
}

const KEPT_ENTRIES = 1000;
const KEPT_OUTPUT_CHARACTERS = 10_000;

/** The cells that have run. They go to disk only once a client has asked for history, as consoles do when they start. */
export class History {
  readonly #file: string;
  #entries: Entry[] = [];
  #session = 1;
  #isSaved = false;

  constructor(language: Language) {
    this.#file = join(userDataFolder(), 'smew', `history-${language}.jsonl`);
  }

  add(line: number, code: string): void {
    const entry = { session: this.#session, line, code };
    this.#entries.push(entry);
    if (this.#isSaved) this.#save(() => appendFileSync(this.#file, lineOf(entry)));
  }

  setOutput(text: string): void {
    const entry = this.#entries.at(-1);
    if (entry) entry.output = text.slice(0, KEPT_OUTPUT_CHARACTERS);
  }

  /** Answers a history request. */
  find(request: Content): unknown[] {
    if (!this.#isSaved) this.#load();
    return this.#select(request).map(({ session, line, code, output }) => [
      session,
      line,
      request.output ? [code, output ?? null] : code,
    ]);
  }

  #select({ hist_access_type: access, session, start, stop, n, pattern, unique }: Content): Entry[] {
    let entries = this.#entries;
    if (access === 'range') {
      const wanted = Number(session) > 0 ? session : this.#session + Number(session ?? 0);
      const [first, end] = [Number(start ?? 0), Number(stop) || Infinity];
      return entries.filter((entry) => entry.session === wanted && entry.line >= first && entry.line < end);
    }
    if (access === 'search') entries = entries.filter(({ code }) => matchesGlob(code, String(pattern ?? '*')));
    if (unique) {
      const latest = new Map(entries.map((entry) => [entry.code, entry]));
      entries = entries.filter((entry) => latest.get(entry.code) === entry);
    }
    return typeof n === 'number' ? entries.slice(Math.max(0, entries.length - n)) : entries;
  }

  #load(): void {
    const earlier = readEntries(this.#file).slice(-KEPT_ENTRIES);
    const session = (this.#session = Math.max(0, ...earlier.map((entry) => entry.session)) + 1);
    this.#entries = [...earlier, ...this.#entries.map((entry) => ({ ...entry, session }))];
    this.#isSaved = true;
    this.#save(() => {
      mkdirSync(dirname(this.#file), { recursive: true });
      writeFileSync(this.#file, this.#entries.map(lineOf).join(''), { mode: 0o600 });
    });
  }

  #save(write: () => void): void {
    try {
      write();
    } catch {
      // Where the folder cannot be written, history lasts as long as the kernel.
    }
  }
}

function lineOf({ session, line, code }: Entry): string {
  return `${JSON.stringify({ session, line, code })}\n`;
}

function readEntries(file: string): Entry[] {
  const orNone = (read: () => Entry[]): Entry[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  const isSound = (entry: Entry): boolean => typeof entry.code === 'string' && Number.isInteger(entry.session);
  return orNone(() =>
    readFileSync(file, 'utf8')
      .split('\n')
      .flatMap((line) => orNone(() => [JSON.parse(line)].filter(isSound))),
  );
}

function matchesGlob(text: string, glob: string): boolean {
  const source = glob.replace(/[^\w\s]/g, (symbol) => ({ '*': '.*', '?': '.' })[symbol] ?? `\\${symbol}`);
  return new RegExp(`^${source}$`, 's').test(text);
}
