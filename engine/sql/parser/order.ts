import type { Expression, Limit, OrderItem } from '../ast/index.js';
import { parseExpression } from './expression.js';
import type { Parser } from './parser.js';

export function parseOptionalOrderBy(parser: Parser): OrderItem[] | undefined {
  return parser.acceptPhrase('order', 'by') ? parseOrderList(parser) : undefined;
}

export function parseOrderList(parser: Parser): OrderItem[] {
  const offset = parser.offset;
  if (parser.accept('all')) return [parseOrdering(parser, { kind: 'star', columns: true, offset })];
  return parser.list(parseOrderItem);
}

export function parseOrderItem(parser: Parser): OrderItem {
  return parseOrdering(parser, parseExpression(parser));
}

function parseOrdering(parser: Parser, expression: Expression): OrderItem {
  const direction = parser.acceptOneOf('asc', 'desc');
  const nulls = parser.accept('nulls') ? parser.expectOneOf('first', 'last') : undefined;
  return { expression, direction, nulls };
}

/** LIMIT or FETCH, and OFFSET, in either order. */
export function parseOptionalLimit(parser: Parser): Limit | undefined {
  const early = parseOffset(parser);
  const count = parseCount(parser);
  const skip = early ?? parseOffset(parser);
  return skip ? { ...count, skip } : count;
}

function parseOffset(parser: Parser): Expression | undefined {
  if (!parser.accept('offset')) return undefined;
  const skip = parseExpression(parser);
  parser.acceptOneOf('row', 'rows');
  return skip;
}

function parseCount(parser: Parser): Limit | undefined {
  const offset = parser.offset;
  if (parser.accept('fetch')) {
    parser.expectOneOf('first', 'next');
    const isOne = parser.is('row') || parser.is('rows');
    const count: Expression = isOne ? { kind: 'number', text: '1', offset } : parseExpression(parser);
    parser.expectOneOf('row', 'rows');
    parser.expect('only');
    return { count };
  }
  if (!parser.accept('limit')) return undefined;
  if (parser.accept('all')) return { count: { kind: 'null', offset } };
  const count = parseExpression(parser);
  if (parser.token.key === ',') parser.reject('LIMIT takes one number; write LIMIT count OFFSET skipped');
  return { count, percent: parser.accept('%') || parser.accept('percent') };
}
