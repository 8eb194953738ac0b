import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { KEYWORDS, parseExpression, parseQuery, parseStatements } from '../../engine/sql/parse.js';
import { defaultColumnName, printExpression, printQuery, printStatement } from '../../engine/sql/print.js';
import { openOracle } from '../support/oracle.js';
import { bare, COLUMNS, EXPRESSIONS, QUERIES, STATEMENTS } from './samples.js';

const oracle = await openOracle();
const duckdb = oracle.connection;
await duckdb.run(`CREATE TABLE t (${COLUMNS})`);
afterAll(() => oracle.close());

/** DuckDB's own syntax tree for a query, or nothing when it does not parse. */
async function duckdbTree(sql: string) {
  const [[json]] = (await duckdb.runAndReadAll('SELECT json_serialize_sql($1::VARCHAR)', [sql])).getRows();
  const tree = JSON.parse(String(json), (key, value) => (key === 'query_location' ? undefined : value));
  return tree.error ? undefined : tree.statements;
}

test('the keywords and their classes are those of DuckDB', async () => {
  const rows = (await duckdb.runAndReadAll('FROM duckdb_keywords()')).getRows();
  const ours = Object.fromEntries([...KEYWORDS.values()].map(({ word, category }) => [word, category]));
  expect(ours).toEqual(Object.fromEntries(rows));
});

test.each(EXPRESSIONS)('the column %s has the name that DuckDB gives it', async (sql) => {
  const [name] = (await duckdb.run(`SELECT ${sql} FROM t`)).columnNames();
  expect(defaultColumnName(parseExpression(sql))).toBe(name);
});

describe('DuckDB reads what we print', () => {
  test.each(QUERIES)('as the same query: %s', async (sql) => {
    const original = await duckdbTree(sql);
    expect(original).toBeDefined();
    expect(await duckdbTree(printQuery(parseQuery(sql), { multiline: true }))).toEqual(original);
  });

  test.each(STATEMENTS.filter((sql) => !sql.startsWith('PRAGMA')))('as valid SQL: %s', async (sql) => {
    const printed = printStatement(parseStatements(sql)[0].statement);
    expect((await duckdb.extractStatements(printed)).count).toBeGreaterThan(0);
  });
});

test('random chains of operators group as they do in DuckDB, and print to the same tree', async () => {
  const operand = fc.constantFrom(
    'a',
    '1',
    '-b',
    '- 2',
    'NOT c',
    '~ d',
    'e::INT',
    'f[1]',
    'g IS NULL',
    'h IN (1)',
    'i COLLATE nocase',
  );
  const operator = fc.constantFrom(
    ...['+', '-', '*', '//', '%', '^', '||', '&', '=', '<', '->', '->>', 'AND', 'OR', 'LIKE', 'NOT ILIKE'],
    ...['IS DISTINCT FROM', 'AT TIME ZONE', 'BETWEEN 0 AND'],
  );
  const chain = fc.tuple(operand, fc.array(fc.tuple(operator, operand), { minLength: 1, maxLength: 4 }));
  let compared = 0;
  for (const parts of fc.sample(chain, { seed: 1, numRuns: 600 })) {
    const sql = parts.flat(2).join(' ');
    const original = await duckdbTree(`SELECT ${sql}`);
    if (!original) continue;
    compared++;
    const tree = parseExpression(sql);
    const printed = printExpression(tree);
    expect(await duckdbTree(`SELECT ${printed}`), sql).toEqual(original);
    expect(bare(parseExpression(printed)), sql).toEqual(bare(tree));
  }
  expect(compared).toBeGreaterThan(400);
});
