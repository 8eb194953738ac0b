import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { openOracle } from '../support/oracle.js';
import { errorOf, scratchFolder } from './support.js';

const DATABASE = `
  CREATE SCHEMA side;
  CREATE TYPE mood AS ENUM ('sad', 'so so');
  CREATE SEQUENCE ids START 10 INCREMENT BY 5;
  CREATE TABLE parents(id INT PRIMARY KEY DEFAULT nextval('ids'), name TEXT NOT NULL UNIQUE, kg DOUBLE CHECK (kg < 100), grams AS (kg * 1000), m mood);
  CREATE TABLE children(parent INT REFERENCES parents(id), "odd ""name""" TEXT COLLATE nocase DEFAULT 'none');
  CREATE UNIQUE INDEX one_child ON children(parent);
  CREATE TABLE side."Values"(
    b BOOLEAN, big BIGINT, u UBIGINT, d DECIMAL(30, 5), f FLOAT, day DATE, t TIME, ts TIMESTAMP, tz TIMESTAMPTZ, span INTERVAL,
    s TEXT, bytes BLOB, id UUID, j JSON, xs TEXT[], pair INT[2], st STRUCT(a INT, "b c" TEXT), kv MAP(TEXT, INT));
  CREATE TABLE side.no_rows(a INT);
  CREATE MACRO twice(x INTEGER) AS x * 2, (x VARCHAR) AS x || x, (x, y, factor := 3) AS (x + y) * factor;
  CREATE MACRO heavier(least_kg) AS TABLE SELECT name FROM parents WHERE kg > least_kg;
  CREATE VIEW summary(who, score) AS SELECT name, twice(id) FROM parents;
  CREATE VIEW above AS SELECT max(score) AS top FROM summary;
  INSERT INTO parents(name, kg, m) VALUES ('Ann', 60.25, 'so so'), ('', NULL, NULL);
  INSERT INTO children VALUES (10, 'ABC'), (NULL, NULL);
  INSERT INTO side."Values" VALUES (
    true, -9223372036854775808, 18446744073709551615, 1234567890123456789012345.12345, 0.1, '2024-02-29', '01:02:03.456789', '1969-12-31 23:59:59.5',
    '2024-01-01 00:00:00+05', '1 year 2 days 3 seconds', e'a,"b"\\nc é😀', '\\x00\\xFF', 'ffffffff-0123-4567-89ab-cdef01234567', '{"a": [1]}',
    ['', NULL, 'NULL', 'a, ''b'''], [1, NULL], {a: 1, "b c": '}'}, MAP {'k=': 1, '': NULL});
  INSERT INTO side."Values" DEFAULT VALUES`;

const QUERIES = [
  ...['parents', 'children', 'side."Values"', 'side.no_rows', 'summary', 'above', 'heavier(1)'].map(
    (name) => `FROM ${name} ORDER BY 1`,
  ),
  "SELECT twice(2), twice('a'), twice(1, 2), nextval('ids'), enum_range(NULL::mood)",
  `SELECT count(*) FROM children WHERE "odd ""name""" = 'abc'`,
  'SELECT schema_name, table_name, column_name, data_type, is_nullable FROM duckdb_columns() WHERE NOT internal ORDER BY ALL',
];

const VIOLATIONS = [
  "INSERT INTO parents(id, name) VALUES (10, 'Bob')",
  "INSERT INTO parents(id, name) VALUES (1, 'Ann')",
  "INSERT INTO parents(id, name, kg) VALUES (1, 'Bob', 100)",
  'INSERT INTO children(parent) VALUES (1)',
  'INSERT INTO children(parent) VALUES (10)',
];

describe.each(['', '(FORMAT parquet)', "(FORMAT csv, DELIMITER '|', HEADER false, COMPRESSION gzip)"])(
  'EXPORT DATABASE %s',
  (options) => {
    test.each(['to DuckDB', 'from DuckDB'])('%s, into a folder that then moves', async (direction) => {
      const [written, moved] = ['written', 'moved'].map((name) => join(scratchFolder(), name));
      const [db, oracle] = [connect(), await openOracle()];
      db.run("SET TimeZone = 'UTC'");
      const [source, target] = direction === 'to DuckDB' ? [db, oracle] : [oracle, db];
      await source.run(`${DATABASE}; EXPORT DATABASE '${written}' ${options}`);
      renameSync(written, moved);
      await target.run(`IMPORT DATABASE '${moved}'`);
      for (const sql of QUERIES) expect(db.run(sql).toTextRows(), sql).toEqual((await oracle.query(sql)).rows);
      for (const sql of VIOLATIONS) await expect(async () => target.run(sql)).rejects.toThrow('Constraint Error');
      db.close();
      oracle.close();
    });
  },
);

test('an import that fails changes nothing', () => {
  const folder = scratchFolder();
  const db = connect();
  db.run(`CREATE TABLE a AS SELECT 1; CREATE TABLE b AS SELECT 2; EXPORT DATABASE '${folder}'; DROP TABLE a`);
  expect(errorOf(() => db.run(`IMPORT DATABASE '${folder}'`)).message).toContain('"b" already exists');
  expect(db.run('SHOW TABLES').toRows()).toEqual([['b']]);
  db.close();
});
