import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { hideKeys } from '../../engine/errors/secrets.js';
import { systemError } from '../command-error.js';

const KEPT_ENTRIES = 1000;
const OWNER_ONLY = { mode: 0o600 };

/**
 * Judged by the text and not by its syntax, since a mistyped statement holds the key just the same: any mention of
 * such a key, and any option of ATTACH that is or takes a key or a string.
 */
const KEY_PATTERNS = [
  /encryption[\s_-]*key|add_parquet_key|footer_key|\bcreate\b[\w\s]*\bsecret\b/i,
  /\battach\b[^(]*\([^]*(?:key|['"$])/i,
];

/** What has been typed, oldest first. Its file has one JSON string a line, and several clients may add to it. */
export class History {
  readonly entries: string[] = [];
  readonly #warn: (message: string) => void;
  #path: string | undefined;

  constructor(warn: (message: string) => void) {
    const chosen = process.env.SMEW_HISTORY ?? join(homedir(), '.smew_history');
    this.#warn = warn;
    this.#path = chosen === '' ? undefined : resolve(chosen);
    this.#useFile((path) => {
      const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
      const kept = lines.slice(-KEPT_ENTRIES);
      this.entries.push(...kept.map(parseEntry));
      if (lines.length > 2 * KEPT_ENTRIES) writeFileSync(path, `${kept.join('\n')}\n`, OWNER_ONLY);
    });
  }

  add(text: string): void {
    const entry = text.trim();
    if (entry === '' || entry === this.entries.at(-1) || mayHoldKey(entry)) return;
    this.entries.push(entry);
    this.#useFile((path) => appendFileSync(path, `${JSON.stringify(entry)}\n`, OWNER_ONLY));
  }

  /** A file that fails is reported once, and then left alone. */
  #useFile(work: (path: string) => void): void {
    try {
      if (this.#path !== undefined) work(this.#path);
    } catch (error) {
      this.#warn(systemError(`keep the history in "${this.#path}"`, error).reason);
      this.#path = undefined;
    }
  }
}

function mayHoldKey(text: string): boolean {
  return hideKeys(text) !== text || KEY_PATTERNS.some((pattern) => pattern.test(text));
}

function parseEntry(line: string): string {
  try {
    return String(JSON.parse(line));
  } catch {
    return line;
  }
}
