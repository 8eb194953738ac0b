import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { errorOf, scratchFolder } from './support.js';

const ROWS = 800_000;
const SOURCE = `(SELECT i, i * i % 1000003 AS a, i * 5000000000 AS big FROM range(${ROWS}) r(i))`;

function open(threads = 1) {
  const db = connect(':memory:', { threads, memoryLimit: '8MiB' });
  const folder = scratchFolder();
  db.run(`SET temp_directory = '${folder}'`);
  const mebibytes = () => {
    const [amount, unit] = db.run('SELECT memory_usage FROM pragma_database_size()').toRows()[0][0].split(' ');
    return unit === 'MiB' ? Number(amount) : 0;
  };
  const digest = (from, on = db) => on.run(`SELECT count(*), sum(i), sum(a), sum(big) FROM ${from}`).toTextRows();
  return { db, folder, mebibytes, digest };
}

describe.each([1, 2])('on %i threads', (threads) => {
  test.each(['TABLE', 'TEMP TABLE'])('a %s in memory that outgrows the limit goes to a nameless file', (kind) => {
    const { db, folder, mebibytes, digest } = open(threads);
    db.run(`CREATE ${kind} t AS FROM ${SOURCE}`);
    expect(mebibytes()).toBeLessThan(4);
    expect(readdirSync(folder)).toEqual([]);
    expect(digest('t')).toEqual(digest(SOURCE));
    db.run(
      'UPDATE t SET a = 1 WHERE i = 700000; UPDATE t SET big = -big; ALTER TABLE t ADD COLUMN b INT DEFAULT 2; DELETE FROM t WHERE i % 4 > 0',
    );
    db.run(`CREATE TABLE u AS FROM ${SOURCE}`);
    expect(digest('t')).toEqual(
      digest(`(SELECT i, if(i = 700000, 1, a) AS a, -big AS big FROM ${SOURCE} WHERE i % 4 = 0)`),
    );
    db.close();
  });
});

test('many small inserts overflow too', () => {
  const { db, mebibytes, digest } = open();
  db.run(`CREATE TABLE t AS FROM ${SOURCE} LIMIT 0`);
  for (let from = 0; from < ROWS; from += 10_000)
    db.run(`INSERT INTO t FROM ${SOURCE.replace(`range(${ROWS})`, `range(${from}, ${from + 10_000})`)}`);
  expect(mebibytes()).toBeLessThan(4);
  expect(digest('t')).toEqual(digest(SOURCE));
  db.close();
});

test('a snapshot keeps its blocks while the table is dropped and its space is wanted', () => {
  const { db, digest } = open();
  db.run(`CREATE TABLE t AS FROM ${SOURCE}`);
  const reader = db.connect();
  reader.run('BEGIN; FROM t LIMIT 1');
  db.run(`DROP TABLE t; CREATE TABLE u AS SELECT a + 1, big - 1 FROM ${SOURCE}`);
  expect(digest('t', reader)).toEqual(digest(SOURCE));
  reader.close();
  db.close();
});

test('with no temporary folder, a table that does not fit is refused, and dropping one makes room', () => {
  const { db } = open();
  const small = `CREATE TABLE small AS FROM ${SOURCE} LIMIT 170000`;
  db.run(`SET temp_directory = ''; ${small}`);
  expect(errorOf(() => db.run(`CREATE TABLE t AS FROM ${SOURCE}`)).kind).toBe('OutOfMemory');
  db.run(`DROP TABLE small; ${small}`);
  expect(db.run('SHOW TABLES').toRows()).toEqual([['small']]);
  db.close();
});
