import type { KeywordCategory } from './keywords.js';

export type TokenKind =
  | 'keyword'
  | 'name'
  | 'quotedName'
  | 'string'
  | 'number'
  | 'parameter'
  | 'operator'
  | 'punctuation'
  | 'comment'
  | 'invalid'
  | 'end';

export interface Token {
  readonly kind: TokenKind;
  /** What the token stands for: a word as written, quoted text without quotes and escapes, a parameter's name. */
  readonly value: string;
  /** What the grammar matches on: a keyword in lower case or a symbol, and empty for any other token. */
  readonly key: string;
  readonly category: KeywordCategory | undefined;
  /** The token is `sql.slice(start, end)`. */
  readonly start: number;
  readonly end: number;
  /** What is wrong with the token, such as a missing closing quote. Only tolerant tokenizing returns such tokens. */
  readonly problem: string | undefined;
}
