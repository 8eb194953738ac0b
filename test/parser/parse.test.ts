import { describe, expect, test } from 'vitest';
import {
  continuations,
  parseExpression,
  parseExpressionList,
  parseOrderList,
  parseQuery,
  parseStatements,
  tokenize,
} from '../../engine/sql/parse.js';
import { printQuery } from '../../engine/sql/print.js';
import { mapChildren, visit } from '../../engine/sql/walk.js';
import type { ChildMapper } from '../../engine/sql/walk.js';
import { bare, EXPRESSIONS, QUERIES } from './samples.js';

describe('statements', () => {
  test('each has its span and its own parameters', () => {
    const sql = "; SELECT ';', ?, $5, ? /* a /* nested */ ; */;; -- ;\nSELECT $a, $A, $b; PREPARE p AS SELECT ?";
    const found = parseStatements(sql).map(({ start, end, parameters }) => [sql.slice(start, end), parameters]);
    expect(found).toEqual([
      ["SELECT ';', ?, $5, ?", ['1', '5', '6']],
      ['SELECT $a, $A, $b', ['a', 'b']],
      ['PREPARE p AS SELECT ?', []],
    ]);
    expect(parseStatements(' -- nothing')).toEqual([]);
  });

  test('a MERGE clause without a condition is tried last', () => {
    const [{ statement }] = parseStatements(
      'MERGE INTO t USING s ON a WHEN MATCHED THEN UPDATE WHEN MATCHED AND b THEN DELETE',
    );
    expect(statement).toMatchObject({ clauses: [{ action: { kind: 'delete' } }, { action: { kind: 'update' } }] });
  });

  test('ORDER BY sees the named windows of its SELECT', () => {
    const query = parseQuery('SELECT 1 FROM t WINDOW w AS (PARTITION BY a) ORDER BY rank() OVER W');
    expect(printQuery(query)).toBe('SELECT 1 FROM t ORDER BY rank() OVER (PARTITION BY a)');
  });
});

test('fragments parse alone', () => {
  expect(parseExpressionList('a AS x, y: b, c,').map(({ alias }) => alias)).toEqual(['x', 'y', undefined]);
  expect(parseOrderList('a DESC NULLS LAST, b')).toMatchObject([
    { direction: 'desc', nulls: 'last' },
    { direction: undefined },
  ]);
  expect(() => parseExpression('a; DROP TABLE t')).toThrow('at or near ";"');
});

describe('tokens', () => {
  test('escapes spell UTF-8 bytes and code points', () => {
    expect(tokenize(String.raw`E'\xC3\251 \u00e9 \U0001F986 \' '' \\'`)[0].value).toBe("é é 🦆 ' ' \\");
  });

  test('a no-break space separates words', () => {
    expect(tokenize('SELECT\u00a0größe').map(({ value }) => value)).toEqual(['SELECT', 'größe', '']);
  });

  test('tolerant mode covers unfinished text', () => {
    const sql = "select \\ /* c */ 'open";
    const tokens = tokenize(sql, { tolerant: true, comments: true });
    expect(tokens.map(({ kind, start, end, problem }) => [kind, sql.slice(start, end), Boolean(problem)])).toEqual([
      ['keyword', 'select', false],
      ['invalid', '\\', true],
      ['comment', '/* c */', false],
      ['string', "'open", true],
      ['end', '', false],
    ]);
  });
});

describe('continuations', () => {
  test.each([
    ['SELECT * FROM t LEFT ', ['JOIN', 'OUTER']],
    ['nonsense; FROM t GROUP ', ['BY']],
    ["SELECT 'open ", []],
    ['SELECT ) ', []],
  ])('after "%s" come exactly %j', (sql, keywords) => {
    expect(continuations(sql).keywords).toEqual(keywords);
  });

  test.each([
    ['', 'SELECT', undefined],
    ['SELECT a ', 'FROM', undefined],
    ['SELECT a, ', 'CASE', 'expression'],
    ['SELECT a::', 'INTEGER', 'type'],
    ['FROM t, ', 'LATERAL', 'table'],
    ['FROM (', 'SELECT', 'table'],
  ])('after "%s" comes %s', (sql, keyword, due) => {
    expect(continuations(sql)).toEqual({ keywords: expect.arrayContaining([keyword]), due });
  });
});

describe('walking', () => {
  const queries = [...EXPRESSIONS.map((sql) => `SELECT ${sql}`), ...QUERIES].map(parseQuery);

  test('mapChildren reaches every column and changes nothing else', () => {
    const mapper: ChildMapper = {
      expression: (node) => (node.kind === 'column' ? { ...node, path: ['renamed'] } : mapChildren(node, mapper)),
      query: (node) => mapChildren(node, mapper),
      table: (node) => mapChildren(node, mapper),
    };
    for (const query of queries) {
      const rename = (_: string, node: { kind?: string }) =>
        node?.kind === 'column' ? { ...node, path: ['renamed'] } : node;
      expect(bare(mapChildren(query, mapper))).toEqual(bare(JSON.parse(JSON.stringify(query), rename)));
    }
  });

  test('visit skips the children of a node that it is refused', () => {
    const seen: string[] = [];
    visit(parseQuery('SELECT a + (SELECT b FROM u) FROM t WHERE c'), {
      expression: (node) => {
        if (node.kind === 'column') seen.push(node.path[0]);
        return node.kind !== 'subquery';
      },
      table: (node) => void seen.push(node.kind),
    });
    expect(seen).toEqual(['a', 'table', 'c']);
  });
});
