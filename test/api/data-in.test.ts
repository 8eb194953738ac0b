import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { col, fn } from 'smew';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectError, open, pets, repeat, schemaOf } from './support.js';

describe('layouts', () => {
  test('the columns are the union of the keys', () => {
    const rows = open().from([
      { a: 1, b: 'x' },
      { b: 'y', a: 2, c: true },
    ]);
    expect(schemaOf(rows)).toEqual(['a BIGINT', 'b VARCHAR', 'c BOOLEAN']);
    expect(rows.toRows()).toEqual([
      [1, 'x', null],
      [2, 'y', true],
    ]);
  });

  test('no rows, and a column of only nulls', () => {
    const db = open();
    expect(db.sql`SELECT count(*) FROM ${[]}`.toRows()).toEqual([[0]]);
    expect(db.sql`SELECT * FROM ${[{ a: 1, b: null }]}`.toObjects()).toEqual([{ a: 1, b: null }]);
  });

  test('NaN is a value', () => {
    expect(open().sql`SELECT count(x) FROM ${[{ x: 1 }, { x: NaN }, { x: null }]}`.toRows()).toEqual([[2]]);
  });

  test.each([
    [
      'arrays',
      [[1, 'a'], [2]],
      [
        { col0: 1, col1: 'a' },
        { col0: 2, col1: null },
      ],
    ],
    ['scalars', [1, undefined, 'two'], [{ value: 1 }, { value: null }, { value: 'two' }]],
    [
      'columns',
      { a: ['x', 'y'], b: Float32Array.of(0.5, 1) },
      [
        { a: 'x', b: 0.5 },
        { a: 'y', b: 1 },
      ],
    ],
    ['a typed array', BigUint64Array.of(1n, 2n ** 64n - 1n), [{ value: 1 }, { value: 2n ** 64n - 1n }]],
    ['a Map', new Map([['k', { n: 1 }]]), [{ key: 'k', value: { n: 1 } }]],
    ['a Set', new Set(['a', 'b']), [{ value: 'a' }, { value: 'b' }]],
    ['null rows', [null, { a: 1 }], [{ a: null }, { a: 1 }]],
    ['keys that every object inherits', [{ constructor: 1 }, {}], [{ constructor: 1 }, { constructor: null }]],
    ['keys that differ in case', [{ a: 1, A: { b: 1, B: 2 } }], [{ a: 1, A_1: { b: 1, B: 2 } }]],
  ])('reads %s', (_, data, expected) => {
    expect(open().from(data).toRows()).toEqual(expected.map(Object.values));
    expect(Object.keys(open().from(data).first())).toEqual(Object.keys(expected[0]));
  });

  test('bad data is an error that names the place', () => {
    const db = open();
    const cyclic = { name: 'loop' };
    cyclic.self = [cyclic];
    expectError(() => db.from([{ ok: 1 }, cyclic]).toRows(), 'InvalidInput', /Row 1 .* key "self": a cyclic value/);
    const late = [...repeat(5000, () => ({ f: 1 })), { f: () => 1 }];
    expectError(() => db.from(late).toRows(), 'InvalidInput', /Row 5000 .* key "f": a function/);
    expectError(() => db.from([{ a: 1 }, 2]), 'InvalidInput', /Row 1 .* is a number/);
    expectError(() => db.from({ a: [1], b: [] }), 'InvalidInput', /"a" has 1 and "b" has 0/);
    expectError(() => db.from({ a: 1 }), 'InvalidInput', /not a table/);
  });

  test('a relation reads the contents each time it runs', () => {
    const data = [{ n: 1 }];
    const total = open()
      .from(data)
      .aggregate({ total: fn.sum(col('n')) });
    expect(total.first()).toEqual({ total: 1 });
    data.push({ n: 0.5 });
    expect(total.first()).toEqual({ total: 1.5 });
  });
});

describe('iterables', () => {
  test('a one-pass iterable gives its rows a second time', () => {
    const db = open();
    const inner = pets.values();
    const wrapped = {
      *[Symbol.iterator]() {
        yield* inner;
      },
    };
    for (const once of [pets.values(), wrapped]) expect([db.from(once).count(), db.from(once).count()]).toEqual([4, 4]);
  });

  test('one that fails says that it is used up', () => {
    const cause = new Error('disk');
    const broken = (function* () {
      yield 1;
      throw cause;
    })();
    for (const _ of [1, 2]) expect(expectError(() => open().from(broken), 'InvalidInput', /used up/).cause).toBe(cause);
  });

  test('an emptied collection is empty', () => {
    const set = new Set([1]);
    const values = open().from(set);
    set.clear();
    expect(values.count()).toBe(0);
  });

  test('an async iterable is read by async calls', async () => {
    const db = open();
    const stream = async function* () {
      yield* pets;
    };
    const heavy = db
      .from(stream())
      .withColumns({ kg: col('kg').mul(2) })
      .filter('kg > 9')
      .select('name');
    expectError(() => heavy.toRows(), 'InvalidInput', /executeAsync/);
    expect((await heavy.executeAsync()).toRows()).toEqual([['Rex']]);
    expect((await db.runAsync('CREATE TABLE t AS FROM rows', { rows: stream() })).rowsChanged).toBe(4);
  });
});

describe('the answer is the one that a look at every row gives', () => {
  const late = () => [...repeat(50_000, () => ({ v: 0, tags: [] })), { v: 0.5, tags: ['z'], extra: 'e' }];

  test.each([
    ['SELECT sum(v) FROM data', [['0.5']]],
    ['SELECT typeof(v), typeof(tags) FROM data LIMIT 1', [['DOUBLE', 'VARCHAR[]']]],
    ['SELECT * FROM data LIMIT 1', [['0.0', '[]', null]]],
    ['SELECT * EXCLUDE (v, tags) FROM data LIMIT 1', [[null]]],
    ['SELECT max(extra) FROM data', [['e']]],
    ['SELECT max(EXTRA) FROM data', [['e']]],
    ["SELECT 'alias' AS extra FROM data WHERE extra = 'e'", [['alias']]],
    ['SELECT d FROM data d LIMIT 1', [["{'v': 0.0, 'tags': [], 'extra': NULL}"]]],
    ['SELECT column_name FROM (DESCRIBE data)', [['v'], ['tags'], ['extra']]],
    ["SELECT count(*) FROM data NATURAL JOIN (SELECT 'e' AS extra, [] || ['z'] AS tags)", [['1']]],
    ['CREATE TABLE t AS SELECT v FROM data; SELECT count(*), sum(v) FROM t', [['50001', '0.5']]],
  ])('%s', (sql, expected) => {
    expect(open().run(sql, { data: late() }).toTextRows()).toEqual(expected);
  });

  test('in columns, verbs and streams', () => {
    const db = open();
    expect(schemaOf(db.from(late()))).toEqual(['v DOUBLE', 'tags VARCHAR[]', 'extra VARCHAR']);
    expect(db.from(late()).select('extra').dropNull().toRows()).toEqual([['e']]);
    expect(
      db
        .from(late())
        .withColumns({ extra: col('v') })
        .first(),
    ).toEqual({ v: 0, tags: [], extra: 0 });
    const [first] = db.from(late());
    expect(first).toEqual({ v: 0, tags: [], extra: null });
  });

  test('after the row that widened a type has gone', () => {
    const data = late();
    const rows = open().from(data).select('v');
    expect(schemaOf(rows)).toEqual(['v DOUBLE']);
    data.pop();
    expect(schemaOf(rows)).toEqual(['v BIGINT']);
  });

  test('wherever the odd rows stand', () => {
    const db = open();
    const value = fc.oneof(
      fc.constantFrom(
        null,
        undefined,
        true,
        'text',
        2 ** 40,
        2n ** 60n,
        2n ** 90n,
        new Date(9e15 / 2),
        [1],
        [0.5],
        { x: 1 },
        { y: [] },
      ),
      fc.integer(),
      fc.double({ noNaN: true, min: 0.1, max: 1e30 }),
    );
    const row = fc.dictionary(fc.constantFrom('a', 'b', 'c'), value, { minKeys: 1 });
    const property = fc.property(row, fc.array(row, { maxLength: 3 }), (usual, odd) => {
      const short = db.from([usual, ...odd]).execute();
      const long = db.from([...repeat(3000, () => usual), ...odd]).execute();
      expect(schemaOf(long)).toEqual(schemaOf(short));
      expect(long.toTextRows().slice(2999)).toEqual(short.toTextRows());
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('files as objects', () => {
  test('a File is read by async calls, in the format that its name gives', async () => {
    const db = open();
    const rows = db.from(new File(['a,b\n1,x\n'], 'rows.csv')).select('b');
    expectError(() => rows.toRows(), 'InvalidInput', /executeAsync/);
    expect((await rows.executeAsync()).toRows()).toEqual([['x']]);
    expect((await db.runAsync`FROM read_csv(${new Blob(['n\n7\n'])})`).toRows()).toEqual([[7]]);
    expectError(() => db.from(new Blob(['n\n7\n'])), 'InvalidInput', /no name.*readCsv/);
  });

  test('a file URL is the path that it names', () => {
    const folder = mkdtempSync(join(tmpdir(), 'smew 100% '));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'é.csv'), 'n\n7\n');
    expect(
      open()
        .from(pathToFileURL(join(folder, 'é.csv')))
        .toRows(),
    ).toEqual([[7]]);
  });

  test.each([new URL('http://localhost/'), new Blob([]), new Error('x')])('%o in a row is not read as {}', (value) => {
    expectError(() => open().from([{ value }]).toRows(), 'InvalidInput', /Row 0.*not a SQL value/);
  });
});
