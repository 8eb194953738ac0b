import type { Expression } from '../ast/index.js';
import { parseExpression, parseLambdaHead } from './expression.js';
import { parseLabelOrString } from './names.js';
import { Levels } from './nesting.js';
import { call, column, string } from './nodes.js';
import type { Parser } from './parser.js';
import { parseParenthesizedQuery } from './query.js';

/** `[a, b]` or a comprehension. */
export function parseListLiteral(parser: Parser): Expression {
  const offset = parser.advance().start;
  if (parser.accept(']')) return call('list_value', [], offset, 'special');
  const elements = [parseExpression(parser)];
  if (parser.accept('for')) return parseComprehension(parser, elements[0], offset);
  while (parser.accept(',') && !parser.is(']')) elements.push(parseExpression(parser));
  parser.expect(']');
  return call('list_value', elements, offset, 'special');
}

/** With a condition, results are paired with it and then filtered, so that an index counts the original list. */
function parseComprehension(parser: Parser, result: Expression, offset: number): Expression {
  const head = parseLambdaHead(parser);
  parser.expect('in');
  const list = parseExpression(parser);
  const condition = parser.accept('if') ? parseExpression(parser) : undefined;
  parser.expect(']');
  parser.nesting.wrap(condition ? Levels.query : Levels.expression);

  const apply = (name: string, input: Expression, parameters: Expression, body: Expression): Expression =>
    call(name, [input, { kind: 'lambda', head: parameters, body, keyword: true, offset }], offset, 'special');
  if (!condition) return apply('list_apply', list, head, result);

  const fields = [
    { ...condition, alias: 'filter' },
    { ...result, alias: 'result' },
  ];
  const pair = column('elem', offset);
  const field = (name: string): Expression => call('struct_extract', [pair, string(name, offset)], offset, 'special');
  const pairs = apply('list_apply', list, head, call('struct_pack', fields, offset, 'special'));
  return apply('list_apply', apply('list_filter', pairs, pair, field('filter')), pair, field('result'));
}

/** `ARRAY[a, b]` or `ARRAY(query)`, after the keyword. */
export function parseArray(parser: Parser, offset: number): Expression {
  if (parser.is('(')) return { kind: 'subquery', query: parseParenthesizedQuery(parser), array: true, offset };
  parser.expect('[');
  return call('list_value', parser.accept(']') ? [] : parser.listUntil(']', parseExpression), offset, 'array');
}

export function parseStructLiteral(parser: Parser): Expression {
  const offset = parser.advance().start;
  return call('struct_pack', parser.listUntil('}', parseStructField), offset, 'special');
}

function parseStructField(parser: Parser): Expression {
  const alias = parseLabelOrString(parser);
  parser.expect(':');
  return { ...parseExpression(parser), alias };
}

/** `MAP {key: value}`, after the keyword. */
export function parseMapLiteral(parser: Parser, offset: number): Expression {
  parser.expect('{');
  const entries = parser.accept('}') ? [] : parser.listUntil('}', parseMapEntry);
  parser.nesting.wrap(Levels.expression);
  const lists = [entries.map(([key]) => key), entries.map(([, value]) => value)];
  const args = lists.map((list) => call('list_value', list, offset, 'special'));
  return call('map', args, offset, 'special');
}

function parseMapEntry(parser: Parser): [Expression, Expression] {
  const key = parseExpression(parser);
  parser.expect(':');
  return [key, parseExpression(parser)];
}
