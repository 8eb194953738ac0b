import type { Draft } from './draft.js';

/** A walk through the history. Changes to an entry last until the input is run, and never reach the history. */
export class Recall {
  /** What is being searched for, while a search is on. */
  query: string | undefined;
  hasMatch = true;
  readonly #entries: string[];
  #position: number;
  #searchStart = 0;

  constructor(
    readonly draft: Draft,
    history: readonly string[],
  ) {
    this.#entries = [...history, ''];
    this.#position = history.length;
  }

  move(step: number): void {
    const position = Math.max(0, Math.min(this.#entries.length - 1, this.#position + step));
    if (position !== this.#position) this.#goTo(position);
  }

  /** Starts a search, or finds its next match. */
  search(step: -1 | 1): void {
    if (this.query !== undefined) return this.#find(this.#position + step, step);
    this.query = '';
    this.hasMatch = true;
    this.#searchStart = this.#position;
  }

  setQuery(query: string): void {
    this.query = query;
    this.#find(this.#searchStart, -1);
  }

  endSearch(keepsMatch: boolean): void {
    this.query = undefined;
    if (!keepsMatch) this.#goTo(this.#searchStart);
  }

  #find(from: number, step: -1 | 1): void {
    const wanted = (this.query ?? '').toLowerCase();
    this.hasMatch = false;
    for (let position = from; position in this.#entries && !this.hasMatch; position += step) {
      this.hasMatch = this.#entries[position].toLowerCase().includes(wanted);
      if (this.hasMatch) this.#goTo(position);
    }
  }

  #goTo(position: number): void {
    this.#entries[this.#position] = this.draft.text;
    this.#position = position;
    this.draft.set(this.#entries[position]);
  }
}
