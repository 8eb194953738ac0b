import type { Expression, Pivot, PivotColumn, PivotEntry, TableExpression, Unpivot } from '../ast/index.js';
import { someExpression } from '../walk.js';
import { parseRestrictedExpression, parseSelectList } from './expression.js';
import { parseLooseNameList, parseNameOrString, parseOptionalNameList } from './names.js';
import { rowMembers } from './nodes.js';
import type { Parser } from './parser.js';
import { startsExpression } from './primary.js';
import { parseParenthesizedQuery, startsParenthesizedQuery } from './query.js';
import { parseTableExpression } from './table.js';

/** `PIVOT source [ON ...] [USING ...] [GROUP BY ...]` */
export function parsePivotStatement(parser: Parser): Pivot {
  const offset = parser.advance().start;
  const source = parseTableExpression(parser);
  const on = parser.accept('on') ? parser.list(parsePivotColumn, startsExpression) : [];
  const aggregates = parser.accept('using') ? parseSelectList(parser) : [];
  const groupBy = parseGroupBy(parser);
  if (on.length === 0 && aggregates.length === 0 && !groupBy) parser.fail();
  return { kind: 'pivot', source, on, aggregates, groupBy, offset };
}

/** `(aggregates FOR column IN (...) ... [GROUP BY ...])`, after `source PIVOT`. */
export function parsePivotClause(parser: Parser, source: TableExpression, offset: number): Pivot {
  parser.expect('(');
  const aggregates = parseSelectList(parser);
  parser.expect('for');
  const on = [];
  do {
    const column = parsePivotColumn(parser);
    if (!column.entries && !column.enumName && !column.query) parser.fail();
    on.push(column);
  } while (startsExpression(parser.token));
  const groupBy = parseGroupBy(parser);
  parser.expect(')');
  return { kind: 'pivot', source, on, aggregates, groupBy, offset };
}

function parseGroupBy(parser: Parser): string[] | undefined {
  return parser.acceptPhrase('group', 'by') ? parseLooseNameList(parser) : undefined;
}

function parsePivotColumn(parser: Parser): PivotColumn {
  const expressions = rowMembers(parseRestrictedExpression(parser));
  for (const expression of expressions) checkPivotExpression(parser, expression);
  if (!parser.accept('in')) return { expressions };
  if (startsParenthesizedQuery(parser)) return { expressions, query: parseParenthesizedQuery(parser) };
  if (parser.is('(')) return { expressions, entries: parser.parenthesized(parseEntries) };
  return { expressions, enumName: parseNameOrString(parser) };
}

function checkPivotExpression(parser: Parser, expression: Expression): void {
  if (someExpression(expression, (node) => 'query' in node))
    parser.reject('cannot pivot on a subquery', expression.offset);
  if (someExpression(expression, ({ kind }) => kind === 'column' || kind === 'positional' || kind === 'star')) return;
  parser.reject('cannot pivot on a constant; name a column', expression.offset);
}

function parseEntries(parser: Parser): PivotEntry[] {
  return parseSelectList(parser).map(({ alias, ...value }) => ({ values: rowMembers(value), alias }));
}

/** `UNPIVOT source ON ... [INTO NAME name VALUE value]` */
export function parseUnpivotStatement(parser: Parser): Unpivot {
  const offset = parser.advance().start;
  const source = parseTableExpression(parser);
  parser.expect('on');
  const entries = parseEntries(parser);
  if (!parser.acceptPhrase('into', 'name')) {
    return { kind: 'unpivot', source, entries, nameColumn: 'name', valueColumns: ['value'], offset };
  }
  const nameColumn = parseNameOrString(parser);
  parser.expectOneOf('value', 'values');
  return { kind: 'unpivot', source, entries, nameColumn, valueColumns: parseLooseNameList(parser), offset };
}

/** `[INCLUDE NULLS] (value FOR name IN (...))`, after `source UNPIVOT`. */
export function parseUnpivotClause(parser: Parser, source: TableExpression, offset: number): Unpivot {
  const includeNulls = parser.acceptPhrase('include', 'nulls');
  if (!includeNulls) parser.acceptPhrase('exclude', 'nulls');
  parser.expect('(');
  const valueColumns = parseHeader(parser);
  parser.expect('for');
  const namesOffset = parser.offset;
  const names = parseHeader(parser);
  if (names.length > 1) parser.reject('UNPIVOT takes one name column after FOR', namesOffset);
  parser.expect('in');
  const entries = parser.parenthesized(parseEntries);
  parser.expect(')');
  return { kind: 'unpivot', source, entries, nameColumn: names[0], valueColumns, includeNulls, offset };
}

function parseHeader(parser: Parser): string[] {
  return parseOptionalNameList(parser) ?? [parseNameOrString(parser)];
}
