import type { Expression, GroupingItem, Select } from '../ast/index.js';
import { isWholeStar } from '../ast/index.js';
import { parseExpression, parseExpressionList, parseSelectList } from './expression.js';
import { Levels } from './nesting.js';
import { isRow, rowMembers } from './nodes.js';
import type { Parser } from './parser.js';
import { startsExpression } from './primary.js';
import { parseSample } from './sample.js';
import { parseFromList } from './table.js';
import { WindowScope } from './window-scope.js';
import { parseWindowDefinition } from './window.js';

type Projection = Pick<Select, 'items' | 'distinct' | 'distinctOn'>;

/** A SELECT up to its ORDER BY, with FROM first or second. Its windows stay in scope for that ORDER BY. */
export function parseSelect(parser: Parser): Select {
  const offset = parser.offset;
  parser.windows = new WindowScope();
  let from = parser.accept('from') ? parseFromList(parser) : undefined;
  const projection: Projection = parser.accept('select')
    ? parseProjection(parser)
    : { items: [{ kind: 'star', offset }] };
  if (parser.token.key === 'into') parser.reject('SELECT takes no INTO; write CREATE TABLE name AS SELECT ...');
  if (!from && parser.accept('from')) from = parseFromList(parser);
  const where = parseOptionalWhere(parser);
  const groupBy = parser.acceptPhrase('group', 'by') ? parseGroupBy(parser) : undefined;
  const having = parser.accept('having') ? parseExpression(parser) : undefined;
  if (parser.accept('window')) parser.list(parseWindowDefinition);
  const qualify = parser.accept('qualify') ? parseExpression(parser) : undefined;
  const sample = parser.acceptPair('using', 'sample') ? parseSample(parser) : undefined;
  parser.windows.resolve();
  const { items, distinct, distinctOn } = projection;
  return { kind: 'select', items, distinct, distinctOn, from, where, groupBy, having, qualify, sample, offset };
}

export function parseOptionalWhere(parser: Parser): Expression | undefined {
  return parser.accept('where') ? parseExpression(parser) : undefined;
}

function parseProjection(parser: Parser): Projection {
  const distinct = parser.acceptOneOf('distinct', 'all') === 'distinct';
  const distinctOn = distinct && parser.accept('on') ? parser.parenthesizedList(parseExpression) : undefined;
  return { distinct, distinctOn, items: parseSelectList(parser) };
}

function parseGroupBy(parser: Parser): Select['groupBy'] {
  if (parser.accept('all')) return 'all';
  const items = parser.list(parseGroupingItem, startsExpression);
  const [first] = items;
  return items.length === 1 && first.kind === 'star' && isWholeStar(first) && !first.columns && !first.qualifier
    ? 'all'
    : items;
}

function parseGroupingItem(parser: Parser): GroupingItem {
  if (parser.acceptPair('(', ')')) return { kind: 'groupingSet', expressions: [] };
  for (const kind of ['rollup', 'cube'] as const) {
    if (!parser.acceptPair(kind, '(')) continue;
    const elements = parseExpressionList(parser).map(rowMembers);
    parser.expect(')');
    return { kind, elements };
  }
  if (parser.acceptPair('grouping', 'sets')) {
    const outer = parser.nesting.enter(Levels.join);
    const items = parser.parenthesizedList(parseGroupingItem);
    parser.nesting.leave(Levels.join, outer);
    return { kind: 'groupingSets', items };
  }
  const expression = parseExpression(parser);
  return isRow(expression) ? { kind: 'groupingSet', expressions: flattenRows(expression) } : expression;
}

function flattenRows(expression: Expression): Expression[] {
  return isRow(expression) ? expression.args.flatMap(flattenRows) : [expression];
}
