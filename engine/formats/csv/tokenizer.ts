import { grow, heap } from '../../memory/allocator.js';
import { decodeUtf8 } from '../../vector/utf8.js';
import { BATCH_ROWS } from '../text/cells.js';
import { skipValidUtf8 } from '../text/encoding.js';
import { CARRIAGE_RETURN, LINE_FEED, type TextFile, TextWindow } from '../text/window.js';
import { type Dialect, Fault, MOST_COLUMNS } from './dialect.js';
import { FieldScanner, SPACE } from './field-scanner.js';

/** A batch of very wide rows ends early. */
const BATCH_BOUNDS = 1 << 18;

/** Cuts text into batches of rows and fields. It copies nothing but the fields that have escapes. */
export class Tokenizer {
  readonly window: TextWindow;
  count = 0;
  /** The start and end of each field in the window's bytes, row after row. */
  bounds: Int32Array = new Int32Array(1024);
  /** For each row and for one more: where its fields begin in `bounds`, and where it begins in the bytes. */
  readonly firsts = new Int32Array(BATCH_ROWS + 1);
  readonly starts = new Int32Array(BATCH_ROWS + 1);
  readonly faults = new Uint8Array(BATCH_ROWS);
  readonly #dialect: Dialect;
  readonly #scanner: FieldScanner;
  readonly #stop: number;
  #at = 0;
  #isInLongLine = false;

  /** Reads the rows that start from one offset up to another. */
  constructor(text: TextFile, dialect: Dialect, start: number, stop = Infinity) {
    this.window = new TextWindow(text, start, stop);
    this.#dialect = dialect;
    this.#scanner = new FieldScanner(dialect);
    this.#stop = stop;
  }

  /** The offset after the batch. */
  get offset(): number {
    return this.window.base + this.#at;
  }

  get isAtEnd(): boolean {
    return this.window.isLast && this.#at >= this.window.end;
  }

  get quotedFields(): number {
    return this.#scanner.quotedFields;
  }

  get escapedFields(): number {
    return this.#scanner.escapedFields;
  }

  offsetOf(row: number): number {
    return this.window.base + this.starts[row];
  }

  widthOf(row: number): number {
    return (this.firsts[row + 1] - this.firsts[row]) >> 1;
  }

  field(row: number, column: number): string {
    const at = this.firsts[row] + 2 * column;
    return decodeUtf8(this.window.bytes, this.bounds[at], Math.max(this.bounds[at], this.bounds[at + 1]));
  }

  fields(row: number): string[] {
    return Array.from({ length: this.widthOf(row) }, (_, column) => this.field(row, column));
  }

  /** The row as written, cut to a length. */
  line(row: number, mostBytes: number): string {
    const start = this.starts[row];
    return decodeUtf8(this.window.bytes, start, Math.min(this.starts[row + 1], start + mostBytes)).replace(
      /\r?\n?$/,
      '',
    );
  }

  /** Whether a row has nothing but spaces. */
  isBlank(row: number): boolean {
    const { bytes } = this.window;
    let at = this.starts[row];
    while (bytes[at] === SPACE) at++;
    return this.widthOf(row) === 1 && (bytes[at] === LINE_FEED || bytes[at] === CARRIAGE_RETURN);
  }

  /** Moves to the next batch, and says whether there is one. */
  next(mostRows = BATCH_ROWS): boolean {
    const { window } = this;
    if (this.#isInLongLine) this.#skipLine();
    for (this.count = 0; !this.isAtEnd && this.offset < this.#stop; this.#slide()) {
      this.#split(mostRows, Math.min(window.end, this.#stop - window.base));
      if (this.count === 0 && window.end - this.#at > this.#dialect.longestLine + 2) this.#giveLongLine();
      else if (this.count > 0) this.#check();
      if (this.count > 0) return true;
    }
    return false;
  }

  #slide(): void {
    this.window.slide(this.#at);
    this.#at = 0;
  }

  /** The hot loop. A field that is not plain goes to the scanner; a row that the window cuts short is left for later. */
  #split(mostRows: number, stop: number): void {
    const { bytes, end, isLast } = this.window;
    const { firsts, starts, faults } = this;
    const scanner = this.#scanner;
    const { stops, quote, soleDelimiter, delimiterLength } = scanner;
    let { bounds } = this;
    let at = this.#at;
    let rows = 0;
    let filled = 0;
    scanner.reset(bytes, end);
    starts[0] = at;
    while (rows < mostRows && at < stop && filled < BATCH_BOUNDS) {
      const full = filled + 2 * MOST_COLUMNS;
      scanner.fault = bytes[at] === scanner.comment ? Fault.Comment : Fault.None;
      for (;;) {
        if (filled + 2 > bounds.length) bounds = this.bounds = grow(bounds, filled + 2, heap);
        const start = at;
        let byte = bytes[at];
        if (byte !== quote && byte !== SPACE) while (stops[byte] === 0) byte = bytes[++at];
        if (byte === soleDelimiter || byte === LINE_FEED || byte === CARRIAGE_RETURN) {
          bounds[filled] = start;
          bounds[filled + 1] = at;
        } else {
          at = scanner.scan(start, isLast);
          byte = bytes[at];
          bounds[filled] = scanner.start;
          bounds[filled + 1] = scanner.end;
        }
        if (filled <= full) filled += 2;
        if (byte === LINE_FEED || byte === CARRIAGE_RETURN) break;
        at += delimiterLength;
      }
      at += bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1;
      if (at > end && !isLast) break;
      faults[rows++] = scanner.fault;
      firsts[rows] = filled;
      starts[rows] = at = Math.min(at, end);
    }
    this.count = rows;
    this.#at = starts[rows];
  }

  #check(): void {
    const { bytes } = this.window;
    const { count, starts, faults } = this;
    const { longestLine, newline } = this.#dialect;
    const end = starts[count];
    for (let row = 0, bad = skipValidUtf8(bytes, starts[0], end); bad < end;) {
      while (starts[row + 1] <= bad) row++;
      faults[row] ||= Fault.Encoding;
      bad = skipValidUtf8(bytes, starts[row + 1], end);
    }
    if (end - starts[0] <= longestLine && !newline) return;
    for (let row = 0; row < count; row++) {
      const lineEnd = this.lineEndOf(row);
      if (starts[row + 1] - starts[row] - lineEnd.length > longestLine) faults[row] ||= Fault.LineTooLong;
      if (newline && lineEnd && lineEnd !== newline) faults[row] ||= Fault.WrongLineEnd;
    }
  }

  /** Empty for a last row that has none. */
  lineEndOf(row: number): string {
    const { bytes } = this.window;
    const last = this.starts[row + 1] - 1;
    if (bytes[last] !== LINE_FEED) return bytes[last] === CARRIAGE_RETURN ? '\r' : '';
    return last > this.starts[row] && bytes[last - 1] === CARRIAGE_RETURN ? '\r\n' : '\n';
  }

  #giveLongLine(): void {
    this.count = 1;
    this.faults[0] = Fault.LineTooLong;
    this.firsts[1] = 2;
    this.starts[1] = this.window.end;
    this.#isInLongLine = true;
  }

  #skipLine(): void {
    this.#isInLongLine = false;
    for (const { window } = this; ; this.#slide()) {
      const found = window.bytes.indexOf(LINE_FEED, this.#at);
      this.#at = Math.min(found + 1, window.end);
      if (found < window.end || window.isLast) return;
    }
  }
}
