// SQL up to the parser's limit must get through every later stage, and SQL past it must be refused.
import { connect } from 'smew';
import { afterAll, expect, test } from 'vitest';
import { parseQuery } from '../../engine/sql/parse.js';

const db = connect();
afterAll(() => db.close());

/** Enough rows for expressions to be compiled. */
const ROWS = 'range(5000) t(i)';

function repeat(count: number, core: string, wrap: (inner: string, level: number) => string) {
  let sql = core;
  for (let level = 0; level < count; level++) sql = wrap(sql, level);
  return sql;
}

const expression = (wrap) => (count) => `SELECT max(${repeat(count, 'i', wrap)}) FROM ${ROWS}`;
const query = (wrap) => (count) => repeat(count, 'SELECT 4999 AS i', wrap);

/** Each gives 4999. */
const SHAPES = {
  sums: expression((inner) => `${inner} + i // 5000`),
  calls: expression((inner) => `abs(${inner})`),
  'chained calls': expression((inner) => `${inner}.abs()`),
  casts: expression((inner, level) => `${inner}::${level % 2 ? 'INTEGER' : 'BIGINT'}`),
  cases: expression((inner, level) => `CASE WHEN i = ${level} THEN 0 ELSE ${inner} END`),
  lambdas: (count) => `SELECT ${repeat(count, '4999', (inner) => `list_transform([1], lambda x: ${inner})[1]`)}`,
  tables: query((inner) => `SELECT max(i) AS i FROM (${inner}) GROUP BY i ORDER BY i LIMIT 2`),
  subqueries: query((inner) => `SELECT (${inner})`),
  'set operations': query((inner, level) => `${inner} UNION ${level % 2 ? 'ALL' : ''} SELECT 1 WHERE false`),
  'common tables': (count) =>
    `${repeat(count, 'WITH c0 AS (SELECT 4999)', (inner, level) => `${inner}, c${level + 1} AS (FROM c${level})`)} FROM c${count}`,
};

function parses(sql: string) {
  try {
    return Boolean(parseQuery(sql));
  } catch {
    return false;
  }
}

test.each(Object.entries(SHAPES))('%s run up to the limit', (_, shape) => {
  let deepest = 0;
  for (let step = 1024; step >= 1; step /= 2) if (parses(shape(deepest + step))) deepest += step;
  expect(deepest).toBeGreaterThan(150);
  expect(db.run(shape(deepest)).toRows()).toEqual([[4999]]);
  expect(() => db.run(shape(deepest + 1))).toThrow('nested more than 1000 levels');
});

test('forms that mention their operand twice do not double at each level', () => {
  expect(db.run(expression((inner, level) => `nullif(${inner}, ${4999 - level})`)(50)).toRows()).toEqual([[4949]]);
  expect(db.run(expression((inner) => `((${inner}) BETWEEN 1 AND 9)::INTEGER`)(50)).toRows()).toEqual([[1]]);
  expect(() => db.run(expression((inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 END`)(50))).toThrow(
    'too many CASE',
  );
});

test('aliases, macros and views cannot expand without bound', () => {
  const doubling = repeat(50, 'SELECT 1 AS a0', (inner, level) => `${inner}, a${level} - a${level} AS a${level + 1}`);
  expect(() => db.run(doubling)).toThrow('more than 10000 times');
  // A view is checked when it is made, so the chain is made short and then lengthened from its far end.
  const links = (name) =>
    repeat(
      101,
      `CREATE VIEW ${name}0 AS SELECT 1`,
      (inner, level) => `${inner}; CREATE VIEW ${name}${level + 1} AS FROM ${name}${level}`,
    );
  db.run(`${links('a')}; ${links('b')}; CREATE OR REPLACE VIEW a0 AS FROM b101`);
  expect(db.run('FROM a90').toRows()).toEqual([[1]]);
  expect(() => db.run('FROM a101')).toThrow('more than 200 levels deep');
  const macros = repeat(
    20,
    'CREATE MACRO m0() AS 1',
    (inner, level) => `${inner}; CREATE MACRO m${level + 1}() AS m${level}() + m${level}()`,
  );
  expect(() => db.run(macros)).toThrow('more than 10000 times');
});

test('a SELECT has a limit on its different windows', () => {
  const windows = repeat(251, 'SELECT 1', (inner, level) => `${inner}, count(*) OVER (ORDER BY i + ${level})`);
  expect(() => db.run(`${windows} FROM ${ROWS}`)).toThrow('at most 250 different windows');
});

test('a list of constants may be longer than any call', () => {
  const numbers = Array.from({ length: 20_001 }, (_, i) => i);
  expect(db.run(`SELECT [${numbers}, 0.5][-2]`).toRows()).toEqual([[20_000]]);
  expect(() => db.run(`SELECT greatest(${numbers})`)).toThrow('at most 20000 arguments');
});
