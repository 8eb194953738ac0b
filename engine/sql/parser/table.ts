import { SmewError } from '../../errors/error.js';
import type { Join, JoinType, TableExpression, TableFunction, TableNode } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import { parseArguments } from './call.js';
import { parseExpression } from './expression.js';
import {
  isFunctionName,
  isName,
  isNameOrString,
  parseName,
  parseNameList,
  parseNameOrString,
  parseOptionalNameList,
  parseQualifiedName,
} from './names.js';
import { Levels } from './nesting.js';
import { selectAll } from './nodes.js';
import type { Parser } from './parser.js';
import { parsePivotClause, parseUnpivotClause } from './pivot.js';
import { parseParenthesizedQuery, parseValues, startsParenthesizedQuery } from './query.js';
import { parseSample } from './sample.js';

type Alias = Pick<TableNode, 'alias' | 'columnAliases'>;

/** Tables separated by commas. */
export function parseFromList(parser: Parser): TableExpression {
  const outer = parser.nesting.enter(0);
  let left = parseTableExpression(parser);
  while (parser.acceptSeparator(startsTable)) {
    const offset = parser.offset;
    parser.nesting.wrap(Levels.join);
    left = { kind: 'join', type: 'cross', left, right: parseTableExpression(parser), offset };
  }
  parser.nesting.leave(0, outer);
  return left;
}

function startsTable(token: Token): boolean {
  return isNameOrString(token) || isFunctionName(token) || ['(', 'lateral', 'only'].includes(token.key);
}

/** A table with the joins and pivots that follow it. */
export function parseTableExpression(parser: Parser): TableExpression {
  const outer = parser.nesting.enter(Levels.join);
  let table = parseTablePrimary(parser);
  for (;;) {
    const offset = parser.offset;
    const head = parseJoinHead(parser);
    const reshape = head ? undefined : parser.acceptOneOf('pivot', 'unpivot');
    if (!head && !reshape) break;
    parser.nesting.wrap(head ? Levels.join : Levels.query);
    if (head) {
      table = parseJoin(parser, table, head, offset);
    } else {
      const reshaped =
        reshape === 'pivot' ? parsePivotClause(parser, table, offset) : parseUnpivotClause(parser, table, offset);
      table = { ...reshaped, ...parseAlias(parser) };
    }
  }
  parser.nesting.leave(Levels.join, outer);
  return table;
}

type JoinHead = Pick<Join, 'type' | 'natural' | 'asof'>;

const JOIN_TYPES: Record<string, JoinType> = {
  inner: 'inner',
  left: 'left',
  right: 'right',
  full: 'full',
  semi: 'semi',
  anti: 'anti',
};

/** The words up to and including JOIN. */
function parseJoinHead(parser: Parser): JoinHead | undefined {
  if (parser.acceptPhrase('cross', 'join')) return { type: 'cross' };
  if (parser.acceptPhrase('positional', 'join')) return { type: 'positional' };
  const natural = parser.accept('natural');
  const asof = !natural && parser.accept('asof');
  const type = parser.acceptChoice(JOIN_TYPES);
  if (type === 'left' || type === 'right' || type === 'full') parser.accept('outer');
  if (!natural && !asof && !type && !parser.is('join')) return undefined;
  parser.expect('join');
  return { type: type ?? 'inner', natural, asof };
}

function parseJoin(parser: Parser, left: TableExpression, head: JoinHead, offset: number): Join {
  if (head.natural || head.type === 'cross' || head.type === 'positional') {
    return { kind: 'join', ...head, left, right: parseTablePrimary(parser), offset };
  }
  const right = parseTableExpression(parser);
  return { kind: 'join', ...head, left, right, ...parseJoinCondition(parser), offset };
}

export function parseJoinCondition(parser: Parser): Pick<Join, 'on' | 'using'> {
  return parser.expectOneOf('using', 'on') === 'on'
    ? { on: parseExpression(parser) }
    : { using: parseNameList(parser) };
}

function parseTablePrimary(parser: Parser): TableExpression {
  const prefix = parser.peek().key === ':' && isNameOrString(parser.token) ? parseNameOrString(parser) : undefined;
  if (prefix) parser.advance();
  const source = parseSource(parser);
  const alias = prefix ? { alias: prefix } : parseAlias(parser);
  if (parser.token.key === 'at') {
    const reason = 'Tables keep no earlier versions, so they cannot be read AT one';
    throw new SmewError('Binder', reason, { offset: parser.offset });
  }
  const sample = parser.accept('tablesample') ? parseSample(parser) : undefined;
  if (!alias && !sample) return source;
  if (source.kind !== 'join' && !source.alias) return { ...source, ...alias, sample };
  return { kind: 'subquery', query: selectAll(source), ...alias, sample, offset: source.offset };
}

function parseSource(parser: Parser): TableExpression {
  parser.accept('lateral');
  const offset = parser.offset;
  if (startsParenthesizedQuery(parser)) return { kind: 'subquery', query: parseParenthesizedQuery(parser), offset };
  if (parser.is('(')) return parser.parenthesized(parseTableExpression);
  if (parser.is('values') && parser.peek().key === '(') return { kind: 'subquery', query: parseValues(parser), offset };
  if (parser.token.key === 'only') parser.advance();
  if (parser.peek().key === '(' && isFunctionName(parser.token)) return parseTableFunction(parser);
  if (!isNameOrString(parser.token)) parser.fail(parser.token.kind === 'keyword' ? 'a name' : 'a table');
  const name = parseQualifiedName(parser);
  return parser.token.key === '(' ? parseTableFunction(parser, name, offset) : { kind: 'table', name, offset };
}

/** A table function's call, from its name on, or from its parenthesis when `name` has been read. */
export function parseTableFunction(parser: Parser, name?: readonly string[], offset = parser.offset): TableFunction {
  name ??=
    isName(parser.token) || !isFunctionName(parser.token) ? parseQualifiedName(parser) : [parser.advance().value];
  const args = parseArguments(parser);
  return { kind: 'tableFunction', name, args, withOrdinality: parser.acceptPair('with', 'ordinality'), offset };
}

function parseAlias(parser: Parser): Alias | undefined {
  const hasKeyword = parser.accept('as');
  if (!hasKeyword && !isName(parser.token)) return undefined;
  const alias = hasKeyword ? parseNameOrString(parser) : parseName(parser);
  return { alias, columnAliases: parseOptionalNameList(parser) };
}
