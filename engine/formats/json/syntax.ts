import { JsonFault, MAX_DEPTH } from '../../json/parse.js';

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const WORDS = ['true', 'false', 'null'].map(encode);
const NOT_FINITE = ['infinity', 'inf', 'nan'].map(encode);
const ESCAPED = encode('"\\/bfnrtu');
const ENDS_TEXT = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte < 0x20 || byte === QUOTE || byte === BACKSLASH),
);

export function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/**
 * Checks JSON in bytes and finds where its parts end, building nothing. Each method takes a position and gives the one
 * after what it passed, or throws a `JsonFault`. The text must be followed by a byte that no rule takes.
 */
export class JsonSkipper {
  bytes: Uint8Array = new Uint8Array(1);
  /** Whether the last string had an escape. */
  hadEscape = false;

  space(from: number): number {
    const { bytes } = this;
    let at = from;
    while (bytes[at] <= 0x20 && isSpace(bytes[at])) at++;
    return at;
  }

  value(at: number, depth: number): number {
    const byte = this.bytes[at];
    if (byte === QUOTE) return this.string(at);
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) return this.#container(at, depth + 1);
    const first = byte === MINUS ? at + 1 : at;
    return (this.bytes[first] - ZERO) >>> 0 <= 9 ? this.#number(first) : this.#word(at, first);
  }

  string(start: number): number {
    const { bytes } = this;
    if (bytes[start] !== QUOTE) throw new JsonFault('expected a key in double quotes', start);
    this.hadEscape = false;
    for (let at = start + 1; ; at += 2) {
      while (ENDS_TEXT[bytes[at]] === 0) at++;
      if (bytes[at] === QUOTE) return at + 1;
      if (bytes[at] !== BACKSLASH) throw new JsonFault('a string has a line break or another control character', at);
      if (!ESCAPED.includes(bytes[at + 1])) throw new JsonFault('a string has an invalid escape', at + 1);
      this.hadEscape = true;
    }
  }

  /** From the end of a key to the start of its value. */
  colon(from: number): number {
    const at = this.space(from);
    if (this.bytes[at] !== COLON) throw new JsonFault('expected a colon', at);
    return this.space(at + 1);
  }

  /** From the end of a value to the next member, or to the closing byte. A comma may precede that too. */
  separator(from: number, close: number): number {
    const at = this.space(from);
    if (this.bytes[at] === COMMA) return this.space(at + 1);
    if (this.bytes[at] !== close) throw new JsonFault(`expected a comma or ${String.fromCharCode(close)}`, at);
    return at;
  }

  #container(start: number, depth: number): number {
    if (depth > MAX_DEPTH) throw new JsonFault(`it is nested more than ${MAX_DEPTH} levels deep`, start);
    const close = this.bytes[start] === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
    let at = this.space(start + 1);
    while (this.bytes[at] !== close) {
      if (close === CLOSE_BRACE) at = this.colon(this.string(at));
      at = this.separator(this.value(at, depth), close);
    }
    return at + 1;
  }

  #number(start: number): number {
    const { bytes } = this;
    let at = this.#digits(start);
    if (bytes[start] === ZERO && at > start + 1) throw new JsonFault('a number has a leading zero', start);
    if (bytes[at] === POINT) at = this.#digits(at + 1);
    if ((bytes[at] | LOWER_CASE_BIT) !== LOWER_E) return at;
    return this.#digits(bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
  }

  #digits(start: number): number {
    const { bytes } = this;
    let at = start;
    while ((bytes[at] - ZERO) >>> 0 <= 9) at++;
    if (at === start) throw new JsonFault('expected a digit', at);
    return at;
  }

  #word(start: number, afterSign: number): number {
    for (const word of WORDS) if (this.#has(word, start, 0)) return start + word.length;
    for (const word of NOT_FINITE) if (this.#has(word, afterSign, LOWER_CASE_BIT)) return afterSign + word.length;
    throw new JsonFault('unexpected character', start);
  }

  #has(word: Uint8Array, at: number, caseBit: number): boolean {
    for (let i = 0; i < word.length; i++) if ((this.bytes[at + i] | caseBit) !== word[i]) return false;
    return true;
  }
}
