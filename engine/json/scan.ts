// Finding a value in the UTF-8 of a document without building the others.
import { decodeText, encodeText } from '../types/byte-stream.js';
import { type JsonNode, JsonObject } from './node.js';
import { parseJson } from './parse.js';
import { findOne, type JsonPath } from './path.js';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  ZERO,
} from './symbols.js';
import { hasPlainForm, skipSpace } from './validate.js';

export type JsonFinder = (bytes: Uint8Array, start: number, end: number) => JsonNode | undefined;

const ABSENT = -1;
/** A key with an escape in it can only be compared once it is parsed. */
const UNDECIDED = -2;
/** A double holds any number of this many digits exactly. */
const SAFE_DIGITS = 15;

/**
 * Finds the value at a path that has no wildcard. A document that is `checked` already is read only as far as that
 * value. Steps that count from the end or are a pointer's are left to the parser, as is all that is unusual.
 */
export function jsonFinder(path: JsonPath, checked: boolean): JsonFinder {
  const steps: (Uint8Array | number)[] = [];
  for (const step of path) {
    if (step.kind === 'key') steps.push(encodeText(step.key));
    else if (step.kind === 'index' && step.index >= 0) steps.push(step.index);
    else break;
  }
  const rest = path.slice(steps.length);
  return (bytes, start, end) => {
    let at = checked || hasPlainForm(bytes, start, end) ? skipSpace(bytes, start, end) : UNDECIDED;
    for (let i = 0; i < steps.length && at >= 0; i++) {
      const step = steps[i];
      at = typeof step === 'number' ? elementStart(bytes, at, end, step) : memberStart(bytes, at, end, step);
    }
    if (at === UNDECIDED) return findOne(parseJson(decodeText(bytes, start, end)), path);
    return at === ABSENT ? undefined : findOne(nodeAt(bytes, at, end), rest);
  };
}

/** Reads a checked document, leaving out of an object the members that have none of these keys. */
export function jsonPicker(keys: readonly string[]): (bytes: Uint8Array, start: number, end: number) => JsonNode {
  const wanted = keys.map(encodeText);
  return (bytes, start, end) => {
    const open = skipSpace(bytes, start, end);
    if (bytes[open] !== OPEN_BRACE) return parseJson(decodeText(bytes, start, end));
    const object = new JsonObject();
    for (let at = skipSpace(bytes, open + 1, end); at < end && bytes[at] === QUOTE;) {
      const keyEnd = quoteOrEscape(bytes, at + 1, end);
      if (bytes[keyEnd] !== QUOTE) return parseJson(decodeText(bytes, start, end));
      const value = valueAfter(bytes, keyEnd, end);
      for (let i = 0; i < wanted.length; i++)
        if (isKey(bytes, at + 1, keyEnd, wanted[i])) object.add(keys[i], nodeAt(bytes, value, end));
      at = nextItem(bytes, value, end);
    }
    return object;
  };
}

function nodeAt(bytes: Uint8Array, start: number, limit: number): JsonNode {
  if (bytes[start] === QUOTE) {
    const stop = quoteOrEscape(bytes, start + 1, limit);
    if (bytes[stop] === QUOTE) return decodeText(bytes, start + 1, stop);
  }
  const end = valueEnd(bytes, start, limit);
  let value = 0;
  let at = start;
  for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = value * 10 + (bytes[at] - ZERO);
  return at === end && at > start && end - start <= SAFE_DIGITS ? value : parseJson(decodeText(bytes, start, end));
}

function memberStart(bytes: Uint8Array, start: number, end: number, key: Uint8Array): number {
  if (bytes[start] !== OPEN_BRACE) return ABSENT;
  for (let at = skipSpace(bytes, start + 1, end); at < end && bytes[at] === QUOTE;) {
    const keyEnd = quoteOrEscape(bytes, at + 1, end);
    if (bytes[keyEnd] !== QUOTE) return UNDECIDED;
    const value = valueAfter(bytes, keyEnd, end);
    if (isKey(bytes, at + 1, keyEnd, key)) return value;
    at = nextItem(bytes, value, end);
  }
  return ABSENT;
}

function valueAfter(bytes: Uint8Array, keyEnd: number, end: number): number {
  const colon = skipSpace(bytes, keyEnd + 1, end);
  return skipSpace(bytes, colon + 1, end);
}

function isKey(bytes: Uint8Array, start: number, end: number, key: Uint8Array): boolean {
  if (end - start !== key.length) return false;
  for (let i = 0; i < key.length; i++) if (bytes[start + i] !== key[i]) return false;
  return true;
}

function elementStart(bytes: Uint8Array, start: number, end: number, index: number): number {
  if (bytes[start] !== OPEN_BRACKET) return ABSENT;
  let at = skipSpace(bytes, start + 1, end);
  for (let left = index; at < end && bytes[at] !== CLOSE_BRACKET; left--) {
    if (left === 0) return at;
    at = nextItem(bytes, at, end);
  }
  return ABSENT;
}

/** Where what follows a value's comma starts; `end` if the value has none. */
function nextItem(bytes: Uint8Array, value: number, end: number): number {
  const at = skipSpace(bytes, valueEnd(bytes, value, end), end);
  return at < end && bytes[at] === COMMA ? skipSpace(bytes, at + 1, end) : end;
}

function valueEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let depth = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = closingQuote(bytes, at + 1, end);
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
      if (--depth < 0) break;
    } else if (depth === 0 && (byte === COMMA || byte <= SPACE)) break;
  }
  return Math.min(at, end);
}

function closingQuote(bytes: Uint8Array, start: number, end: number): number {
  let at = quoteOrEscape(bytes, start, end);
  while (at < end && bytes[at] === BACKSLASH) at = quoteOrEscape(bytes, at + 2, end);
  return at;
}

function quoteOrEscape(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== QUOTE && bytes[at] !== BACKSLASH) at++;
  return at;
}
