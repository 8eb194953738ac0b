import { afterAll, expect, test } from 'vitest';
import { connect } from 'smew';
import { openOracle } from '../support/oracle.js';

const oracle = await openOracle();
afterAll(() => oracle.close());

const functionsOf = (types) =>
  `SELECT DISTINCT function_name FROM duckdb_functions() WHERE function_type IN ${types} AND function_name NOT LIKE 'icu_collate%'`;

function errorOf(sql) {
  const db = connect();
  try {
    db.run(sql);
    return undefined;
  } catch (error) {
    return error;
  } finally {
    db.close();
  }
}

test.each([
  ['function', functionsOf("('scalar', 'aggregate', 'macro')"), (name) => `DESCRIBE SELECT "${name}"()`],
  ['table function', functionsOf("('table', 'table_macro')"), (name) => `DESCRIBE FROM "${name}"()`],
  ['pragma', functionsOf("('pragma')"), (name) => `PRAGMA "${name}"`],
  ['setting', 'SELECT name FROM duckdb_settings()', (name) => `RESET "${name}"`],
])("no %s of DuckDB's is taken for a misspelling", async (_, listing, use) => {
  const names = (await oracle.query(listing)).rows.flat();
  expect(names.length).toBeGreaterThan(20);
  expect(names.filter((name) => errorOf(use(name))?.kind === 'Catalog')).toEqual([]);
  expect(errorOf(use('no_such_name')).kind).toBe('Catalog');
});

test('what is missing is named', () => {
  expect(errorOf('PRAGMA enable_profiling')).toMatchObject({
    kind: 'NotImplemented',
    message: expect.stringContaining('enable_profiling'),
  });
});
