import { grow, heap } from '../../memory/allocator.js';
import { BATCH_ROWS, type Cells } from '../text/cells.js';
import { Fault } from './dialect.js';
import { ESCAPED_MARK } from './field-scanner.js';
import type { Tokenizer } from './tokenizer.js';

/** Which rows are data, and which of their fields are NULL. */
export interface RecordRules {
  readonly width: number;
  readonly padsRows: boolean;
  readonly allowsSurplus: boolean;
  readonly nullTexts: readonly string[];
  /** The quote, if a field within it is never NULL. */
  readonly protectingQuote: string;
  readonly neverNull: readonly number[];
}

/** The rows of a tokenizer's batch that are data, all of one width. */
export class Records {
  count = 0;
  /** The tokenizer's row for each record. */
  readonly rows = new Int32Array(BATCH_ROWS);
  readonly #firsts = new Int32Array(BATCH_ROWS);
  readonly #nullTexts: readonly Uint8Array[];
  readonly #onlyEmptyIsNull: boolean;

  constructor(
    readonly tokens: Tokenizer,
    readonly rules: RecordRules,
  ) {
    const { nullTexts, protectingQuote } = rules;
    this.#nullTexts = nullTexts.map((text) => new TextEncoder().encode(text));
    this.#onlyEmptyIsNull = nullTexts.length === 1 && nullTexts[0] === '' && protectingQuote === '';
  }

  /** Sorts out the tokenizer's present batch. */
  select(reject: (row: number, fault: Fault) => void): void {
    const { count, firsts, faults } = this.tokens;
    const span = 2 * this.rules.width;
    let spare = firsts[count];
    let kept = 0;
    for (let row = 0; row < count; row++) {
      let first = firsts[row];
      if (firsts[row + 1] - first !== span || faults[row] !== Fault.None) {
        const fault = this.faultOf(row);
        if (fault !== Fault.None && fault !== Fault.Comment) reject(row, fault);
        if (fault !== Fault.None) continue;
        if (firsts[row + 1] - first < span) [first, spare] = [this.#pad(row, spare), spare + span];
      }
      this.rows[kept] = row;
      this.#firsts[kept++] = first;
    }
    this.count = kept;
  }

  /** A blank line counts as a comment, except where it is the NULL of a single column. */
  faultOf(row: number): Fault {
    const { tokens } = this;
    const { width, padsRows, allowsSurplus } = this.rules;
    const found = tokens.widthOf(row);
    if (tokens.faults[row] !== Fault.None || found === width) return tokens.faults[row];
    if (found < width) return tokens.isBlank(row) ? Fault.Comment : padsRows ? Fault.None : Fault.TooFewFields;
    for (let at = tokens.firsts[row] + 2 * width; at < tokens.firsts[row + 1] && !allowsSurplus; at += 2) {
      if (tokens.bounds[at] !== tokens.bounds[at + 1] && !this.#isNull(at)) return Fault.TooManyFields;
    }
    return Fault.None;
  }

  cells(column: number): Cells {
    const { bounds, window } = this.tokens;
    const shift = 2 * column;
    const mayBeNull = !this.rules.neverNull.includes(column);
    for (let i = 0; i < this.count && mayBeNull && !this.#onlyEmptyIsNull; i++) {
      const at = this.#firsts[i] + shift;
      if (this.#isNull(at)) bounds[at + 1] = bounds[at] - 1;
    }
    const shortest = mayBeNull && this.#onlyEmptyIsNull ? 1 : 0;
    return { bytes: window.bytes, bounds, firsts: this.#firsts, shift, shortest };
  }

  #isNull(at: number): boolean {
    const { bounds, window } = this.tokens;
    const { bytes } = window;
    const start = bounds[at];
    const length = bounds[at + 1] - start;
    for (const text of this.#nullTexts) {
      if (text.length !== length) continue;
      let same = 0;
      while (same < length && bytes[start + same] === text[same]) same++;
      if (same < length) continue;
      const before = start > 0 ? bytes[start - 1] : 0;
      return before !== ESCAPED_MARK && before !== this.rules.protectingQuote.charCodeAt(0);
    }
    return false;
  }

  /** Copies a short row's bounds to a place after the batch's, with NULLs to fill it. */
  #pad(row: number, to: number): number {
    const { tokens } = this;
    const end = to + 2 * this.rules.width;
    const bounds = (tokens.bounds = grow(tokens.bounds, end, heap));
    bounds.copyWithin(to, tokens.firsts[row], tokens.firsts[row + 1]);
    for (let at = to + 2 * tokens.widthOf(row); at < end; at += 2) {
      bounds[at] = 1;
      bounds[at + 1] = 0;
    }
    return to;
  }
}
