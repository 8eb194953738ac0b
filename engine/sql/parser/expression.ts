import type { Expression } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import { COMPARISONS, FACTORIAL, Precedence, symbolPrecedence, WORD_PRECEDENCES } from '../operators.js';
import { isName, isPlainName, parseLabelOrString, parseName, parseCollation } from './names.js';
import { Levels } from './nesting.js';
import { call, column, negateIf } from './nodes.js';
import type { Parser } from './parser.js';
import { isQuantifier, parseIs, parsePatternPredicate, parseQuantified } from './predicate.js';
import { parsePrimary, startsExpression } from './primary.js';
import { parseTypeName } from './type-name.js';

export function parseExpression(parser: Parser): Expression {
  return parseAbove(parser, Precedence.lowest);
}

/** An expression with no operator that is a word, for places where NOT NULL, COLLATE or IN belongs to what follows. */
export function parseRestrictedExpression(parser: Parser): Expression {
  return parseAbove(parser, Precedence.lowest, true);
}

/** Expressions separated by commas, with an optional last comma. */
export function parseExpressionList(parser: Parser): Expression[] {
  return parser.list(parseExpression, startsExpression);
}

/** `expression [[AS] alias]` or `alias: expression` */
export function parseSelectItem(parser: Parser): Expression {
  if (parser.peek().key === ':' && isName(parser.token)) {
    const alias = parseName(parser);
    parser.advance();
    return { ...parseExpression(parser), alias };
  }
  const expression = parseExpression(parser);
  if (parser.accept('as')) return { ...expression, alias: parseLabelOrString(parser) };
  return isPlainName(parser.token) ? { ...expression, alias: parser.advance().value } : expression;
}

export function parseSelectList(parser: Parser): Expression[] {
  return parser.list(parseSelectItem, startsExpression);
}

/** Parses an expression whose operators all bind more tightly than `floor`. */
export function parseAbove(parser: Parser, floor: number, restricted = false): Expression {
  const outer = parser.nesting.enter(Levels.expression);
  let left = parsePrefixed(parser, restricted);
  for (;;) {
    const precedence = infixPrecedence(parser, restricted);
    if (precedence <= floor) break;
    parser.nesting.wrap(Levels.expression);
    left =
      parser.token.kind === 'operator'
        ? parseSymbolOperator(parser, left, precedence, restricted)
        : parseWordOperator(parser, left, precedence);
  }
  parser.nesting.leave(Levels.expression, outer);
  return left;
}

function infixPrecedence(parser: Parser, restricted: boolean): number {
  const { kind, key } = parser.token;
  if (kind === 'operator') {
    const isPercentSign = key === '%' && endsLimit(parser.peek());
    return key === ':=' || key === '=>' || isPercentSign ? Precedence.lowest : symbolPrecedence(key);
  }
  if (restricted || kind === 'punctuation') return Precedence.lowest;
  if (key === 'not' && parser.peek().key === 'null') return Precedence.is;
  if (key === 'operator' && parser.peek().key !== '(') return Precedence.lowest;
  return parser.choose(WORD_PRECEDENCES) ?? Precedence.lowest;
}

function endsLimit(token: Token): boolean {
  return !startsExpression(token) && !isQuantifier(token);
}

function parsePrefixed(parser: Parser, restricted: boolean): Expression {
  const { kind, key, start: offset } = parser.token;
  if (parser.accept('not')) return { kind: 'not', operand: parseAbove(parser, Precedence.not), offset };
  if (parser.accept('lambda')) return parseLambda(parser, offset);
  if (kind !== 'operator' || key === '*') return parsePrimary(parser);
  const isSign = key === '-' || key === '+';
  if (!isSign && (symbolPrecedence(key) !== Precedence.symbol || key === ':=' || key === '=>')) {
    parser.fail('an expression');
  }
  parser.advance();
  const operand = parseAbove(parser, isSign ? Precedence.sign : Precedence.symbol, restricted);
  if (key !== '-' || operand.kind !== 'number') return call(key, [operand], offset, 'operator');
  return { kind: 'number', text: operand.text[0] === '-' ? operand.text.slice(1) : `-${operand.text}`, offset };
}

function parseLambda(parser: Parser, offset: number): Expression {
  const head = parseLambdaHead(parser);
  parser.expect(':');
  return { kind: 'lambda', head, body: parseExpression(parser), keyword: true, offset };
}

/** `x` or `x, y, ...` */
export function parseLambdaHead(parser: Parser): Expression {
  const offset = parser.offset;
  const names = parser.list(parseName).map((name) => column(name, offset));
  return names.length === 1 ? names[0] : call('row', names, offset);
}

function parseSymbolOperator(parser: Parser, left: Expression, precedence: number, restricted: boolean): Expression {
  const { key: symbol, start: offset } = parser.advance();
  if (symbol === '::') return { kind: 'cast', operand: left, type: parseTypeName(parser), offset };
  if (symbol === '!') return call(FACTORIAL, [left], offset, 'operator');
  if (isQuantifier(parser.token)) return parseQuantified(parser, left, symbol, offset);
  const right = parseAbove(parser, symbol === '->>' ? Precedence.symbol : precedence, restricted);
  if (precedence === Precedence.comparison) refuseChain(parser, precedence);
  return binary(symbol, left, right, offset);
}

/** Comparisons and pattern matches do not associate. */
export function refuseChain(parser: Parser, precedence: number): void {
  if (infixPrecedence(parser, false) !== precedence) return;
  parser.reject(`syntax error at or near "${parser.token.value}": join two tests with AND, or add parentheses`);
}

function binary(symbol: string, left: Expression, right: Expression, offset: number): Expression {
  const operator = COMPARISONS[symbol];
  if (operator) return { kind: 'comparison', operator, left, right, offset };
  if (symbol === '->') return { kind: 'lambda', head: left, body: right, offset };
  if (symbol !== '~' && symbol !== '!~') return call(symbol, [left, right], offset, 'operator');
  return negateIf(symbol === '!~', call('regexp_full_match', [left, right], offset), offset);
}

function parseWordOperator(parser: Parser, left: Expression, precedence: number): Expression {
  const offset = parser.offset;
  switch (precedence) {
    case Precedence.or:
      return parseConjunction(parser, 'or', left);
    case Precedence.and:
      return parseConjunction(parser, 'and', left);
    case Precedence.is:
      return parseIs(parser, left);
    case Precedence.pattern:
      return parsePatternPredicate(parser, left);
    case Precedence.timeZone:
      parser.acceptPhrase('at', 'time', 'zone');
      return call('timezone', [parseAbove(parser, precedence), left], offset, 'special');
    case Precedence.collate:
      parser.expect('collate');
      return { kind: 'collate', operand: left, collation: parseCollation(parser), offset };
    default: {
      parser.expect('operator');
      const symbol = parser.parenthesized(parseOperatorName);
      return binary(symbol, left, parseAbove(parser, precedence), offset);
    }
  }
}

/** The inside of `OPERATOR(pg_catalog.+)`. All operators are built in, so the schema says nothing. */
function parseOperatorName(parser: Parser): string {
  while (isName(parser.token)) {
    parser.advance();
    parser.expect('.');
  }
  return parser.token.kind === 'operator' ? parser.advance().key : parser.fail('an operator');
}

function parseConjunction(parser: Parser, kind: 'and' | 'or', first: Expression): Expression {
  const offset = parser.offset;
  const operands = [first];
  while (parser.accept(kind)) operands.push(parseAbove(parser, Precedence[kind]));
  return {
    kind,
    operands: operands.flatMap((operand) => (operand.kind === kind ? operand.operands : operand)),
    offset,
  };
}
