import { notImplemented } from '../../errors/error.js';
import type { Expression, Query } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import { COMPARISONS, OPPOSITE_COMPARISON, PATTERN_OPERATORS, Precedence } from '../operators.js';
import { parseAbove, parseExpression, refuseChain } from './expression.js';
import { Levels } from './nesting.js';
import { call, castTo, negateIf } from './nodes.js';
import type { Parser } from './parser.js';
import { parsePrimary } from './primary.js';
import { parseParenthesizedQuery, startsParenthesizedQuery } from './query.js';

/** IS [NOT] NULL, TRUE, FALSE, UNKNOWN and DISTINCT FROM, and the short forms ISNULL, NOTNULL and NOT NULL. */
export function parseIs(parser: Parser, operand: Expression): Expression {
  const offset = parser.offset;
  if (parser.accept('isnull')) return { kind: 'isNull', operand, negated: false, offset };
  if (parser.accept('notnull') || parser.acceptPhrase('not', 'null')) {
    return { kind: 'isNull', operand, negated: true, offset };
  }
  parser.expect('is');
  const negated = parser.accept('not');
  if (parser.acceptPhrase('distinct', 'from')) {
    const operator = negated ? 'IS NOT DISTINCT FROM' : 'IS DISTINCT FROM';
    return { kind: 'comparison', operator, left: operand, right: parseAbove(parser, Precedence.is), offset };
  }
  const word = parser.expectOneOf('unknown', 'false', 'true', 'null');
  if (word === 'null' || word === 'unknown') return { kind: 'isNull', operand, negated, offset };
  parser.nesting.wrap(Levels.expression);
  return {
    kind: 'comparison',
    operator: negated ? 'IS DISTINCT FROM' : 'IS NOT DISTINCT FROM',
    left: castTo('BOOLEAN', operand, offset),
    right: { kind: 'boolean', value: word === 'true', offset },
    offset,
  };
}

/** [NOT] IN, BETWEEN, LIKE, ILIKE, GLOB and SIMILAR TO. */
export function parsePatternPredicate(parser: Parser, operand: Expression): Expression {
  const offset = parser.offset;
  const negated = parser.accept('not');
  if (negated) parser.nesting.wrap(Levels.expression);
  if (parser.accept('in')) {
    const outer = parser.nesting.enter(Levels.brackets);
    const membership = parseIn(parser, operand, negated, offset);
    parser.nesting.leave(Levels.brackets, outer);
    return membership;
  }
  const predicate = parser.accept('between')
    ? negateIf(negated, parseBetween(parser, operand, offset), offset)
    : parseMatch(parser, operand, negated, offset);
  refuseChain(parser, Precedence.pattern);
  return predicate;
}

function parseIn(parser: Parser, operand: Expression, negated: boolean, offset: number): Expression {
  if (startsParenthesizedQuery(parser)) {
    const query = parseParenthesizedQuery(parser);
    return negateIf(negated, { kind: 'any', operator: '=', operand, query, offset }, offset);
  }
  if (parser.is('(')) return { kind: 'in', operand, list: parser.parenthesizedList(parseExpression), negated, offset };
  if (parser.token.kind === 'number') parser.fail('a list');
  return negateIf(negated, call('contains', [parsePrimary(parser), operand], offset), offset);
}

function parseBetween(parser: Parser, operand: Expression, offset: number): Expression {
  if (parser.token.key === 'symmetric') throw notImplemented('BETWEEN SYMMETRIC', parser.offset);
  if (parser.token.key === 'asymmetric') parser.advance();
  const lower = parseAbove(parser, Precedence.not);
  parser.expect('and');
  return { kind: 'between', operand, lower, upper: parseAbove(parser, Precedence.pattern), offset };
}

function parseMatch(parser: Parser, operand: Expression, negated: boolean, offset: number): Expression {
  if (parser.acceptPhrase('similar', 'to')) {
    const pattern = parseAbove(parser, Precedence.pattern);
    if (parser.token.key === 'escape') throw notImplemented('ESCAPE with SIMILAR TO', parser.offset);
    return negateIf(negated, call('regexp_full_match', [operand, pattern], offset), offset);
  }
  const words = `${negated ? 'NOT ' : ''}${parser.token.key.toUpperCase()}`;
  const operator = PATTERN_OPERATORS.find((each) => each.words === words);
  parser.expectOneOf('like', 'ilike', negated ? 'like' : 'glob');
  if (!operator || isQuantifier(parser.token)) return refuseQuantifier(parser, words, offset);
  const pattern = parseAbove(parser, Precedence.pattern);
  if (!operator.escaped || !parser.accept('escape'))
    return call(operator.plain, [operand, pattern], offset, 'operator');
  return call(operator.escaped, [operand, pattern, parseAbove(parser, Precedence.pattern)], offset, 'special');
}

export function isQuantifier({ key }: Token): boolean {
  return key === 'any' || key === 'all' || key === 'some';
}

/** `operand symbol ANY (...)` or `ALL (...)`, from the quantifier on. */
export function parseQuantified(parser: Parser, operand: Expression, symbol: string, offset: number): Expression {
  const comparison = COMPARISONS[symbol] ?? refuseQuantifier(parser, symbol, offset);
  const isAll = parser.advance().key === 'all';
  const query = startsParenthesizedQuery(parser) ? parseParenthesizedQuery(parser) : parseListAsQuery(parser);
  const operator = isAll ? OPPOSITE_COMPARISON[comparison] : comparison;
  if (isAll) parser.nesting.wrap(Levels.expression);
  return negateIf(isAll, { kind: 'any', operator, operand, query, offset }, offset);
}

function parseListAsQuery(parser: Parser): Query {
  const offset = parser.offset;
  const outer = parser.nesting.enter(Levels.query);
  const list = parser.parenthesized(parseExpression);
  parser.nesting.leave(Levels.query, outer);
  return { kind: 'select', items: [call('unnest', [list], offset)], offset };
}

function refuseQuantifier(parser: Parser, operator: string, offset: number): never {
  return parser.reject(`ANY and ALL take one of =, <>, <, <=, > and >=, not ${operator}`, offset);
}
