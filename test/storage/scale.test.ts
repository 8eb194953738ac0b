// What the file costs in reads, writes and space, counted in bytes and never in time.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from 'smew';
import { Disk } from './disk.js';
import { errorOf, runIn, scratchFile, scratchFolder } from './support.js';

const ROWS = 1_000_000;
const FILL = `SELECT 3 * i + i % 3 AS id, i * i % 1000003 AS a, i * i % 999983 AS b FROM range(${ROWS}) r(i)`;

/** A file with a large table, and the way to learn what share of its size a statement reads and writes. */
function watched() {
  const folder = scratchFolder();
  const disk = new Disk(folder);
  onTestFinished(() => disk.unplug());
  const path = join(folder, 'db');
  runIn(path, `CREATE TABLE t(id INT PRIMARY KEY, a INT, b INT); INSERT INTO t ${FILL}`, { threads: 1 });
  const { size } = statSync(path);
  const measure = (action) => {
    Object.assign(disk.traffic, { read: 0, written: 0 });
    const result = action();
    return { result, read: disk.traffic.read / size, written: disk.traffic.written / size };
  };
  const { result: db, read } = measure(() => connect(path, { threads: 1 }));
  onTestFinished(() => db.close());
  return { openingRead: read, run: (sql) => measure(() => db.run(sql).toRows()) };
}

test('opening reads no table data, a query only its columns and only once, and a checkpoint writes what changed', () => {
  const { openingRead, run } = watched();
  expect(openingRead).toBeLessThan(0.02);
  expect(run('SELECT count(*) FROM t').read).toBe(0);
  expect(run('SELECT a FROM t LIMIT 1').read).toBeLessThan(0.1);
  expect(run('SELECT sum(a) FROM t').read).toBeLessThan(0.55);
  expect(run('SELECT sum(a) FROM t').read).toBe(0);
  run('UPDATE t SET a = 0 WHERE id = 0');
  expect(run('CHECKPOINT').written).toBeLessThan(0.05);
});

test('work by key reads one row group at most, even just after opening', () => {
  const { run } = watched();
  const oneGroup = 1.1 * (65_536 / ROWS);
  for (const [sql, rows] of [
    ['SELECT a FROM t WHERE id = 9', [[9]]],
    ['UPDATE t SET a = 1 WHERE id = 900000', [[1]]],
    ['DELETE FROM t WHERE id = 1800000', [[1]]],
    ['INSERT INTO t VALUES (2400001, 0, 0)', [[1]]],
    ['INSERT OR REPLACE INTO t VALUES (2700000, 0, 0)', [[1]]],
  ]) {
    const { result, read } = run(sql);
    expect([sql, result, read <= oneGroup]).toEqual([sql, rows, true]);
  }
  expect(run(`INSERT INTO t VALUES (${4 * ROWS}, 0, 0)`).read).toBe(0);
});

test.each(['PRIMARY KEY (k)', 'UNIQUE (k)', ''])('a scattered key is found by index, and not by a scan (%s)', (key) => {
  const db = connect();
  db.run(
    `CREATE TABLE t(k TEXT, v INT, ${key}); INSERT INTO t SELECT 'k' || i * 7919 % 100003, i FROM range(100000) r(i)`,
  );
  if (key === '') db.run('CREATE INDEX by_k ON t(k)');
  for (const statement of ['FROM t', 'UPDATE t SET v = 0', 'DELETE FROM t']) {
    const [[, plan]] = db.run(`EXPLAIN ANALYZE ${statement} WHERE k = $k`, { k: 'k7919' }).toRows();
    expect(plan.split('\n').find((line) => /scan/i.test(line))).toMatch(/\b1 row\b/);
  }
  db.close();
});

test('freed space is used again, and the unused end is given back', () => {
  const path = scratchFile();
  const replace = 'CREATE OR REPLACE TABLE t AS SELECT i * i % 1000003 AS a FROM range(300000) r(i);';
  runIn(path, replace);
  const { size } = statSync(path);
  runIn(path, replace.repeat(6));
  expect(statSync(path).size).toBeLessThan(2.3 * size);
  runIn(path, 'DELETE FROM t; CHECKPOINT; CHECKPOINT');
  expect(statSync(path).size).toBeLessThan(size / 20);
});

describe.each([1, 2])('on %i threads', (threads) => {
  test('a table many times the memory limit loads, reads and changes', () => {
    const db = connect(scratchFile(), { threads, memoryLimit: '12MB' });
    const columns =
      "i, i * 1.5::DOUBLE AS x, i * 5000000000 AS big, 'name ' || i % 50 AS name, nullif(i % 9, 0) AS gaps";
    const source = `(SELECT ${columns} FROM range(1500000) r(i))`;
    const digest = (from) =>
      db.run(`SELECT name, count(gaps), sum(i), sum(x), sum(big) FROM ${from} GROUP BY ALL ORDER BY ALL`).toTextRows();
    db.run(`CREATE TABLE t AS FROM ${source}`);
    const expected = digest(source);
    for (let round = 0; round < 2; round++) {
      expect(digest('t')).toEqual(expected);
      expect(db.run('SELECT max(gaps), min(x) FROM t WHERE i > 700000').toRows()).toEqual([[8, 1050001.5]]);
    }
    const [[used]] = db.run('SELECT memory_usage FROM pragma_database_size()').toRows();
    expect(used).toMatch(/^[1-3]\.\d MiB$/);
    expect(db.run('UPDATE t SET gaps = 1; SELECT sum(gaps) FROM t').toRows()).toEqual([[1500000]]);
    db.close();
  });

  test('an open stream keeps its snapshot while its blocks are dropped, evicted and written over', () => {
    const db = connect(scratchFile(), { threads, memoryLimit: '8MB' });
    const fill = (name, factor) =>
      `CREATE OR REPLACE TABLE ${name} AS SELECT i * ${factor} % 1000003 AS a FROM range(700000) r(i);`;
    db.run(fill('t', 7919));
    const [[expected]] = db.run('SELECT sum(a) FROM t').toRows();
    let sum = 0;
    let count = 0;
    for (const { a } of db.sql('FROM t')) {
      sum += a;
      if (count++ % 300_000 === 0) db.run(`${fill('t', count)} CHECKPOINT; ${fill('u', 31)} SELECT sum(a) FROM u`);
    }
    expect(sum).toBe(expected);
    db.close();
  });
});

test('a stream over a file that is detached ends with an error that says so', () => {
  const db = connect();
  db.run(`ATTACH '${scratchFile()}' AS d; CREATE TABLE d.t AS FROM range(300000)`);
  const rows = db.sql('FROM d.t')[Symbol.iterator]();
  rows.next();
  db.run('DETACH d');
  expect(errorOf(() => [...{ [Symbol.iterator]: () => rows }]).message).toContain('has been closed or detached');
  db.close();
});

test('an interrupted load changes nothing, and leaves no blocks behind', async () => {
  const path = scratchFile();
  const db = connect(path);
  db.run('CREATE TABLE t AS SELECT 1::BIGINT AS i; CHECKPOINT');
  const { size } = statSync(path);
  const controller = new AbortController();
  const watch = setInterval(() => statSync(path).size > size && controller.abort(), 1);
  const load = 'INSERT INTO t SELECT i * 7919 % 1000003 FROM range(10000000000) r(i)';
  await expect(db.runAsync(load, undefined, { signal: controller.signal })).rejects.toMatchObject({
    kind: 'Interrupt',
  });
  clearInterval(watch);
  expect(db.run('FROM t').toRows()).toEqual([[1]]);
  expect(statSync(path).size).toBeLessThan(size + 4096);
  db.close();
});

test('values too long for one group come back', () => {
  const path = scratchFile();
  const sql = "CREATE TABLE t AS SELECT i, i || repeat('x', 1000000) AS s FROM range(70) r(i)";
  runIn(path, sql);
  expect(runIn(path, "SELECT count(*), sum(length(s)) FROM t WHERE s LIKE '6%'")).toEqual([['11', '11000021']]);
});
