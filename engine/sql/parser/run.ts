import { SmewError } from '../../errors/error.js';
import { nearestNames } from '../../errors/suggest.js';
import { KEYWORDS } from '../lexer/keywords.js';
import type { Token } from '../lexer/token.js';
import { tokenize } from '../lexer/tokenize.js';
import { WORD_PRECEDENCES } from '../operators.js';
import { MAXIMUM_DEPTH } from './nesting.js';
import { Parser, UnexpectedToken } from './parser.js';

type Rule<T> = (parser: Parser) => T;

export interface ParseOptions {
  /** A nesting limit lower than `MAXIMUM_DEPTH`. */
  readonly maximumDepth?: number;
  /** Names without quotes are read in lower case. */
  readonly lowersNames?: boolean;
}

const LISTED_ALTERNATIVES = 8;
const QUOTED_LENGTH = 40;
const AFTER_COLUMN = new Set([',', '.', '=', ')', 'as', 'from']);

/** Parses the whole of `sql` by one rule. */
export function runParser<T>(
  sql: string,
  rule: Rule<T>,
  { maximumDepth = MAXIMUM_DEPTH, lowersNames }: ParseOptions = {},
): T {
  const tokens = lowersNames ? tokenize(sql).map(lowered) : tokenize(sql);
  try {
    return parseToEnd(new Parser(tokens, Math.min(maximumDepth, MAXIMUM_DEPTH)), rule);
  } catch (error) {
    throw error instanceof UnexpectedToken ? syntaxError(sql, tokens, error.index, rule) : error;
  }
}

function lowered(token: Token): Token {
  return token.kind === 'name' || token.kind === 'keyword' ? { ...token, value: token.value.toLowerCase() } : token;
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
  const hint =
    misspelling(tokens, index, rule) ?? misspelling(tokens, index - 1, rule) ?? keywordAsName(tokens, index, expected);
  const reason = `syntax error ${place}${describeExpected(expected)}${hint ? `\n${hint}` : ''}`;
  return new SmewError('Parser', reason, { offset: token.start });
}

function describeExpected(expected: readonly string[]): string {
  const isLong = expected.length > LISTED_ALTERNATIVES;
  if (isLong && expected.includes(';')) return ': expected the next clause or the end of the statement';
  const phrases = expected.filter((each) => each.includes(' '));
  // The rule that failed looked last, so what it wanted comes first.
  const chosen = isLong && phrases.length > 0 ? phrases : expected.toReversed();
  const others = expected.includes('isnull') ? chosen.filter((each) => !(each in WORD_PRECEDENCES)) : chosen;
  const shown = others.slice(0, LISTED_ALTERNATIVES).map((each) => {
    if (KEYWORDS.has(each)) return each.toUpperCase();
    return each.includes(' ') ? each : `"${each}"`;
  });
  if (others.length > shown.length) shown.push('another keyword');
  else if (others.length < chosen.length) shown.push('an operator');
  const last = shown.pop();
  if (last === undefined) return '';
  return `: expected ${shown.length > 0 ? `${shown.join(', ')} or ` : ''}${last}`;
}

/**
 * Offers the keyword that the name at `index` resembles, among all that could stand there. A misspelt keyword is often
 * taken for an alias, so that the fault only shows at the token after it.
 */
function misspelling(tokens: readonly Token[], index: number, rule: Rule<unknown>): string | undefined {
  const token = tokens[index];
  if (token?.kind !== 'name' || token.value.length < 3) return undefined;
  const expected = expectedAt([...tokens.slice(0, index), tokens[tokens.length - 1]], index, rule);
  const word = token.value.toLowerCase();
  const isClose = (keyword: string): boolean =>
    KEYWORDS.has(keyword) &&
    keyword[0] === word[0] &&
    Math.abs(keyword.length - word.length) <= 1 &&
    Array.from(word).filter((letter) => !keyword.includes(letter)).length <= 1;
  const [nearest] = nearestNames(word, expected.filter(isClose), 1);
  return nearest && `Did you mean ${nearest.toUpperCase()} instead of "${token.value}"?`;
}

function keywordAsName(tokens: readonly Token[], index: number, expected: readonly string[]): string | undefined {
  const token = tokens[index];
  if (token.kind !== 'keyword') return undefined;
  const couldBeName =
    expected.includes('a name') ||
    (expected.includes('as') && token.category !== 'reserved') ||
    (expected.includes('an expression') && AFTER_COLUMN.has(tokens[index + 1].key));
  if (!couldBeName) return undefined;
  return `${token.key.toUpperCase()} is a keyword; to use it as a name here, write "${token.value}" in double quotes.`;
}
