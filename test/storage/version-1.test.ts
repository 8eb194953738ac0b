import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect } from 'smew';
import { errorOf, runIn, scratchFolder } from './support.js';

const fixtures = join(import.meta.dirname, 'fixtures');

function copyOf(name: string) {
  const folder = scratchFolder();
  cpSync(fixtures, folder, { recursive: true });
  return join(folder, name);
}

const QUERIES = [
  ...['types', 'logged_types', 'forms', 'no_rows', 'parents', 'children', 'side.summary', 'logged_view'].flatMap(
    (name) => [`FROM ${name}`, `DESCRIBE ${name}`],
  ),
  'SELECT count(*), sum(range) FROM two_groups WHERE range > 65000',
  "SELECT count(*) FROM types WHERE a_collated = 'abc'",
  "SELECT twice(2), twice('a'), twice(1, 2), twice(1, 2, factor := 0), 'glad'::mood, (1, 2)::side.point",
  'FROM side.heavier(65)',
  ...['tables', 'views', 'indexes', 'sequences'].map(
    (kind) => `SELECT sql, comment FROM duckdb_${kind}() ORDER BY ALL`,
  ),
  'SELECT column_name, comment FROM duckdb_columns() WHERE comment IS NOT NULL',
  'SELECT count(*) FROM duckdb_dependencies()',
];

test('the file of version 1 holds what its script makes today, before and after this release rewrites it', () => {
  const fresh = connect();
  fresh.run(readFileSync(join(fixtures, 'version-1.sql'), 'utf8'));
  const path = copyOf('version-1.smew');
  for (const readOnly of [true, false, true]) {
    const db = connect(path, { readOnly });
    for (const sql of QUERIES) expect(db.run(sql).toTextRows(), sql).toEqual(fresh.run(sql).toTextRows());
    db.close();
  }
  fresh.close();
});

test('its sequences go on, and its constraints and dependencies hold', () => {
  const db = connect(copyOf('version-1.smew'));
  expect(db.run("INSERT INTO parents(name, kg) VALUES ('Di', 2) RETURNING *").toRows()).toEqual([[25, 'Di', 2, 2000]]);
  for (const [sql, message] of [
    ["INSERT INTO parents VALUES (10, 'Ed', 1)", 'the primary key'],
    ["INSERT INTO parents(name) VALUES ('ANN')", 'a unique constraint'],
    ['INSERT INTO parents(name) VALUES (NULL)', 'NOT NULL'],
    ['UPDATE parents SET kg = 100', 'CHECK'],
    ['DELETE FROM parents', 'foreign key'],
    ['DROP SEQUENCE ids', 'depends on it'],
    ["DROP TABLE no_rows; SELECT nextval('owned')", 'owned does not exist'],
  ]) {
    expect(errorOf(() => db.run(sql)).message).toContain(message);
  }
  db.close();
});

test.each(['gcm', 'ctr'])('the %s file of version 1 opens', (cipher) => {
  expect(runIn(copyOf(`version-1-${cipher}.smew`), 'FROM t', { encryptionKey: 'clé' })).toEqual([
    ['stored'],
    ['logged'],
  ]);
});
