import { Interval } from 'smew';
import { expect, test } from 'vitest';
import { everyType } from './every-type.js';
import { expectError, open, repeat, schemaOf } from './support.js';

function withTable(columns) {
  const db = open();
  db.run(`CREATE SCHEMA s; CREATE TABLE s.t (${columns})`);
  return { db, appender: db.appender(['s', 't']), table: db.table(['s', 't']) };
}

test('takes values, rows and columns', () => {
  const { appender, table } = withTable('n INT, word VARCHAR, twice AS (n * 2)');
  expect(schemaOf(appender)).toEqual(['n INTEGER', 'word VARCHAR']);
  appender.append(1).append('a').endRow();
  appender.appendRows([[2, null], { WORD: 'c' }]);
  appender.appendColumns([Int32Array.of(4), ['d']]).appendColumns({ n: [5] });
  expect(table.count()).toBe(0);
  appender.flush();
  expect(table.toRows()).toEqual([
    [1, 'a', 2],
    [2, null, 4],
    [null, 'c', null],
    [4, 'd', 8],
    [5, null, 10],
  ]);
});

test("casts to the columns' types", () => {
  const { appender, table } = withTable(
    "d DECIMAL(20,2), day DATE, h HUGEINT, i INTERVAL, e ENUM('x'), s STRUCT(l FLOAT[]), m MAP(TEXT, INT)",
  );
  appender
    .appendRow([
      '123456789012345678.91',
      new Date(0),
      2n ** 100n,
      new Interval({ days: 1 }),
      'x',
      { l: [0.5] },
      { k: 1 },
    ])
    .close();
  expect(table.toTextRows()).toEqual([
    ['123456789012345678.91', '1970-01-01', String(2n ** 100n), '1 day', 'x', "{'l': [0.5]}", '{k=1}'],
  ]);
});

test('a bad value names its place, and costs only its own row', () => {
  const { appender, table } = withTable('a INT, b TINYINT');
  appender.appendRow([1, 1]);
  expectError(() => appender.append(null).append(300), 'Conversion', /Row 1, column "b"/);
  expectError(() => appender.appendRow([1]), 'InvalidInput', /Row 2: .* 2 values a row, not 1/);
  expectError(() => appender.appendRow({ c: 1 }), 'InvalidInput', /Row 3: .*"c"/);
  expectError(() => appender.append(1).endRow(), 'InvalidInput', /Row 4/);
  expectError(
    () =>
      appender.appendColumns([
        [2, 'x'],
        [2, 2],
      ]),
    'Conversion',
    /Row 6, column "a"/,
  );
  appender.appendRow([3, 3]).append(4);
  expectError(() => appender.close(), 'InvalidInput', /Row 8: .*endRow/);
  expect(table.toRows()).toEqual([
    [1, 1],
    [2, 2],
    [3, 3],
  ]);
  expectError(() => appender.append(1), 'InvalidInput', /closed/);
});

test('a broken constraint costs only its own row', () => {
  const { appender, table } = withTable('n INT PRIMARY KEY');
  appender.appendRows(repeat(10_000, (n) => [n === 7000 ? 0 : n]));
  expectError(() => appender.flush(), 'Constraint', /Row 7000:/);
  expect(table.count()).toBe(7000);
  appender.close();
  expect(table.count()).toBe(9999);
});

test('flushes by itself, when disposed and when its connection closes', () => {
  const { db, appender, table } = withTable('n BIGINT');
  appender.appendColumns([repeat(200_000, (n) => (n % 5 === 0 ? null : n * n * n))]);
  expect(table.count()).toBeGreaterThan(0);
  appender[Symbol.dispose]();
  const other = db.connect();
  other.appender(['s', 't']).appendRow([1]);
  other.close();
  expect(db.run('SELECT count(*), count(n), max(n) FROM s.t').toRows()).toEqual([[200_001, 160_001, 199_999 ** 3]]);
});

test('fills the chosen columns, and never puts NULL in place of a default', () => {
  const db = open();
  db.run("CREATE SEQUENCE ids; CREATE TABLE t (id INT DEFAULT nextval('ids'), word TEXT, n INT)");
  const all = db.appender('t');
  expectError(() => all.appendRow({ word: 'lost' }), 'InvalidInput', /Row 0: "id" is missing.*default/);
  all.appendRow({ id: null, word: 'a' }).close();
  db.appender('t', { columns: ['n', 'WORD'] })
    .appendRow([2, 'b'])
    .appendRow({ word: 'c' })
    .close();
  expect(db.table('t').toRows()).toEqual([
    [null, 'a', null],
    [1, 'b', 2],
    [2, 'c', null],
  ]);
  expectError(() => db.appender('t', { columns: ['n', 'n'] }), 'InvalidInput', /different names/);
  expectError(() => db.appender('t', { columns: ['m'] }), 'InvalidInput', /"m" is not a column/);
});

test('takes back the exact form of every type', () => {
  const db = open();
  // A table cannot have an unnamed struct (c35), and the type inside a union or a variant (c38, c39) stays behind.
  const original = db.from(everyType(db)).drop('c35', 'c38', 'c39');
  original.limit(0).createTable('copy');
  db.appender('copy')
    .appendRows(original.toRows({ integers: 'bigint', decimals: 'string', temporal: 'string' }))
    .close();
  expect(db.table('copy').toTextRows()).toEqual(original.toTextRows());
});
