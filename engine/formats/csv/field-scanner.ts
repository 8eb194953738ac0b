import { decodeUtf8 } from '../../vector/utf8.js';
import { CARRIAGE_RETURN, LINE_FEED } from '../text/window.js';
import { type Dialect, Fault } from './dialect.js';

export const SPACE = 0x20;
/** Precedes an unquoted value whose escapes have been removed. It is no byte of UTF-8. */
export const ESCAPED_MARK = 0xff;
const UNUSED = -1;

function codeOf(character: string): number {
  return character === '' ? UNUSED : character.charCodeAt(0);
}

/** Reads the fields that are more than plain text: those with quotes, escapes, a comment or a long delimiter. */
export class FieldScanner {
  /** The value of the last field. If it was quoted, a quote precedes it. */
  start = 0;
  end = 0;
  /** Set by the first field of a row that has one. */
  fault: Fault = Fault.None;
  quotedFields = 0;
  escapedFields = 0;
  /** 1 for each byte at which plain text may end. */
  readonly stops = new Uint8Array(256);
  readonly quote: number;
  readonly comment: number;
  /** The delimiter, if it is one byte. */
  readonly soleDelimiter: number;
  readonly delimiterLength: number;
  readonly #delimiter: Uint8Array;
  readonly #escape: number;
  readonly #bareEscape: number;
  readonly #inlineComment: number;
  readonly #isStrict: boolean;
  readonly #verbatim: readonly string[];
  #bytes: Uint8Array = new Uint8Array(0);
  #textEnd = 0;
  /** Where the next field without its escapes goes, in the room after the text. */
  #spare = 0;

  constructor(dialect: Dialect) {
    this.#delimiter = new TextEncoder().encode(dialect.delimiter.replace(/^[\r\n]+$/, ''));
    this.delimiterLength = this.#delimiter.length;
    this.soleDelimiter = this.delimiterLength === 1 ? this.#delimiter[0] : UNUSED;
    this.quote = codeOf(dialect.quote);
    this.comment = codeOf(dialect.comment);
    this.#escape = codeOf(dialect.escape);
    this.#isStrict = dialect.isStrict;
    this.#verbatim = dialect.verbatim ?? [];
    this.#bareEscape = dialect.isStrict || this.#escape === this.quote ? UNUSED : this.#escape;
    this.#inlineComment = dialect.commentsFillLines ? UNUSED : this.comment;
    for (const byte of [LINE_FEED, CARRIAGE_RETURN, this.#delimiter[0] ?? UNUSED, this.comment, this.#bareEscape]) {
      if (byte !== UNUSED) this.stops[byte] = 1;
    }
  }

  reset(bytes: Uint8Array, end: number): void {
    this.#bytes = bytes;
    this.#textEnd = end;
    this.#spare = end + 2;
  }

  /** Reads the field at `start`, and gives the position of the delimiter or line end after it. */
  scan(start: number, isLast: boolean): number {
    const bytes = this.#bytes;
    if (this.fault === Fault.Comment) return this.#skipLine((this.start = this.end = start));
    let at = start;
    while (bytes[at] === SPACE && this.#delimiter[0] !== SPACE && this.quote !== SPACE) at++;
    return bytes[at] === this.quote ? this.#quoted(at + 1, isLast) : this.#bare(start);
  }

  #bare(start: number): number {
    const bytes = this.#bytes;
    const { stops } = this;
    let at = start;
    let hasEscapes = false;
    for (; ; at++) {
      while (stops[bytes[at]] === 0) at++;
      if (this.#endsField(at)) break;
      if (bytes[at] !== this.#bareEscape || at + 1 >= this.#textEnd) continue;
      hasEscapes = true;
      at += bytes[at + 1] === CARRIAGE_RETURN && bytes[at + 2] === LINE_FEED && at + 2 < this.#textEnd ? 2 : 1;
    }
    this.start = start;
    this.end = at;
    if (bytes[at] === this.#inlineComment) while (this.end > start && bytes[this.end - 1] === SPACE) this.end--;
    if (hasEscapes && !this.#verbatim.includes(decodeUtf8(bytes, start, this.end))) this.#unescape(ESCAPED_MARK);
    return bytes[at] === this.#inlineComment ? this.#skipLine(at) : at;
  }

  #quoted(start: number, isLast: boolean): number {
    const bytes = this.#bytes;
    const end = this.#textEnd;
    const { quote } = this;
    const escape = this.#escape === UNUSED ? quote : this.#escape;
    let hasEscapes = false;
    this.start = this.end = start;
    for (let at = start; ;) {
      while (at < end && bytes[at] !== quote && bytes[at] !== escape) at++;
      if (at >= end) return isLast ? this.#unclosed(start) : end;
      const next = bytes[at + 1];
      const takesNext = escape !== quote && (next === escape || next === this.soleDelimiter || !this.#isStrict);
      if (bytes[at] === escape && (next === quote || takesNext)) {
        hasEscapes = true;
        at += 2;
        continue;
      }
      this.end = at++;
      while (bytes[at] === SPACE && !this.#endsField(at)) at++;
      if (bytes[this.end] === quote && this.#endsField(at)) return this.#closed(at, hasEscapes);
      if (this.#isStrict) return this.#fail(Fault.StrayQuote, at);
      // Outside strict mode, a stray quote ends the quoted part and the next one resumes it.
      hasEscapes = true;
      while (bytes[at] !== quote && !this.#endsField(at)) at++;
      if (bytes[at] !== quote) return this.#closed((this.end = at), true);
      if (this.#endsField(at + 1)) return this.#closed((this.end = at) + 1, true);
      at++;
    }
  }

  #closed(at: number, hasEscapes: boolean): number {
    this.quotedFields++;
    if (hasEscapes) this.#unescape(this.quote);
    return this.#bytes[at] === this.#inlineComment ? this.#skipLine(at) : at;
  }

  #unclosed(start: number): number {
    if (this.#isStrict) return this.#fail(Fault.OpenQuote, start);
    return this.#closed((this.end = this.#textEnd), true);
  }

  #fail(fault: Fault, at: number): number {
    this.fault ||= fault;
    return this.#skipLine(at);
  }

  #endsField(at: number): boolean {
    const byte = this.#bytes[at];
    if (byte === this.soleDelimiter || byte === LINE_FEED || byte === CARRIAGE_RETURN) return true;
    if (byte === this.#inlineComment) return true;
    const delimiter = this.#delimiter;
    for (let i = 0; i < delimiter.length; i++) if (this.#bytes[at + i] !== delimiter[i]) return false;
    return delimiter.length > 0;
  }

  #skipLine(from: number): number {
    const bytes = this.#bytes;
    let at = from;
    while (bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    return at;
  }

  /** The copy, with the byte before it, is never longer than the field was. */
  #unescape(before: number): void {
    const bytes = this.#bytes;
    const { quote, end } = this;
    const escape = this.#escape;
    let to = this.#spare;
    this.escapedFields++;
    bytes[to++] = before;
    for (let at = this.start; at < end; at++) {
      const isDoubled = bytes[at] === quote && bytes[at + 1] === quote && at + 1 < end;
      if ((bytes[at] === escape || (isDoubled && escape === UNUSED)) && ++at === end) break;
      bytes[to++] = bytes[at];
    }
    this.start = this.#spare + 1;
    this.end = this.#spare = to;
  }
}
