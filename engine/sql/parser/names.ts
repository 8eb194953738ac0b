import type { QualifiedName } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import type { Parser } from './parser.js';

/** Keywords of the class `type_function` that can name a column too. */
const ALSO_COLUMN_NAMES = new Set(['columns', 'generated', 'map', 'struct', 'try_cast']);

/** A name that is no keyword: all that can be a column's alias without AS. */
export function isPlainName(token: Token): boolean {
  return token.kind === 'name' || token.kind === 'quotedName';
}

/** Whether the token can name a column or a table. */
export function isName(token: Token): boolean {
  if (token.kind !== 'keyword') return isPlainName(token);
  return token.category === 'unreserved' || token.category === 'column_name' || ALSO_COLUMN_NAMES.has(token.key);
}

export function isNameOrString(token: Token): boolean {
  return isName(token) || token.kind === 'string';
}

/** Whether the token can name a function or a type. */
export function isFunctionName(token: Token): boolean {
  return isPlainName(token) || token.category === 'unreserved' || token.category === 'type_function';
}

/** Any word, reserved or not. */
export function isLabel(token: Token): boolean {
  return token.kind === 'keyword' || isPlainName(token);
}

export function parseName(parser: Parser): string {
  return isName(parser.token) ? parser.advance().value : parser.fail('a name');
}

export function parseNameOrString(parser: Parser): string {
  if (parser.token.kind !== 'string') return parseName(parser);
  if (parser.token.value === '') parser.reject('a name cannot be empty');
  return parser.advance().value;
}

export function parseLabel(parser: Parser): string {
  return isLabel(parser.token) ? parser.advance().value : parser.fail('a name');
}

export function parseLabelOrString(parser: Parser): string {
  return parser.token.kind === 'string' ? parser.advance().value : parseLabel(parser);
}

/** A name with any number of dotted parts. */
export function parsePath(parser: Parser): QualifiedName {
  const path = [parseNameOrString(parser)];
  while (parser.accept('.')) path.push(parseLabel(parser));
  return path;
}

/** What follows COLLATE. Several collations are joined by dots. */
export function parseCollation(parser: Parser): string {
  return isName(parser.token) ? parsePath(parser).join('.') : parser.fail('the name of a collation');
}

export function parseQualifiedName(parser: Parser, maximumParts = 3): QualifiedName {
  const offset = parser.offset;
  const path = parsePath(parser);
  if (path.length <= maximumParts) return path;
  return parser.reject(`"${path.join('.')}" has too many parts: a name here has at most ${maximumParts}`, offset);
}

/** `(a, b, ...)` */
export function parseNameList(parser: Parser): string[] {
  return parser.parenthesizedList(parseNameOrString);
}

export function parseOptionalNameList(parser: Parser): string[] | undefined {
  return parser.is('(') ? parseNameList(parser) : undefined;
}

/** `a, b` or `(a, b)` */
export function parseLooseNameList(parser: Parser): string[] {
  return parseOptionalNameList(parser) ?? parser.list(parseNameOrString, isNameOrString);
}

export function parseString(parser: Parser): string {
  return parser.token.kind === 'string' ? parser.advance().value : parser.fail('a quoted string');
}

export function isInteger(token: Token): boolean {
  return token.kind === 'number' && /^\d+$/.test(token.value);
}

export function parseInteger(parser: Parser): number {
  if (!isInteger(parser.token)) parser.fail('a whole number');
  if (!Number.isSafeInteger(Number(parser.token.value))) parser.reject(`${parser.token.value} is too large here`);
  return Number(parser.advance().value);
}

/** The first name that occurs twice, whatever its case. */
export function findDuplicate(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name.toLowerCase()).size);
}
