import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SmewError } from '../../engine/errors/error.js';
import { continuations, MAXIMUM_DEPTH, parseQuery, parseStatements, tokenize } from '../../engine/sql/parse.js';
import { printQuery } from '../../engine/sql/print.js';
import { visit } from '../../engine/sql/walk.js';
import { EXPRESSIONS, QUERIES, STATEMENTS } from './samples.js';

function failure(sql: string): SmewError | undefined {
  try {
    parseStatements(sql);
    return undefined;
  } catch (error) {
    if (error instanceof SmewError) return error;
    throw error;
  }
}

// `»` marks where the error must point.
test.each([
  ['»SELCT 1', 'Did you mean SELECT'],
  ['SELECT a FORM »t', 'Did you mean FROM instead of "FORM"'],
  ['FROM t WHER »a > 1', 'Did you mean WHERE'],
  ['FROM t GROUP »a', 'expected BY'],
  ['SELECT (1»', 'at end of input: expected ",", ")" or an operator'],
  ['SELECT 1 +»', 'expected an expression'],
  ['SELECT 1 »year', 'write "year" in double quotes'],
  ['SELECT »order FROM t', 'ORDER is a keyword'],
  ['SELECT »`a`', 'double quotes'],
  ["SELECT »'abc", 'unterminated string'],
  ['SELECT 1 »/* a /* b */', 'unterminated comment'],
  ['SELECT »""', 'cannot be empty'],
  [String.raw`SELECT »E'\xFF'`, 'valid Unicode'],
  ['SELECT 1 < 2 »< 3', 'join two tests with AND'],
  ['SELECT $a, »?', 'cannot mix'],
  ['VALUES (1), (»1, 2)', 'equally long'],
  ['»WITH a AS (FROM t), A AS (FROM t) FROM a', 'defines "A" twice'],
  ['SELECT »* EXCLUDE (a) RENAME (t.a AS b) FROM t', 'in both EXCLUDE and RENAME'],
  ['SELECT rank() OVER »wn FROM t WINDOW win AS ()', 'Did you mean "win"'],
  ['SELECT 1 FROM t WINDOW »w AS (ORDER BY rank() OVER w)', 'cannot use a window function'],
  ['SELECT sum(a) OVER (»ROWS 1 FOLLOWING)', 'cannot end before it starts'],
  ['»(SELECT 1 LIMIT 1) LIMIT 2', 'two LIMIT clauses'],
  ['PIVOT t ON »1', 'cannot pivot on a constant'],
  ['UPDATE t SET »(a, b) = (1, 2, 3)', 'one value for each column'],
  ['CREATE TABLE t (a INT PRIMARY KEY, »PRIMARY KEY (a))', 'only one primary key'],
  ['CREATE MACRO m(a := 1, »b) AS a', 'needs a default'],
  ['CREATE SEQUENCE s CYCLE »NO CYCLE', 'CYCLE is given twice'],
])('%s is refused', (marked, reason) => {
  const error = failure(marked.replace('»', ''));
  expect(error).toMatchObject({ kind: 'Parser', offset: marked.indexOf('»'), reason: expect.stringContaining(reason) });
});

test.each([
  'CREATE SECRET (TYPE http)',
  'CREATE TABLE t (a INT) PARTITIONED BY (a)',
  'CREATE INDEX i ON t (a) WHERE a > 0',
  'VACUUM FULL',
])('%s is not accepted and ignored', (sql) => {
  expect(failure(sql)?.kind).toBe('NotImplemented');
});

test('damaged SQL parses or gives a clear error with a place', () => {
  const source = fc.constantFrom(...EXPRESSIONS.map((sql) => `SELECT ${sql}`), ...QUERIES, ...STATEMENTS);
  const property = fc.property(source, fc.nat(), fc.nat(), (sql, first, second) => {
    const tokens = tokenize(sql);
    const head = sql.slice(0, tokens[first % tokens.length].start);
    const damaged = `${head} ${sql.slice(tokens[second % tokens.length].start)}`;
    const error = failure(damaged);
    if (error) expect(error.kind).toMatch(/^(Parser|NotImplemented)$/);
    if (error) expect(error.offset).toBeLessThanOrEqual(damaged.length);
    expect(() => continuations(head)).not.toThrow();
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

describe('nesting', () => {
  const nest = (head: string, open: string, core: string, close: string) => (count: number) =>
    head + open.repeat(count) + core + close.repeat(count);
  const shapes = {
    parentheses: nest('SELECT ', '(', '1', ')'),
    calls: nest('SELECT ', 'f(', '1', ')'),
    structs: nest('SELECT ', '{a: ', '1', '}'),
    stars: nest('SELECT ', '* REPLACE (', '1', ' AS a)'),
    windows: nest('SELECT ', 'f() OVER (ORDER BY ', '1', ')'),
    negations: nest('SELECT ', 'NOT ', 'a', ''),
    sums: nest('SELECT ', '', '1', ' + 1'),
    'IN lists': nest('SELECT ', '1 IN (', '1', ')'),
    subscripts: nest('SELECT ', '', 'a', '[1]'),
    'sums within sums': nest('SELECT ', '(', '1', ' + 1 + 1 + 1)'),
    types: nest('SELECT 1::', 'STRUCT(a ', 'INT', ')'),
    subqueries: nest('SELECT ', '(SELECT ', '1', ')'),
    tables: nest('FROM ', '(FROM ', 't', ')'),
    joins: nest('FROM ', '', 't', ', t'),
    'common tables': nest('', 'WITH a AS (', 'SELECT 1', ') FROM a'),
    'mixed set operations': nest('', '', 'SELECT 1', ' UNION SELECT 1 EXCEPT SELECT 1'),
  };

  test.each(Object.entries(shapes))('%s are refused past the limit, and fit the stack up to it', (_, shape) => {
    expect(failure(shape(20_000))?.reason).toContain(`more than ${MAXIMUM_DEPTH} levels`);
    let deepest = 0;
    for (let step = 1024; step >= 1; step /= 2) if (!failure(shape(deepest + step))) deepest += step;
    expect(deepest).toBeGreaterThan(150);
    expect(deepest).toBeLessThan(MAXIMUM_DEPTH);
    const query = parseQuery(shape(deepest));
    let nodes = 0;
    visit(query, { expression: () => void nodes++ });
    expect(nodes).toBeGreaterThan(0);
    expect(printQuery(query)).toMatch(/SELECT/);
    expect(printQuery(query, { canonical: true })).toMatch(/SELECT/);
  });

  test('long lists and chains of AND, OR and UNION stay flat', () => {
    const many = (item: string, separator: string) => Array(20_000).fill(item).join(separator);
    expect(parseQuery(`SELECT ${many('a = 1 AND b', ' OR ')}`)).toHaveProperty('items.0.operands.length', 20_000);
    expect(parseQuery(`SELECT a IN (${many('1', ',')})`)).toHaveProperty('items.0.list.length', 20_000);
    expect(parseQuery(many('SELECT 1', ' UNION ALL '))).toHaveProperty('operands.length', 20_000);
  });

  test('the limit can be lowered', () => {
    expect(() => parseStatements(shapes.sums(20), { maximumDepth: 20 })).toThrow('more than 20 levels');
  });
});
