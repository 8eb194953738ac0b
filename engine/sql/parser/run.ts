import { SmewError } from '../../errors/error.js';
import { nearestNames } from '../../errors/suggest.js';
import { KEYWORDS } from '../lexer/keywords.js';
import type { Token } from '../lexer/token.js';
import { tokenize } from '../lexer/tokenize.js';
import { MAXIMUM_DEPTH } from './nesting.js';
import { Parser, UnexpectedToken } from './parser.js';

type Rule<T> = (parser: Parser) => T;

const LISTED_ALTERNATIVES = 8;
const QUOTED_LENGTH = 40;

/** Parses the whole of `sql` by one rule. */
export function runParser<T>(sql: string, rule: Rule<T>, maximumDepth = MAXIMUM_DEPTH): T {
  const tokens = tokenize(sql);
  try {
    return parseToEnd(new Parser(tokens, Math.min(maximumDepth, MAXIMUM_DEPTH)), rule);
  } catch (error) {
    throw error instanceof UnexpectedToken ? syntaxError(sql, tokens, error.index, rule) : error;
  }
}

function parseToEnd<T>(parser: Parser, rule: Rule<T>): T {
  const result = rule(parser);
  if (parser.token.kind !== 'end') parser.fail();
  parser.windows.resolve();
  return result;
}

/** What the grammar looks for at one token. It takes a parse of its own, so that valid SQL pays nothing for it. */
export function expectedAt(tokens: readonly Token[], index: number, rule: Rule<unknown>): string[] {
  const parser = new Parser(tokens, MAXIMUM_DEPTH, index);
  try {
    parseToEnd(parser, rule);
  } catch (error) {
    if (!(error instanceof UnexpectedToken || error instanceof SmewError)) throw error;
  }
  return [...parser.expected];
}

function syntaxError(sql: string, tokens: readonly Token[], index: number, rule: Rule<unknown>): SmewError {
  const token = tokens[index];
  const expected = expectedAt(tokens, index, rule);
  const text = sql.slice(token.start, Math.min(token.end, token.start + QUOTED_LENGTH));
  const place = token.kind === 'end' ? 'at end of input' : `at or near "${text}"`;
  // A misspelt keyword is often taken for an alias, so that the fault only shows at the next token.
  const hint =
    misspelling(token, expected) ??
    (tokens[index - 1]?.kind === 'name'
      ? misspelling(tokens[index - 1], expectedAt(tokens, index - 1, rule))
      : undefined) ??
    keywordAsName(token, expected);
  const reason = `syntax error ${place}${describeExpected(expected)}${hint ? `\n${hint}` : ''}`;
  return new SmewError('Parser', reason, { offset: token.start });
}

function describeExpected(expected: readonly string[]): string {
  const phrases = expected.filter((each) => each.includes(' '));
  // The rule that failed looked last, so what it wanted comes first.
  const chosen = expected.length > LISTED_ALTERNATIVES && phrases.length > 0 ? phrases : expected.toReversed();
  const shown = chosen.slice(0, LISTED_ALTERNATIVES).map((each) => {
    if (KEYWORDS.has(each)) return each.toUpperCase();
    return each.includes(' ') ? each : `"${each}"`;
  });
  if (chosen.length > shown.length) shown.push('another keyword');
  const last = shown.pop();
  if (last === undefined) return '';
  return `: expected ${shown.length > 0 ? `${shown.join(', ')} or ` : ''}${last}`;
}

function misspelling(token: Token, expected: readonly string[]): string | undefined {
  if (token.kind !== 'name' || token.value.length < 3) return undefined;
  const word = token.value.toLowerCase();
  const isClose = (keyword: string): boolean =>
    KEYWORDS.has(keyword) &&
    Math.abs(keyword.length - word.length) <= 1 &&
    Array.from(word).filter((letter) => !keyword.includes(letter)).length <= 1;
  const [nearest] = nearestNames(word, expected.filter(isClose), 1);
  return nearest && `Did you mean ${nearest.toUpperCase()} instead of "${token.value}"?`;
}

function keywordAsName(token: Token, expected: readonly string[]): string | undefined {
  const couldBeName = expected.includes('a name') || (expected.includes('as') && token.category !== 'reserved');
  if (token.kind !== 'keyword' || !couldBeName) return undefined;
  return `${token.key.toUpperCase()} is a keyword; to use it as a name here, write "${token.value}" in double quotes.`;
}
