import { type ErrorKind, SmewError } from '../errors/error.js';
import { withUtf8 } from '../types/byte-stream.js';
import { INTEGER_RANGES, toInt } from '../types/integer.js';
import { type JsonNode, JsonObject, JsonReal } from './node.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DOT,
  isDigit,
  isSpace,
  LOWER_CASE_BIT,
  LOWER_E,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  SPACE,
  ZERO,
} from './symbols.js';
import { hasPlainForm } from './validate.js';

/** Everything that walks a document recurses, so deeper ones are refused here. */
export const MAX_DEPTH = 1000;

const ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);
const NOT_FINITE = /-?(?:nan|inf(?:inity)?)/iy;
const ESCAPED_CHARACTER = /\\u(?:(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|((?!d[89a-f])[\da-f]{4}))/iy;

/** Why and where a text is not JSON. It is no `Error`, since a stack trace would cost more than the parse. */
export class JsonFault {
  readonly problem: string;
  readonly offset: number;

  constructor(problem: string, offset: number) {
    this.problem = problem;
    this.offset = offset;
  }
}

/** Says whether a double stands well enough for a number as it was written. */
export type RealTest = (written: string, value: number) => boolean;

/** Parses one JSON value. Trailing commas, NaN and the infinities are allowed. */
export function tryParseJson(text: string, suffices: RealTest = isFiniteReal): JsonNode | JsonFault {
  try {
    return new Parser(text, suffices).document();
  } catch (thrown) {
    if (thrown instanceof JsonFault) return thrown;
    throw thrown;
  }
}

/** As `tryParseJson`, but malformed text is an error of the given kind. */
export function parseJson(text: string, kind: ErrorKind = 'InvalidInput'): JsonNode {
  const node = tryParseJson(text);
  if (!(node instanceof JsonFault)) return node;
  const byte = new TextEncoder().encode(text.slice(0, node.offset)).length;
  throw new SmewError(kind, `Malformed JSON at byte ${byte} of input: ${node.problem}. Input: "${abridge(text)}"`);
}

function isFiniteReal(_: string, value: number): boolean {
  return Number.isFinite(value);
}

export function isValidJson(text: string): boolean {
  return withUtf8(text, hasPlainForm) || !(tryParseJson(text) instanceof JsonFault);
}

/** Enough of a document to recognise it in a message. */
export function abridge(text: string): string {
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** -1 at the end. A single read beyond it would make the runtime compile all reads here in a slower form. */
function codeAt(text: string, offset: number): number {
  return offset < text.length ? text.charCodeAt(offset) : -1;
}

class Parser {
  readonly #text: string;
  readonly #suffices: RealTest;
  #at = 0;

  constructor(text: string, suffices: RealTest) {
    this.#text = text;
    this.#suffices = suffices;
  }

  document(): JsonNode {
    const node = this.#value(0);
    this.#peek();
    if (this.#at < this.#text.length) this.#fail('unexpected content after document');
    return node;
  }

  #fail(problem = 'unexpected character'): never {
    throw new JsonFault(this.#at < this.#text.length ? problem : 'unexpected end of data', this.#at);
  }

  /** Skips white space and gives the next character's code, or -1 at the end. */
  #peek(): number {
    let code = codeAt(this.#text, this.#at);
    while (isSpace(code)) code = codeAt(this.#text, ++this.#at);
    return code;
  }

  #value(depth: number): JsonNode {
    const code = this.#peek();
    if (code === QUOTE) return this.#string();
    if (isDigit(code) || (code === MINUS && isDigit(codeAt(this.#text, this.#at + 1)))) return this.#number();
    if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.#word();
    if (depth >= MAX_DEPTH) this.#fail(`nested more than ${MAX_DEPTH} levels deep`);
    this.#at++;
    return code === OPEN_BRACE ? this.#object(depth + 1) : this.#array(depth + 1);
  }

  #array(depth: number): JsonNode[] {
    const elements: JsonNode[] = [];
    while (this.#peek() !== CLOSE_BRACKET) {
      elements.push(this.#value(depth));
      this.#separator(CLOSE_BRACKET);
    }
    this.#at++;
    return elements;
  }

  #object(depth: number): JsonObject {
    const object = new JsonObject();
    for (let code = this.#peek(); code !== CLOSE_BRACE; code = this.#peek()) {
      if (code !== QUOTE) this.#fail('unexpected character, expected a key in double quotes');
      const key = this.#string();
      if (this.#peek() !== COLON) this.#fail('unexpected character, expected a colon');
      this.#at++;
      object.add(key, this.#value(depth));
      this.#separator(CLOSE_BRACE);
    }
    this.#at++;
    return object;
  }

  #separator(close: number): void {
    const code = this.#peek();
    if (code === COMMA) this.#at++;
    else if (code !== close) this.#fail();
  }

  #word(): JsonNode {
    if (this.#take('true')) return true;
    if (this.#take('false')) return false;
    if (this.#take('null')) return null;
    const word = this.#match(NOT_FINITE)?.[0] ?? this.#fail();
    if (word.toLowerCase().endsWith('nan')) return new JsonReal(NaN, word);
    return new JsonReal(word.startsWith('-') ? -Infinity : Infinity, word);
  }

  #take(word: string): boolean {
    const found = this.#text.startsWith(word, this.#at);
    if (found) this.#at += word.length;
    return found;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #number(): JsonNode {
    const text = this.#text;
    const start = this.#at;
    const negative = codeAt(text, start) === MINUS;
    if (negative) this.#at++;
    if (codeAt(text, this.#at) === ZERO && isDigit(codeAt(text, this.#at + 1))) {
      this.#fail('a number with a leading zero is not allowed');
    }
    const magnitude = this.#digits();
    const wholeEnd = this.#at;
    this.#fractionAndExponent();
    if (this.#at === wholeEnd && wholeEnd - start <= 15) return negative ? 0 - magnitude : magnitude;

    const written = text.slice(start, this.#at);
    const value = Number(written);
    if (this.#at > wholeEnd) return new JsonReal(value, this.#suffices(written, value) ? undefined : written);
    const whole = written.length <= 20 ? toInt(BigInt(written)) : value;
    const fits = whole >= INTEGER_RANGES.BIGINT.min && whole <= INTEGER_RANGES.UBIGINT.max;
    return fits ? whole : new JsonReal(value, written);
  }

  #fractionAndExponent(): void {
    if (codeAt(this.#text, this.#at) === DOT) {
      this.#at++;
      this.#digits();
    }
    if ((codeAt(this.#text, this.#at) | LOWER_CASE_BIT) === LOWER_E) {
      const sign = codeAt(this.#text, ++this.#at);
      if (sign === PLUS || sign === MINUS) this.#at++;
      this.#digits();
    }
  }

  /** Reads one digit or more. Their value is exact up to 15 of them. */
  #digits(): number {
    let code = codeAt(this.#text, this.#at);
    if (!isDigit(code)) this.#fail('expected a digit');
    let value = 0;
    for (; isDigit(code); code = codeAt(this.#text, ++this.#at)) value = value * 10 + (code - ZERO);
    return value;
  }

  #string(): string {
    const text = this.#text;
    let result = '';
    this.#at++;
    for (;;) {
      let end = this.#at;
      let code = codeAt(text, end);
      while (code >= SPACE && code !== QUOTE && code !== BACKSLASH) code = codeAt(text, ++end);
      result += text.slice(this.#at, end);
      this.#at = end;
      if (code === QUOTE) break;
      if (code !== BACKSLASH) this.#fail('unexpected control character in string');
      result += this.#escape();
    }
    this.#at++;
    return result;
  }

  #escape(): string {
    const letter = this.#text[this.#at + 1];
    const simple = ESCAPES.get(letter);
    if (simple !== undefined) {
      this.#at += 2;
      return simple;
    }
    const match = letter === 'u' ? this.#match(ESCAPED_CHARACTER) : null;
    const [, high, low, single] = match ?? this.#fail('invalid escape sequence in string');
    if (single) return String.fromCharCode(parseInt(single, 16));
    return String.fromCharCode(parseInt(high, 16), parseInt(low, 16));
  }
}
