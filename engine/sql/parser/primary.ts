import type { Expression } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import { parseCall } from './call.js';
import { parseListLiteral, parseStructLiteral } from './collection.js';
import { parseExpression } from './expression.js';
import { isFunctionName, isName, parseInteger, parseLabel } from './names.js';
import { Levels } from './nesting.js';
import { call, string } from './nodes.js';
import type { Parser } from './parser.js';
import { parseParenthesizedQuery, startsParenthesizedQuery } from './query.js';
import { parseKeywordForm } from './special-form.js';
import { parseStar, parseStarOptions } from './star.js';
import { parseTypeName, startsSpelledType } from './type-name.js';

const STARTING_KEYS = new Set('( [ { # null true false not case cast array default lambda'.split(' '));

/** Decides whether a comma was the last of its list. */
export function startsExpression(token: Token): boolean {
  if (token.kind === 'keyword' && token.category !== 'reserved') return true;
  if (token.kind === 'keyword' || token.kind === 'punctuation') return STARTING_KEYS.has(token.key);
  return token.kind !== 'end';
}

/** An operand with the subscripts, fields and chained calls that follow it. */
export function parsePrimary(parser: Parser): Expression {
  const outer = parser.nesting.enter(Levels.brackets);
  let operand = parseAtom(parser);
  while (parser.token.key === '[' || parser.token.key === '.') {
    parser.nesting.wrap(Levels.expression);
    const { key, start } = parser.advance();
    operand = key === '[' ? parseSubscript(parser, operand, start) : parseMember(parser, operand);
  }
  parser.nesting.leave(Levels.brackets, outer);
  return operand;
}

function parseAtom(parser: Parser): Expression {
  const { kind, key, start: offset } = parser.token;
  switch (kind) {
    case 'number':
      return { kind: 'number', text: parser.advance().value, offset };
    case 'string':
      return string(parser.advance().value, offset);
    case 'parameter':
      return parser.parameters.add(parser.advance());
  }
  switch (key) {
    case '(':
      return parseParenthesized(parser);
    case '[':
      return parseListLiteral(parser);
    case '{':
      return parseStructLiteral(parser);
    case '*':
      return parseStar(parser);
    case '#':
      return parsePositional(parser);
    default:
      return parseKeywordForm(parser) ?? parseNamed(parser);
  }
}

function parseParenthesized(parser: Parser): Expression {
  const offset = parser.offset;
  if (startsParenthesizedQuery(parser)) return { kind: 'subquery', query: parseParenthesizedQuery(parser), offset };
  parser.advance();
  const first = parseExpression(parser);
  if (parser.accept(')')) return first;
  parser.expect(',');
  return call('row', [first, ...parser.listUntil(')', parseExpression)], offset, 'special');
}

function parsePositional(parser: Parser): Expression {
  const offset = parser.advance().start;
  const position = parseInteger(parser);
  if (position < 1) parser.reject('column positions start at #1', offset);
  return { kind: 'positional', position, offset };
}

/** A column, a call, `t.*`, or a typed literal such as `DATE '2020-01-01'`. */
function parseNamed(parser: Parser): Expression {
  const first = parser.token;
  const offset = first.start;
  const next = parser.peek();
  if (startsSpelledType(parser) || (next.kind === 'string' && isFunctionName(first))) return parseTypedLiteral(parser);
  if (next.key === '(' ? !isFunctionName(first) : !isName(first)) parser.fail('an expression');
  const path = [parser.advance().value];
  while (parser.token.key === '.') {
    parser.advance();
    if (parser.accept('*')) return parseStarOptions(parser, { kind: 'star', qualifier: path, offset });
    path.push(parseLabel(parser));
  }
  if (parser.token.key !== '(') return { kind: 'column', path, offset };
  const qualifier = path.length > 1 ? path.slice(0, -1) : undefined;
  return parseCall(parser, { name: path[path.length - 1], qualifier, offset });
}

function parseTypedLiteral(parser: Parser): Expression {
  const offset = parser.offset;
  const type = parseTypeName(parser);
  if (parser.token.kind !== 'string') parser.fail('a quoted string');
  const { value, start } = parser.advance();
  return { kind: 'cast', operand: string(value, start), type, offset };
}

function parseMember(parser: Parser, operand: Expression): Expression {
  const offset = parser.offset;
  const name = parseLabel(parser);
  if (parser.token.key !== '(') return { kind: 'field', operand, name, offset };
  parser.nesting.wrap(Levels.brackets);
  return parseCall(parser, { name, receiver: operand, offset });
}

/** After `[`. In a slice with a step, `-` stands for an end that is left out. */
function parseSubscript(parser: Parser, operand: Expression, offset: number): Expression {
  const begin = parser.is(':') ? undefined : parseExpression(parser);
  if (begin && parser.accept(']')) return { kind: 'subscript', operand, index: begin, offset };
  parser.expect(':');
  const isOpen = parser.token.key === '-' && parser.peek().key === ':';
  if (isOpen) parser.advance();
  const end = isOpen || parser.is(']') ? undefined : parseExpression(parser);
  const step = parser.accept(':') && !parser.is(']') ? parseExpression(parser) : undefined;
  parser.expect(']');
  return { kind: 'slice', operand, begin, end, step, offset };
}
