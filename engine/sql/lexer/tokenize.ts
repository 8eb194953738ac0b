import { SmewError } from '../../errors/error.js';
import { KEYWORDS } from './keywords.js';
import { type QuotedText, readBlockComment, readDollarString, readEscapeString, readQuoted } from './quoted.js';
import type { Token, TokenKind } from './token.js';

export interface TokenizeOptions {
  /** Never throw: a faulty token has a `problem` instead, and an unfinished one runs to the end of the text. */
  readonly tolerant?: boolean;
  /** Keep comments as tokens. */
  readonly comments?: boolean;
}

const CharacterClass = { other: 0, space: 1, letter: 2, digit: 3, operator: 4, punctuation: 5 } as const;

const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/\s/.test(character)) return CharacterClass.space;
  if (/[a-z_]/i.test(character)) return CharacterClass.letter;
  if (/\d/.test(character)) return CharacterClass.digit;
  if ('+-*/%^<>=~!@&|'.includes(character)) return CharacterClass.operator;
  return '()[]{},;.:#'.includes(character) ? CharacterClass.punctuation : CharacterClass.other;
});

const UNICODE_SPACE = /[\u00a0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff]/;
const NUMBER = /(?:\d+(?:_\d+)*(?:\.(?!\.)(?:\d+(?:_\d+)*)?)?|\.\d+(?:_\d+)*)(?:[eE][-+]?\d+(?:_\d+)*)?/y;
const DIGITS = /\d*/y;
const REST_OF_LINE = /[^\n\r]*/y;
const DOLLAR_TAG = /(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?/y;
/** Two strings are one when only white space with a line break lies between them. */
const STRING_CONTINUATION = /[ \t\f]*(?:--[^\n\r]*)?[\n\r](?:\s|--[^\n\r]*[\n\r])*(?=')/y;

/** Splits SQL text into tokens. The last one has the kind `end`. */
export function tokenize(sql: string, options: TokenizeOptions = {}): Token[] {
  const tokens: Token[] = [];
  let position = 0;
  while (position < sql.length) {
    if (classAt(sql, position) === CharacterClass.space) {
      position++;
      continue;
    }
    const token = readToken(sql, position);
    if (token.problem && !options.tolerant) throw new SmewError('Parser', token.problem, { offset: token.start });
    if (token.kind !== 'comment' || options.comments) tokens.push(token);
    position = token.end;
  }
  tokens.push(makeToken('end', '', sql.length, sql.length));
  return tokens;
}

function classAt(sql: string, position: number): number {
  if (position >= sql.length) return CharacterClass.other;
  const code = sql.charCodeAt(position);
  if (code < 128) return ASCII_CLASSES[code];
  return UNICODE_SPACE.test(sql[position]) ? CharacterClass.space : CharacterClass.letter;
}

function readToken(sql: string, start: number): Token {
  switch (classAt(sql, start)) {
    case CharacterClass.letter:
      return readWord(sql, start);
    case CharacterClass.digit:
      return readNumber(sql, start);
    case CharacterClass.operator:
      return readOperator(sql, start);
    case CharacterClass.punctuation:
      return readPunctuation(sql, start);
  }
  switch (sql[start]) {
    case "'":
      return readString(sql, start, start, readQuoted);
    case '"':
      return readQuotedName(sql, start);
    case '?':
      return readNumberedParameter(sql, start);
    case '$':
      return readDollar(sql, start);
    default:
      return invalidCharacter(sql, start);
  }
}

function readWord(sql: string, start: number): Token {
  let end = start + 1;
  while (continuesWord(sql, end)) end++;
  const value = sql.slice(start, end);
  const lower = value.toLowerCase();
  if (sql[end] === "'" && value.length === 1) {
    if (lower === 'e') return readString(sql, start, end, readEscapeString);
    if (lower === 'n') return readString(sql, start, end, readQuoted);
    if (lower === 'x' || lower === 'b') {
      // DuckDB has no bit-string literals: the letter becomes part of the text.
      const token = readString(sql, start, end, readQuoted);
      return { ...token, value: lower + token.value };
    }
  }
  const keyword = KEYWORDS.get(lower);
  if (!keyword) return makeToken('name', value, start, end);
  return { kind: 'keyword', value, key: keyword.word, category: keyword.category, start, end, problem: undefined };
}

function continuesWord(sql: string, position: number): boolean {
  const found = classAt(sql, position);
  return found === CharacterClass.letter || found === CharacterClass.digit || sql[position] === '$';
}

function readNumber(sql: string, start: number): Token {
  const end = matchEnd(NUMBER, sql, start);
  const text = sql.slice(start, end);
  return makeToken('number', text.includes('_') ? text.replaceAll('_', '') : text, start, end);
}

function readOperator(sql: string, start: number): Token {
  if (sql.startsWith('/*', start)) return quotedToken('comment', start, readBlockComment(sql, start));
  if (sql.startsWith('--', start)) {
    const end = matchEnd(REST_OF_LINE, sql, start);
    return makeToken('comment', sql.slice(start + 2, end), start, end);
  }
  let end = start + 1;
  while (continuesOperator(sql, end)) end++;
  return symbolToken('operator', sql, start, end);
}

/** A sign belongs to what follows it, as in `a<-1`, unless it is the shaft of an arrow, as in `a<->b`. */
function continuesOperator(sql: string, position: number): boolean {
  if (classAt(sql, position) !== CharacterClass.operator || sql.startsWith('/*', position)) return false;
  return sql[position] === '-' ? sql[position + 1] === '>' : sql[position] !== '+';
}

function readPunctuation(sql: string, start: number): Token {
  if (sql[start] === '.' && classAt(sql, start + 1) === CharacterClass.digit) return readNumber(sql, start);
  const isPair = sql[start] === ':' && (sql[start + 1] === ':' || sql[start + 1] === '=');
  return symbolToken(isPair ? 'operator' : 'punctuation', sql, start, start + (isPair ? 2 : 1));
}

function readString(sql: string, start: number, quote: number, read: typeof readQuoted): Token {
  let text = read(sql, quote);
  while (!text.problem && (classAt(sql, text.end) === CharacterClass.space || sql[text.end] === '-')) {
    const next = matchEnd(STRING_CONTINUATION, sql, text.end);
    if (next === text.end) break;
    const more = read(sql, next);
    text = { ...more, value: text.value + more.value };
  }
  return quotedToken('string', start, text);
}

function readQuotedName(sql: string, start: number): Token {
  const text = readQuoted(sql, start);
  const isEmpty = text.value === '' && !text.problem;
  const checked = isEmpty ? { ...text, problem: `a quoted name cannot be empty; the empty string is ''` } : text;
  return quotedToken('quotedName', start, checked);
}

/** `?` has the empty name. */
function readNumberedParameter(sql: string, start: number): Token {
  const end = matchEnd(DIGITS, sql, start + 1);
  return makeToken('parameter', sql.slice(start + 1, end), start, end);
}

function readDollar(sql: string, start: number): Token {
  if (classAt(sql, start + 1) === CharacterClass.digit) return readNumberedParameter(sql, start);
  const end = matchEnd(DOLLAR_TAG, sql, start + 1);
  if (sql[end] === '$') return quotedToken('string', start, readDollarString(sql, start, sql.slice(start, end + 1)));
  if (end === start + 1) return invalidCharacter(sql, start);
  return makeToken('parameter', sql.slice(start + 1, end), start, end);
}

/** Where a sticky pattern's match ends, or `start` when there is none. */
function matchEnd(pattern: RegExp, sql: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : start;
}

function invalidCharacter(sql: string, start: number): Token {
  const hint = sql[start] === '`' ? '; quote a name with double quotes' : '';
  const problem = `syntax error: unexpected character ${JSON.stringify(sql[start])}${hint}`;
  return quotedToken('invalid', start, { value: sql[start], end: start + 1, problem });
}

// Every token is built with the same properties in the same order, so that the parser sees one shape.
function makeToken(kind: TokenKind, value: string, start: number, end: number): Token {
  return { kind, value, key: '', category: undefined, start, end, problem: undefined };
}

function symbolToken(kind: TokenKind, sql: string, start: number, end: number): Token {
  const value = sql.slice(start, end);
  return { kind, value, key: value, category: undefined, start, end, problem: undefined };
}

function quotedToken(kind: TokenKind, start: number, { value, end, problem }: QuotedText): Token {
  return { kind, value, key: '', category: undefined, start, end, problem };
}
