import type { Expression } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import { parseArray, parseMapLiteral } from './collection.js';
import { parseExpression, parseRestrictedExpression } from './expression.js';
import { acceptIntervalUnit, parseInterval } from './interval.js';
import { parseLabelOrString } from './names.js';
import { Levels } from './nesting.js';
import { call, castTo, string } from './nodes.js';
import type { Parser } from './parser.js';
import { parseParenthesizedQuery } from './query.js';
import { parseColumns } from './star.js';
import { parseTypeName } from './type-name.js';

/** An expression that starts with a keyword. `parse` takes over after the keyword. */
interface KeywordForm {
  readonly parse: (parser: Parser, offset: number) => Expression;
  /** For a keyword that can also be a name: whether the token after it belongs to this form. */
  readonly when?: (next: Token) => boolean;
}

const FORMS: Record<string, KeywordForm> = {
  null: { parse: (_, offset) => ({ kind: 'null', offset }) },
  true: { parse: (_, offset) => ({ kind: 'boolean', value: true, offset }) },
  false: { parse: (_, offset) => ({ kind: 'boolean', value: false, offset }) },
  default: { parse: (_, offset) => ({ kind: 'default', offset }) },
  case: { parse: parseCase },
  cast: { parse: (parser, offset) => parseCast(parser, offset, false) },
  array: { parse: (parser, offset) => parseArray(parser, offset) },
  map: { parse: (parser, offset) => parseMapLiteral(parser, offset), when: (next) => next.key === '{' },
  interval: {
    parse: (parser, offset) => parseInterval(parser, offset),
    when: (next) => next.kind === 'string' || next.kind === 'number' || next.key === '(',
  },
  try_cast: likeCall((parser, offset) => parseCast(parser, offset, true)),
  exists: likeCall((parser, offset) => ({ kind: 'exists', query: parseParenthesizedQuery(parser), offset })),
  columns: likeCall((parser, offset) => parseColumns(parser, offset)),
  coalesce: likeCall((parser, offset) => call('coalesce', parser.parenthesizedList(parseExpression), offset)),
  grouping: likeCall(parseGrouping),
  grouping_id: likeCall(parseGrouping),
  nullif: likeCall(parseNullIf),
  row: special('row', (parser) => (parser.is(')') ? [] : parser.list(parseExpression, ({ key }) => key !== ')'))),
  extract: special('date_part', parseExtractArguments),
  position: special('position', parsePositionArguments),
  substring: special('substring', parseSubstringArguments),
  overlay: special('overlay', parseOverlayArguments),
  trim: likeCall(parseTrim),
};

export function parseKeywordForm(parser: Parser): Expression | undefined {
  const form = parser.choose(FORMS);
  if (!form || (form.when && !form.when(parser.peek()))) return undefined;
  return form.parse(parser, parser.advance().start);
}

function likeCall(parse: KeywordForm['parse']): KeywordForm {
  return { parse, when: (next) => next.key === '(' };
}

function special(name: string, parseArguments: (parser: Parser) => Expression[]): KeywordForm {
  return likeCall((parser, offset) => call(name, parser.parenthesized(parseArguments), offset, 'special'));
}

function parseCase(parser: Parser, offset: number): Expression {
  const subject = parser.is('when') ? undefined : parser.nesting.repeated(() => parseExpression(parser));
  const branches = [];
  do {
    parser.expect('when');
    const test = parseExpression(parser);
    parser.expect('then');
    const when: Expression = subject
      ? { kind: 'comparison', operator: '=', left: subject.node, right: test, offset: test.offset }
      : test;
    branches.push({ when, result: parseExpression(parser) });
  } while (parser.is('when'));
  const otherwise = parser.accept('else') ? parseExpression(parser) : undefined;
  parser.expect('end');
  if (subject) parser.nesting.wrap(Levels.expression);
  subject?.repeat(branches.length);
  return { kind: 'case', branches, otherwise, offset };
}

function parseCast(parser: Parser, offset: number, isTry: boolean): Expression {
  parser.expect('(');
  const operand = parseExpression(parser);
  parser.expect('as');
  const type = parseTypeName(parser);
  parser.expect(')');
  return { kind: 'cast', operand, type, try: isTry, offset };
}

function parseGrouping(parser: Parser, offset: number): Expression {
  return call('grouping', parser.parenthesizedList(parseExpression), offset);
}

function parseNullIf(parser: Parser, offset: number): Expression {
  const args = parser.parenthesizedList(parseExpression);
  if (args.length !== 2) parser.reject(`NULLIF takes two arguments, not ${args.length}`, offset);
  return call('nullif', args, offset);
}

function parseExtractArguments(parser: Parser): Expression[] {
  const offset = parser.offset;
  const part = acceptIntervalUnit(parser)?.singular ?? parseLabelOrString(parser);
  parser.expect('from');
  return [string(part, offset), parseExpression(parser)];
}

function parsePositionArguments(parser: Parser): Expression[] {
  const needle = parseRestrictedExpression(parser);
  parser.expect('in');
  return [parseExpression(parser), needle];
}

function parseSubstringArguments(parser: Parser): Expression[] {
  const offset = parser.offset;
  const text = parseExpression(parser);
  if (parser.accept('from')) {
    const start = parseExpression(parser);
    return parser.accept('for') ? [text, start, parseExpression(parser)] : [text, start];
  }
  if (!parser.accept('for')) return parser.accept(',') ? [text, ...parser.list(parseExpression)] : [text];
  const length = parseExpression(parser);
  if (parser.accept('from')) return [text, parseExpression(parser), length];
  return [text, { kind: 'number', text: '1', offset }, castTo('INTEGER', length, offset)];
}

function parseOverlayArguments(parser: Parser): Expression[] {
  const args = [parseExpression(parser)];
  for (const word of ['placing', 'from']) {
    parser.expect(word);
    args.push(parseExpression(parser));
  }
  return parser.accept('for') ? [...args, parseExpression(parser)] : args;
}

function parseTrim(parser: Parser, offset: number): Expression {
  parser.expect('(');
  const name = parser.acceptChoice({ both: 'trim', leading: 'ltrim', trailing: 'rtrim' }) ?? 'trim';
  const first = parser.is('from') ? [] : parser.list(parseExpression);
  const args = parser.accept('from') ? [...parser.list(parseExpression), ...first] : first;
  parser.expect(')');
  return call(name, args, offset, 'special');
}
