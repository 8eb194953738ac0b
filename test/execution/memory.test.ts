// Queries under a memory limit that they cannot meet without temporary files.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { openOracle } from '../support/oracle.js';

const home = mkdtempSync(join(tmpdir(), 'smew-spill-'));
const folder = join(home, 'temporary');
const db = connect({ threads: 2 });
const VIEW = `CREATE VIEW t AS SELECT i AS id, i * 7919 % 400009 * 1000003 AS key, 'a secret word ' || i % 250000 AS word FROM range(600000) r(i)`;
db.run(VIEW);

beforeEach(
  () => void db.run(`SET memory_limit = '24MB'; SET temp_directory = '${folder}'; SET temp_file_encryption = false`),
);

afterAll(() => {
  db.close();
  rmSync(home, { recursive: true });
});

const QUERIES = {
  aggregate:
    'SELECT count(*), sum(n * n), sum(last) FROM (SELECT word, key % 3, count(*) AS n, max(id) AS last FROM t GROUP BY ALL)',
  distinct: 'SELECT count(*), sum(length(word)) FROM (SELECT DISTINCT word, key FROM t)',
  join: 'SELECT count(*), sum(a.id - b.key), max(b.word) FROM t a FULL JOIN t b ON a.key = b.key AND a.word < b.word',
  window:
    'SELECT sum(place * id) FROM (SELECT id, row_number() OVER (PARTITION BY word ORDER BY key, id) AS place FROM t)',
  sort: 'SELECT id FROM t ORDER BY word DESC, key, id LIMIT 5 OFFSET 400000',
  'sort with many ties':
    'SELECT id, word, key, word || key FROM t ORDER BY id % 2, id // 200000, id LIMIT 5 OFFSET 400000',
};

describe.each(Object.entries(QUERIES))('%s', (_, sql) => {
  test("gives DuckDB's answer, and could not without a temporary folder", async () => {
    const oracle = await openOracle();
    await oracle.run(VIEW);
    expect(db.run(sql).toTextRows()).toEqual((await oracle.query(sql)).rows);
    oracle.close();
    db.run("SET temp_directory = ''");
    expect(() => db.run(sql)).toThrow(expect.objectContaining({ kind: 'OutOfMemory' }));
  });
});

test('what cannot spill raises OutOfMemory, and the connection goes on', () => {
  expect(() => db.run('SELECT max(word) OVER (ORDER BY key) FROM t')).toThrow(/Out of Memory.*memory_limit/s);
  expect(db.run('SELECT count(*) FROM t').toRows()).toEqual([[600000]]);
});

test('a query that would fill the JS heap fails, and the process lives', () => {
  const script = `const db = (await import('smew')).connect();
    try { db.run("SELECT len(list(repeat('x', 50) || i)) FROM range(1000000000) r(i)"); } catch (error) { console.log(error.kind); }
    console.log(db.run('SELECT 42').toRows()[0][0]);`;
  const { stdout } = spawnSync(process.execPath, ['--max-old-space-size=400', '--input-type=module'], {
    input: script,
    encoding: 'utf8',
  });
  expect(stdout).toBe('OutOfMemory\n42\n');
});

// The files have no name, so only Linux lets a test see them.
describe.runIf(process.platform === 'linux')('temporary files', () => {
  function openFiles() {
    return readdirSync('/proc/self/fd')
      .map((handle) => `/proc/self/fd/${handle}`)
      .filter((link) => statSync(link, { throwIfNoEntry: false }) && readlinkSync(link).startsWith(folder));
  }

  function whileSorting(look) {
    db.run('SET threads = 1');
    for (const _ of db.sql('FROM t ORDER BY word')) {
      expect(openFiles().length).toBeGreaterThan(0);
      look(openFiles());
      break;
    }
  }

  test('are private, leave no name behind, and close when a query is left', () => {
    whileSorting((links) => {
      for (const link of links) expect(statSync(link).mode & 0o777).toBe(0o600);
      expect(readdirSync(folder)).toEqual([]);
    });
    expect(openFiles()).toEqual([]);
  });

  test('close after an error', () => {
    db.run('SET threads = 1');
    expect(() => db.run("SELECT if(id = 599999, error('late'), word) AS w FROM t ORDER BY w")).toThrow('late');
    expect(openFiles()).toEqual([]);
  });

  test.each([
    ['SELECT 1', true],
    ['SET temp_file_encryption = true', false],
    [`ATTACH '${join(home, 'vault.smew')}' AS vault (ENCRYPTION_KEY 'k')`, false],
  ])('after %s, show their text: %s', (setUp, shows) => {
    db.run(setUp);
    whileSorting((links) => expect(links.some((link) => readFileSync(link).includes('a secret word'))).toBe(shows));
  });
});
