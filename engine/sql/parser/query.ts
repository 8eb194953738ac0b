import type { CommonTable, Limit, Query, SetOperation, Values, WithClause } from '../ast/index.js';
import { parseExpression, parseSelectItem } from './expression.js';
import { findDuplicate, parseNameOrString, parseOptionalNameList, parseQualifiedName } from './names.js';
import { Levels, MAXIMUM_DEPTH } from './nesting.js';
import { selectAll } from './nodes.js';
import { parseOptionalLimit, parseOptionalOrderBy } from './order.js';
import type { Parser } from './parser.js';
import { parsePivotStatement, parseUnpivotStatement } from './pivot.js';
import { parseSelect } from './select.js';
import { parseShow } from './show.js';
import { WindowScope } from './window-scope.js';

/** The queries that can be operands of a set operation, by their first keyword, which each rule reads itself. */
const OPERANDS: Record<string, (parser: Parser) => Query> = {
  select: (parser) => parseSelect(parser),
  from: (parser) => parseSelect(parser),
  values: parseValues,
  table: parseTableQuery,
  pivot: (parser) => selectAll(parsePivotStatement(parser)),
  pivot_wider: (parser) => selectAll(parsePivotStatement(parser)),
  unpivot: (parser) => selectAll(parseUnpivotStatement(parser)),
  pivot_longer: (parser) => selectAll(parseUnpivotStatement(parser)),
};

const SHOW_WORDS: Record<string, true> = { describe: true, desc: true, show: true, summarize: true };
const AFTER_OPERAND = new Set([')', 'union', 'except', 'intersect', 'order', 'limit', 'offset', 'fetch']);

/** Whether the token `ahead` is a keyword that starts a query. */
export function startsQuery(parser: Parser, ahead = 0): boolean {
  const { key } = parser.peek(ahead);
  if (key === 'values') return parser.peek(ahead + 1).key === '(';
  return key === 'with' || key in OPERANDS || key in SHOW_WORDS;
}

/** Tells `((SELECT 1) UNION ...)` from `((SELECT 1) + 1)` by what follows each inner parenthesis. */
export function startsParenthesizedQuery(parser: Parser): boolean {
  if (parser.token.key !== '(') return false;
  let ahead = 1;
  for (; parser.peek(ahead).key === '(' && ahead <= MAXIMUM_DEPTH; ahead++) {
    if (!AFTER_OPERAND.has(parser.afterParentheses(ahead).key)) return false;
  }
  parser.offer(['select', 'from', 'with'], ahead);
  return startsQuery(parser, ahead);
}

export function parseParenthesizedQuery(parser: Parser): Query {
  return parser.parenthesized(parseQuery);
}

export function parseQuery(parser: Parser): Query {
  const outer = parser.nesting.enter(Levels.query);
  const query = parser.choose(SHOW_WORDS)
    ? selectAll(parseShow(parser))
    : parseQueryAfterWith(parser, parseOptionalWith(parser));
  parser.nesting.leave(Levels.query, outer);
  return query;
}

export function parseQueryAfterWith(parser: Parser, withClause: WithClause | undefined): Query {
  const outerWindows = parser.windows;
  const offset = parser.offset;
  parser.windows = new WindowScope();
  const body = parseSetOperations(parser, 'union');
  const orderBy = parseOptionalOrderBy(parser);
  const limit = parseOptionalLimit(parser);
  if (parser.token.key === 'for') parser.reject('SELECT takes no locking clause; remove FOR UPDATE or FOR SHARE');
  parser.windows.resolve();
  parser.windows = outerWindows;
  if (!withClause && !orderBy && !limit) return body;

  // The clauses after a query in parentheses join those inside.
  const once = <T>(clause: string, inner: T | undefined, outer: T | undefined): T | undefined => {
    if (inner && outer) parser.reject(`a query cannot have two ${clause} clauses; put the inner one in FROM`, offset);
    return inner ?? outer;
  };
  const mergedLimit: Limit | undefined = (body.limit ?? limit) && {
    count: once('LIMIT', body.limit?.count, limit?.count),
    percent: body.limit?.percent ?? limit?.percent,
    skip: once('OFFSET', body.limit?.skip, limit?.skip),
  };
  return {
    ...body,
    with: once('WITH', body.with, withClause),
    orderBy: once('ORDER BY', body.orderBy, orderBy),
    limit: mergedLimit,
  };
}

/** INTERSECT binds more tightly than UNION and EXCEPT. A run of the same operation becomes one node. */
function parseSetOperations(parser: Parser, level: 'union' | 'intersect'): Query {
  const outer = parser.nesting.enter(0);
  let result = level === 'union' ? parseSetOperations(parser, 'intersect') : parseOperand(parser);
  let run: (SetOperation & { operands: Query[] }) | undefined;
  for (;;) {
    const offset = parser.offset;
    const operator = level === 'union' ? parser.acceptOneOf('union', 'except') : parser.acceptOneOf('intersect');
    if (!operator) break;
    const all = parser.acceptOneOf('all', 'distinct') === 'all';
    const byName = operator === 'union' && parser.acceptPhrase('by', 'name');
    const continuesRun = run?.operator === operator && run.all === all && run.byName === byName;
    // EXCEPT and INTERSECT run as a chain of joins, so each operand is a step deeper.
    if (!continuesRun || operator !== 'union') parser.nesting.wrap(Levels.join);
    if (!run || !continuesRun) run = { kind: 'setOperation', operator, all, byName, operands: [result], offset };
    run.operands.push(level === 'union' ? parseSetOperations(parser, 'intersect') : parseOperand(parser));
    result = run;
  }
  parser.nesting.leave(0, outer);
  return result;
}

function parseOperand(parser: Parser): Query {
  if (parser.is('(')) return parseParenthesizedQuery(parser);
  return (parser.choose(OPERANDS) ?? parser.fail('a query'))(parser);
}

function parseTableQuery(parser: Parser): Query {
  parser.expect('table');
  const offset = parser.offset;
  return selectAll({ kind: 'table', name: parseQualifiedName(parser), offset });
}

export function parseValues(parser: Parser): Values {
  const offset = parser.advance().start;
  const rows = parser.list(
    () => parser.parenthesizedList(parseExpression),
    ({ key }) => key === '(',
  );
  const uneven = rows.find((row) => row.length !== rows[0].length);
  if (uneven) {
    const reason = `the rows of VALUES must be equally long, but the first has ${rows[0].length} and this one ${uneven.length}`;
    parser.reject(reason, uneven[0].offset);
  }
  return { kind: 'values', rows, offset };
}

export function parseOptionalWith(parser: Parser): WithClause | undefined {
  const offset = parser.offset;
  if (!parser.accept('with')) return undefined;
  const recursive = parser.peek().key !== 'as' && parser.accept('recursive');
  const tables = parser.list(parseCommonTable);
  const duplicate = findDuplicate(tables.map(({ name }) => name));
  if (duplicate) parser.reject(`WITH defines "${duplicate}" twice`, offset);
  for (const { query } of recursive ? tables : []) {
    if (query.kind !== 'setOperation' || query.operator !== 'union' || !(query.orderBy ?? query.limit)) continue;
    parser.reject(
      'a recursive query cannot have ORDER BY, LIMIT or OFFSET; move it to the query that reads it',
      query.offset,
    );
  }
  return { recursive, tables };
}

function parseCommonTable(parser: Parser): CommonTable {
  const offset = parser.offset;
  // Each table is a step deeper in the plan, and may be built on those before it.
  parser.nesting.wrap(Levels.join);
  const name = parseNameOrString(parser);
  const columnAliases = parseOptionalNameList(parser);
  const usingKey = parser.acceptPhrase('using', 'key') ? parser.parenthesizedList(parseSelectItem) : undefined;
  parser.expect('as');
  const materialized = parser.acceptPhrase('not', 'materialized') ? false : parser.accept('materialized') || undefined;
  return { name, columnAliases, usingKey, materialized, query: parseParenthesizedQuery(parser), offset };
}
