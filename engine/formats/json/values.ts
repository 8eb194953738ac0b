import { SmewError } from '../../errors/error.js';
import { JsonFault } from '../../json/parse.js';
import { BATCH_ROWS } from '../text/cells.js';
import { skipValidUtf8 } from '../text/encoding.js';
import { LINE_FEED, linesAt, type TextFile, TextWindow } from '../text/window.js';
import { CLOSE_BRACKET, JsonSkipper } from './syntax.js';

/** How a file holds its values. */
export interface Framing {
  /** As the elements of one array, one to a line, or merely one after another. */
  readonly format: 'array' | 'newline_delimited' | 'unstructured';
  readonly largestValue: number;
  /** Outside an array, a malformed line is read as NULL. */
  readonly ignoresErrors: boolean;
}

/** Passes the value at a position, which will be this row of the batch, and gives the position after it. */
export type Visitor = (skipper: JsonSkipper, at: number, row: number) => number;

/** A fault this near the end of the window may only mean that a word is cut in two. */
const LONGEST_WORD = 10;

const passValue: Visitor = (skipper, at) => skipper.value(at, 0);

/** The error for a file that is not JSON from some offset on. Its line is counted only if someone is to read it. */
export class Malformed {
  constructor(
    readonly problem: string,
    readonly offset: number,
  ) {}

  toError(text: TextFile): SmewError {
    const place = `line ${linesAt(text, [this.offset])[0]} (offset ${this.offset})`;
    return new SmewError('InvalidInput', `Malformed JSON in "${text.file.name}" at ${place}: ${this.problem}`);
  }
}

export const AFTER_ARRAY = "there is more after the array. For a series of arrays, set format = 'unstructured'";

/** Cuts a file into batches of values. It throws `Malformed`. */
export class JsonValues {
  readonly window: TextWindow;
  count = 0;
  /** The start and end of each value in the window's bytes. One that is malformed and ignored is empty. */
  readonly bounds = new Int32Array(2 * BATCH_ROWS);
  readonly #framing: Framing;
  readonly #stop: number;
  readonly #skipper = new JsonSkipper();
  #at = 0;
  /** The offset up to which the text is known to be valid UTF-8. */
  #validUpTo = 0;
  #isArrayOpen: boolean;

  /** Reads the values that start from one offset up to another. In an array, `start` is past its bracket. */
  constructor(text: TextFile, framing: Framing, start: number, stop = Infinity) {
    this.window = new TextWindow(text, start, stop);
    this.#framing = framing;
    this.#stop = stop;
    this.#isArrayOpen = framing.format === 'array';
  }

  /** Once there are no more batches: the offset of the next value, or of the end. */
  get offset(): number {
    return this.window.base + Math.min(this.#at, this.window.end);
  }

  get isAtEnd(): boolean {
    return this.window.isLast && this.#at >= this.window.end;
  }

  offsetOf(row: number): number {
    return this.window.base + this.bounds[2 * row];
  }

  /** Moves to the next batch, and says whether there is one. */
  next(mostRows = BATCH_ROWS, visit = passValue): boolean {
    const { window } = this;
    for (this.count = 0; ; this.#at = 0) {
      this.#skipper.bytes = window.bytes;
      window.bytes[window.end + 1] = 0;
      const needsMore = this.#fill(mostRows, visit);
      if (this.count > 0 || !needsMore) return this.count > 0;
      if (window.end - this.#at > this.#framing.largestValue) throw this.#tooLarge();
      window.slide(Math.min(this.#at, window.end));
    }
  }

  #tooLarge(): Malformed {
    const problem = `a value is over ${this.#framing.largestValue} bytes long. maximum_object_size raises the limit`;
    return new Malformed(problem, this.offset);
  }

  /** Says whether it stopped for want of text. */
  #fill(mostRows: number, visit: Visitor): boolean {
    const { bytes, end, base, isLast } = this.window;
    const isArray = this.#framing.format === 'array';
    while (this.count < mostRows) {
      const start = (this.#at = this.#skipper.space(this.#at));
      if (start >= end && isLast && this.#isArrayOpen) throw new Malformed('the array is never closed', base + end);
      if (start >= end) return !isLast;
      if (isArray && !this.#isArrayOpen) throw new Malformed(AFTER_ARRAY, base + start);
      if (base + start >= this.#stop) return false;
      if (isArray && bytes[start] === CLOSE_BRACKET) {
        this.#isArrayOpen = false;
        this.#at++;
      } else if (!this.#take(start, visit)) return true;
    }
    return false;
  }

  /** Says whether the window has all of the value. */
  #take(start: number, visit: Visitor): boolean {
    const { bytes, end, base, isLast } = this.window;
    const { format, largestValue, ignoresErrors } = this.#framing;
    let after: number;
    let next: number;
    try {
      next = after = visit(this.#skipper, start, this.count);
      if (format === 'array') next = this.#skipper.separator(after, CLOSE_BRACKET);
      if (next >= end && !isLast) return false;
      if (after - start > largestValue) throw this.#tooLarge();
      if (format === 'newline_delimited') this.#checkLine(start, after);
      if (!this.#isValidUtf8(start, after)) throw new JsonFault('it is not valid UTF-8', this.#validUpTo - base);
    } catch (fault) {
      if (!(fault instanceof JsonFault)) throw fault;
      if (!isLast && fault.offset + LONGEST_WORD >= end) return false;
      const problem = fault.offset >= end ? 'the file ends within a value' : fault.problem;
      const advice = format === 'array' ? '' : '. ignore_errors = true reads a bad line as NULL';
      if (!ignoresErrors || format === 'array')
        throw new Malformed(problem + advice, base + Math.min(fault.offset, end));
      after = start;
      next = bytes.indexOf(LINE_FEED, start);
      if (next >= end && !isLast) return false;
    }
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = after;
    this.#at = next;
    return true;
  }

  #checkLine(start: number, after: number): void {
    const lineEnd = this.window.bytes.indexOf(LINE_FEED, start);
    if (lineEnd < after) throw new JsonFault("a value goes on past its line. For that, set format = 'auto'", lineEnd);
  }

  #isValidUtf8(start: number, after: number): boolean {
    const { bytes, end, base } = this.window;
    if (base + after > this.#validUpTo) this.#validUpTo = base + skipValidUtf8(bytes, start, end);
    return base + after <= this.#validUpTo;
  }
}
