import type { Expression, OrderItem, ParsedStatement, Query, TypeName } from './ast/index.js';
import { KEYWORDS } from './lexer/keywords.js';
import { tokenize } from './lexer/tokenize.js';
import * as expressions from './parser/expression.js';
import * as orders from './parser/order.js';
import * as queries from './parser/query.js';
import { expectedAt, type ParseOptions, runParser } from './parser/run.js';
import { parseScript } from './parser/statement.js';
import * as typeNames from './parser/type-name.js';

export { type Keyword, type KeywordCategory, KEYWORDS } from './lexer/keywords.js';
export type { Token, TokenKind } from './lexer/token.js';
export { tokenize, type TokenizeOptions } from './lexer/tokenize.js';
export { MAXIMUM_DEPTH } from './parser/nesting.js';
export type { ParseOptions };

// Each function reads the whole text, or throws a `SmewError` with the offset of the fault.

/** Any number of statements, separated by semicolons. */
export function parseStatements(sql: string, options: ParseOptions = {}): ParsedStatement[] {
  return runParser(sql, parseScript, options);
}

/** One query, with an optional semicolon. */
export function parseQuery(sql: string): Query {
  return runParser(sql, (parser) => {
    const query = queries.parseQuery(parser);
    while (parser.accept(';'));
    return query;
  });
}

/** One expression, without an alias. */
export function parseExpression(sql: string): Expression {
  return runParser(sql, expressions.parseExpression);
}

/** A select list: expressions separated by commas, each with an optional alias. */
export function parseExpressionList(sql: string): Expression[] {
  return runParser(sql, expressions.parseSelectList);
}

/** What follows ORDER BY. */
export function parseOrderList(sql: string): OrderItem[] {
  return runParser(sql, orders.parseOrderList);
}

export function parseTypeName(sql: string): TypeName {
  return runParser(sql, typeNames.parseTypeName);
}

/** What could come after the start of a statement. */
export interface Continuations {
  /** In upper case and in alphabetical order. */
  readonly keywords: readonly string[];
  /** What must come, unless one of the keywords does. Absent where a keyword, a symbol or nothing is due. */
  readonly due?: 'expression' | 'table' | 'type' | 'name';
}

/**
 * What the grammar accepts at the end of `sql`, of which only the last statement counts. Leave out a word that is still
 * being typed. Never throws: there are no keywords after a syntax error, or inside a string or a block comment.
 */
export function continuations(sql: string): Continuations {
  const all = tokenize(sql, { tolerant: true, comments: true });
  const last = all.slice(all.findLastIndex(({ key }) => key === ';') + 1);
  if (last.some(({ problem }) => problem)) return { keywords: [] };
  const tokens = last.filter(({ kind }) => kind !== 'comment');
  const expected = expectedAt(tokens, tokens.length - 1, parseScript);
  const keywords = expected.filter((each) => KEYWORDS.has(each)).map((word) => word.toUpperCase());
  const due = (['expression', 'table', 'type', 'name'] as const).find((noun) =>
    expected.some((each) => each.endsWith(` ${noun}`)),
  );
  return { keywords: keywords.sort(), due };
}
