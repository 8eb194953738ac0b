import type { QualifiedName } from '../ast/index.js';
import { KEYWORDS } from '../lexer/keywords.js';

const PLAIN_NAME = /^[A-Za-z_]\w*$/;

/** Keywords that can name a function, but start other syntax when a parenthesis follows. */
const NOT_CALLS = new Set(['columns', 'cube', 'rollup', 'try_cast']);
/** Keywords that cannot name a function, but whose syntax is that of a call. */
const CALL_KEYWORDS = new Set(['coalesce', 'grouping', 'nullif']);

/** A name as SQL, in double quotes when it is a keyword or is not a plain word. */
export function quoteName(name: string): string {
  return PLAIN_NAME.test(name) && !KEYWORDS.has(name.toLowerCase()) ? name : alwaysQuoteName(name);
}

export function alwaysQuoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Only a string can spell the empty alias. */
export function quoteAlias(alias: string): string {
  return alias === '' ? "''" : quoteName(alias);
}

export function quotePath(path: QualifiedName): string {
  return path.map(quoteName).join('.');
}

export function quoteNameList(names: readonly string[]): string {
  return `(${names.map(quoteName).join(', ')})`;
}

/** Fewer keywords need quotes as the name of a function or a type than elsewhere. */
export function quoteFunctionName(name: string): string {
  const { word = '', category } = KEYWORDS.get(name.toLowerCase()) ?? {};
  const isFree = (category === 'unreserved' || category === 'type_function') && !NOT_CALLS.has(word);
  return isFree && PLAIN_NAME.test(name) ? name : quoteName(name);
}

export function isCallKeyword(name: string): boolean {
  return CALL_KEYWORDS.has(name);
}
