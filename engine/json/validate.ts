// A quick check of the UTF-8 of a document, which allocates nothing.
import { encodeText } from '../types/byte-stream.js';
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

const FAILED = -1;
const MAX_DEPTH = 100;
const WORDS = ['true', 'false', 'null'].map(encodeText);
const SIMPLE_ESCAPES = encodeText('"\\/bfnrt');

/**
 * Whether the bytes are certainly a document. What is rare gives `false` and is the parser's to judge: `\u` escapes,
 * NaN, the infinities and deep nesting.
 */
export function hasPlainForm(bytes: Uint8Array, start: number, end: number): boolean {
  const at = checkValue(bytes, skipSpace(bytes, start, end), end, 0);
  return at !== FAILED && skipSpace(bytes, at, end) === end;
}

// Each check gives the offset after what it has read.

function checkValue(bytes: Uint8Array, start: number, end: number, depth: number): number {
  if (start >= end || depth > MAX_DEPTH) return FAILED;
  const byte = bytes[start];
  if (byte === QUOTE) return checkString(bytes, start, end);
  if (byte === MINUS || isDigit(byte)) return checkNumber(bytes, start, end);
  if (byte === OPEN_BRACE) return checkItems(bytes, start, end, depth + 1, CLOSE_BRACE);
  if (byte === OPEN_BRACKET) return checkItems(bytes, start, end, depth + 1, CLOSE_BRACKET);
  for (const word of WORDS) {
    let length = 0;
    while (length < word.length && start + length < end && bytes[start + length] === word[length]) length++;
    if (length === word.length) return start + length;
  }
  return FAILED;
}

function checkItems(bytes: Uint8Array, start: number, end: number, depth: number, close: number): number {
  for (let at = skipSpace(bytes, start + 1, end); at < end;) {
    if (bytes[at] === close) return at + 1;
    if (close === CLOSE_BRACE) at = checkKey(bytes, at, end);
    if (at !== FAILED) at = checkValue(bytes, at, end, depth);
    if (at === FAILED) break;
    at = skipSpace(bytes, at, end);
    if (at < end && bytes[at] === COMMA) at = skipSpace(bytes, at + 1, end);
    else if (at < end && bytes[at] !== close) break;
  }
  return FAILED;
}

function checkKey(bytes: Uint8Array, start: number, end: number): number {
  const keyEnd = bytes[start] === QUOTE ? checkString(bytes, start, end) : FAILED;
  if (keyEnd === FAILED) return FAILED;
  const colon = skipSpace(bytes, keyEnd, end);
  return colon < end && bytes[colon] === COLON ? skipSpace(bytes, colon + 1, end) : FAILED;
}

function checkString(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start + 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at + 1;
    if (byte < SPACE || (byte === BACKSLASH && !SIMPLE_ESCAPES.includes(bytes[++at]))) break;
  }
  return FAILED;
}

function checkNumber(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = checkDigits(bytes, first, end);
  if (at === FAILED || (bytes[first] === ZERO && at > first + 1)) return FAILED;
  if (at < end && bytes[at] === DOT) at = checkDigits(bytes, at + 1, end);
  if (at === FAILED || at === end || (bytes[at] | LOWER_CASE_BIT) !== LOWER_E) return at;
  return checkDigits(bytes, at + (bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? 2 : 1), end);
}

function checkDigits(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at > start ? at : FAILED;
}

export function skipSpace(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isSpace(bytes[at])) at++;
  return at;
}
