import { type ErrorKind, SmewError } from '../errors/error.js';
import { INTEGER_RANGES, toInt } from '../types/integer.js';
import { type JsonNode, JsonObject, JsonReal } from './node.js';

/** Everything that walks a document recurses, so deeper ones are refused here. */
const MAX_DEPTH = 1000;

const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const LOWER_E = 0x65;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const LOWER_CASE_BIT = 0x20;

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

/** Parses one JSON value. Trailing commas, NaN and the infinities are allowed. */
export function tryParseJson(text: string): JsonNode | JsonFault {
  try {
    return new Parser(text).document();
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

export function isValidJson(text: string): boolean {
  return !(tryParseJson(text) instanceof JsonFault);
}

/** Enough of a document to recognise it in a message. */
export function abridge(text: string): string {
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

class Parser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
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

  /** Skips white space and gives the next character's code, or NaN at the end. */
  #peek(): number {
    let code = this.#text.charCodeAt(this.#at);
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) code = this.#text.charCodeAt(++this.#at);
    return code;
  }

  #value(depth: number): JsonNode {
    const code = this.#peek();
    if (code === QUOTE) return this.#string();
    if (isDigit(code) || (code === MINUS && isDigit(this.#text.charCodeAt(this.#at + 1)))) return this.#number();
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
    const negative = text.charCodeAt(start) === MINUS;
    if (negative) this.#at++;
    if (text.charCodeAt(this.#at) === ZERO && isDigit(text.charCodeAt(this.#at + 1))) {
      this.#fail('a number with a leading zero is not allowed');
    }
    const magnitude = this.#digits();
    const wholeEnd = this.#at;
    this.#fractionAndExponent();
    if (this.#at === wholeEnd && wholeEnd - start <= 15) return negative ? 0 - magnitude : magnitude;

    const written = text.slice(start, this.#at);
    const value = Number(written);
    if (this.#at > wholeEnd) return new JsonReal(value, Number.isFinite(value) ? undefined : written);
    const whole = written.length <= 20 ? toInt(BigInt(written)) : value;
    const fits = whole >= INTEGER_RANGES.BIGINT.min && whole <= INTEGER_RANGES.UBIGINT.max;
    return fits ? whole : new JsonReal(value, written);
  }

  #fractionAndExponent(): void {
    if (this.#text.charCodeAt(this.#at) === DOT) {
      this.#at++;
      this.#digits();
    }
    if ((this.#text.charCodeAt(this.#at) | LOWER_CASE_BIT) === LOWER_E) {
      const sign = this.#text.charCodeAt(++this.#at);
      if (sign === PLUS || sign === MINUS) this.#at++;
      this.#digits();
    }
  }

  /** Reads one digit or more. Their value is exact up to 15 of them. */
  #digits(): number {
    let code = this.#text.charCodeAt(this.#at);
    if (!isDigit(code)) this.#fail('expected a digit');
    let value = 0;
    for (; isDigit(code); code = this.#text.charCodeAt(++this.#at)) value = value * 10 + (code - ZERO);
    return value;
  }

  #string(): string {
    const text = this.#text;
    let result = '';
    this.#at++;
    for (;;) {
      let end = this.#at;
      let code = text.charCodeAt(end);
      while (code >= 0x20 && code !== QUOTE && code !== BACKSLASH) code = text.charCodeAt(++end);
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
