import { DuckDBInstance } from '@duckdb/node-api';
import { col, fn, lit, sql, when } from 'smew';
import { describe, expect, test } from 'vitest';
import { expectError, open, owners, pets, repeat, schemaOf } from './support.js';

const kg = col('kg');
const quotes = [
  { at: 1, price: 10 },
  { at: 5, price: 50 },
];
const trades = [{ at: 0 }, { at: 4 }, { at: 5 }];
const wide = [{ id: 1, a: 10, b: null }];

/** Each case is a chain over the pets and its rows, as text. */
const CHAINS = {
  'filter by expression': [(p) => p.filter(kg.gt(3).and(col('kind').in(['cat', 'cow']))).select('name'), 'Tom'],
  'filter by fragment': [
    (p) =>
      p
        .filter('kg < 3 OR kg > 9')
        .filter(sql`kind = ${'cat'}`)
        .select('name'),
    'Kit',
  ],
  'filter by window': [(p) => p.filter(fn.rank().over({ orderBy: kg.desc() }).eq(1)).select('name'), 'Rex'],
  'filter by subquery': [
    (p, db) => p.filter(col('ownerId').in(db.from(owners).select('ownerId')).not()).select('name'),
    'Pip',
  ],
  'filter after limit': [(p) => p.limit(2).filter("kind = 'cat'").select('name'), 'Tom'],
  'limit after limit': [(p) => p.limit(3, 1).limit(5, 1).select('name'), 'Kit; Pip'],
  select: [
    (p) => p.limit(1).select('name', { half: kg.div(2), sort: 'kind' }, lit(0.5).as('c'), sql`1 AS x, 2 AS y`),
    'Tom 2.0 cat 0.5 1 2',
  ],
  withColumns: [(p) => p.limit(1).withColumns({ kg: col('ownerId'), ownerId: kg, n: kg.neg() }), 'Tom cat 1 4 -4'],
  'drop, rename and cast': [
    (p) => p.limit(1).drop('name', 'kind').rename({ kg: 'w' }).cast({ w: 'DECIMAL(4,1)' }),
    '4.0 1',
  ],
  'order by a replaced column': [
    (p) => p.withColumns({ kg: kg.neg() }).orderBy(kg.add(0)).limit(1).select('name'),
    'Rex',
  ],
  'order with nulls first': [
    (p) => p.orderBy(kg.asc({ nulls: 'first' }), sql`name DESC`).select('name'),
    'Pip; Kit; Tom; Rex',
  ],
  aggregate: [
    (p) => p.aggregate({ n: fn.count(), kinds: fn.count(col('kind')).distinct(), light: fn.sum(kg).filter(kg.lt(9)) }),
    '4 3 6',
  ],
  'ordered aggregate': [
    (p) => p.aggregate({ names: fn.string_agg(col('name'), '+').orderBy('name') }),
    'Kit+Pip+Rex+Tom',
  ],
  groupBy: [
    (p) =>
      p
        .groupBy('kind')
        .aggregate({ total: fn.sum(kg) })
        .orderBy(col('total').desc())
        .limit(2),
    'dog 21; cat 6',
  ],
  'groupBy an expression': [
    (p) =>
      p
        .groupBy({ kg: kg.gt(3) })
        .aggregate({ n: fn.count() })
        .filter('n > 1'),
    'true 2',
  ],
  distinct: [(p) => p.select('kind').distinct().orderBy('kind'), 'bird; cat; dog'],
  'distinct on a key': [(p) => p.orderBy('kg').distinct('kind').orderBy('name').select('name'), 'Kit; Pip; Rex'],
  window: [
    (p) =>
      p
        .select({
          run: fn.sum(kg).over({ orderBy: 'name', rows: [-1, 0] }),
          before: fn.lag(col('name')).over({ partitionBy: 'kind', orderBy: 'kg' }),
        })
        .orderBy('run', 'before'),
    '2 null; 2 null; 21 null; 25 Kit',
  ],
  when: [(p) => p.select({ size: when(kg.lt(3), 's').when(kg.lt(9), 'm').otherwise('l') }), 'm; l; s; l'],
  lambda: [(p) => p.limit(1).select({ l: fn.list_transform([1, 2], (x) => x.mul(kg)) }), '[4, 8]'],
  fillNull: [(p) => p.limit(1, 3).fillNull(0).fillNull({ name: '?' }), 'Pip bird 0 9'],
  dropNull: [(p) => p.dropNull().dropNull('name').select('name'), 'Tom; Rex; Kit'],
  valueCounts: [(p) => p.valueCounts('kind'), 'cat 2; bird 1; dog 1'],
  unnest: [
    (_, db) =>
      db
        .from([
          { id: 1, tags: ['a', 'b'] },
          { id: 2, tags: [] },
        ])
        .unnest('tags'),
    '1 a; 1 b',
  ],
  'inner join': [(p) => p.join(owners, 'ownerId').filter('kg > 9'), 'Rex dog 21 2 south'],
  'left join': [(p) => p.join(owners, 'ownerId', { kind: 'left' }).filter('name_1 IS NULL').select('name'), 'Pip'],
  'right join': [(p) => p.join(owners, 'ownerId', { kind: 'right' }).filter('name IS NULL').select('ownerId'), '3'],
  'full join': [(p) => p.join(owners, { ownerId: 'ownerId' }, { kind: 'full' }).aggregate(fn.count()), '5'],
  'semi join': [(p) => p.join(owners, 'ownerId', { kind: 'semi' }).orderBy('name').select('name'), 'Kit; Rex; Tom'],
  'anti join': [(p) => p.join(owners, 'ownerId', { kind: 'anti' }), 'Pip bird null 9'],
  'join on a condition': [
    (p, db, o = db.from(owners)) => p.join(o, p.col('ownerId').eq(o.col('ownerId').add(6))).select('name', 'name_1'),
    'Pip west',
  ],
  'join by aliases': [
    (p) =>
      p
        .as('a')
        .join(p.as('b'), sql`a.kg = 2 * b.kg`)
        .select('name', 'name_1'),
    'Tom Kit',
  ],
  'cross join': [(p) => p.crossJoin(owners).aggregate(fn.count()), '12'],
  'positional join': [(p) => p.select('name').positionalJoin([7]).limit(2), 'Tom 7; Rex null'],
  'asof join': [
    (_, db) => db.from(trades).join(quotes, 'at', { asof: true, kind: 'left' }).orderBy('at'),
    '0 null; 4 10; 5 50',
  ],
  'asof join on pairs': [
    (_, db) => db.from(trades).join(quotes, { at: 'at' }, { asof: true }).orderBy('at'),
    '4 1 10; 5 5 50',
  ],
  union: [(p) => p.select('kind').union(['cow', 'cat']).orderBy('kind'), 'bird; cat; cow; dog'],
  'union of the same names in another order': [
    (_, db) => db.from([{ a: 1, b: 2 }]).union([{ b: 2, a: 1 }], { all: true }),
    '1 2; 1 2',
  ],
  'union by name': [(_, db) => db.from([{ a: 1 }]).union([{ b: 2 }], { all: true, byName: true }), '1 null; null 2'],
  intersect: [(p) => p.select('kind').intersect(['cow', 'cat']), 'cat'],
  except: [(p) => p.select('kind').except(['dog', 'cat', 'bird'], { all: true }), 'cat'],
  pivot: [
    (p) =>
      p
        .pivot({ on: 'kind', using: fn.sum(kg), groupBy: 'ownerId' })
        .orderBy('ownerId')
        .select('cat', 'dog')
        .limit(2),
    '6 null; null 21',
  ],
  'pivot on given values': [(p) => p.select('kind').pivot({ on: 'kind', values: ['dog', 'cat'] }), '1 2'],
  unpivot: [(_, db) => db.from(wide).unpivot(['a', 'b'], { includeNulls: true }).orderBy('name'), '1 a 10; 1 b null'],
  'SQL between verbs': [
    (p, db) => db.sql`WITH step_1 AS (FROM ${p.filter('kg > 3')}) SELECT name FROM step_1`.orderBy('name'),
    'Rex; Tom',
  ],
  'nested values': [
    (_, db) => db.from([{ s: { d: new Date(0), m: new Map([[1, 0.1]]) } }]),
    "{'d': '1970-01-01 00:00:00', 'm': {1=0.1}}",
  ],
};

const asText = (rows) => rows.map((row) => row.map(String).join(' ')).join('; ');

describe('verbs', async () => {
  const oracle = await (await DuckDBInstance.create()).connect();

  test.each(Object.keys(CHAINS))('%s', async (name) => {
    const [chain, expected] = CHAINS[name];
    const db = open();
    const relation = chain(db.from(pets), db);
    expect(asText(relation.toTextRows())).toBe(expected);
    const text = relation.toSQL();
    expect(asText(db.run(text).toTextRows())).toBe(expected);
    expect(asText((await oracle.runAndReadAll(`SELECT COLUMNS(*)::VARCHAR FROM (${text})`)).getRows())).toBe(expected);
  });
});

describe('relations', () => {
  test('toSQL folds verbs into one readable query', () => {
    const db = open();
    db.from(pets).createTable('pets');
    const query = db
      .table('pets')
      .filter(kg.gt(3))
      .groupBy('kind')
      .aggregate({ total: fn.sum(kg) })
      .orderBy(col('total').desc())
      .limit(10);
    expect(query.toSQL()).toBe(
      'SELECT kind, sum(kg) AS total\nFROM pets\nWHERE kg > 3\nGROUP BY kind\nORDER BY total DESC\nLIMIT 10',
    );
    expect(query.explain()).toMatch(/pets/);
  });

  test.each(['a.b', 'net-pay', 'x"y', 'order', '__proto__', '*'])(
    'a column named %s passes through every verb',
    (name) => {
      const db = open();
      const row = (value, other) =>
        Object.fromEntries([
          [name, value],
          ['other', other],
        ]);
      const start = db.from([row(1, 'p'), row(2, 'q'), row(null, 'r')]);
      const chain = start
        .filter((each) => each[name] !== 2)
        .fillNull({ [name]: 3 })
        .dropNull(name)
        .withColumns({ [name]: col(name).add(1) })
        .cast({ [name]: 'INTEGER' })
        .rename({ [name]: 'was' })
        .rename({ was: name })
        .join(start.select(name), name)
        .distinct(name)
        .groupBy(name)
        .aggregate({ other: fn.min(col('other')) })
        .orderBy(name);
      expect(chain.toObjects().map(Object.entries)).toEqual([Object.entries(row(2, 'p'))]);
      expect(chain.unpivot([name]).toRows()).toEqual([['p', name, 2]]);
      expect(chain.pivot({ on: name }).toObjects()).toEqual([{ other: 'p', 2: 1 }]);
      expect(
        chain
          .withColumns({ [name]: lit([5]) })
          .unnest(name)
          .valueCounts(name)
          .drop(name)
          .toRows(),
      ).toEqual([[1]]);
      expect(db.run(start.select(name).toSQL()).columns[0].name).toBe(name);
    },
  );

  test('a self-join needs no alias', () => {
    const r = open().from([{ id: 1, v: 2 }]);
    expect(r.join(r, 'id').toObjects()).toEqual([{ id: 1, v: 2, v_1: 2 }]);
    expectError(() => r.join(r, r.col('v').lt(r.col('id'))), 'Binder', /both sides/);
  });

  test('nothing runs until asked, and then it stops early', () => {
    let calls = 0;
    const numbers = open()
      .sql('FROM range(1000000000) WHERE range > ?', [10])
      .filter(() => ++calls)
      .limit(5);
    expect(calls).toBe(0);
    expect(numbers.toRows()).toEqual([[11], [12], [13], [14], [15]]);
    expect(calls).toBeLessThan(1_000_000);
  });

  test('iteration streams, and stops when left', () => {
    const db = open();
    let calls = 0;
    for (const row of db.sql('FROM range(10000000000)').filter(() => ++calls)) if (row.range === 3) break;
    expect(calls).toBeLessThan(1_000_000);
    expect(db.run('SELECT 1').rowCount).toBe(1);
  });

  test.each([
    (p) => p.filter(col('kgs').gt(1)),
    (p) => p.filter('kgs > 1'),
    (p) => p.select('kgs'),
    (p) => p.withColumns({ a: 'kgs' }),
    (p) => p.drop('kgs'),
    (p) => p.rename({ kgs: 'a' }),
    (p) => p.cast({ kgs: 'INT' }),
    (p) => p.fillNull({ kgs: 1 }),
    (p) => p.groupBy('kgs'),
    (p) => p.orderBy('kgs'),
    (p) => p.join(p, 'kgs'),
    (p) => p.pivot({ on: 'kgs' }),
    (p) => p.unpivot(['kgs']),
  ])('a wrong name is an error at its verb: %s', (verb) => {
    expectError(() => verb(open().from(pets)), 'Binder', /kgs/);
  });

  test('a column that was dropped is gone', () => {
    expectError(() => open().from(pets).select('name').orderBy('kg'), 'Binder', /kg/);
  });

  test('a chain of 1,000 verbs builds and runs', () => {
    let chain = open().from([{ n: 0 }]);
    for (let i = 0; i < 500; i++) chain = chain.withColumns({ n: col('n').add(1) }).filter(col('n').gt(i));
    expect(chain.toRows()).toEqual([[500]]);
  });

  test('a closure sees JS values, and its error is the cause', () => {
    const p = open().from(pets);
    expect(p.filter((pet) => pet.kg === null).toObjects()).toEqual([pets[3]]);
    const cause = new Error('boom');
    const failing = p.filter(() => {
      throw cause;
    });
    expect(expectError(() => failing.count(), 'InvalidInput', /boom/).cause).toBe(cause);
    expectError(() => failing.toSQL(), 'NotImplemented', /closure/);
  });

  test('sample, describe, count, first, pipe and materialize', () => {
    const db = open();
    const data = repeat(1000, (n) => ({ n }));
    const numbers = db.from(data);
    expect(numbers.filter('n < 100').sample(10).count()).toBe(10);
    const half = numbers.sample({ percent: 50, seed: 1 });
    expect(half.toRows()).toEqual(half.toRows());
    expect(Math.abs(half.count() - 500)).toBeLessThan(100);
    expect(numbers.describe().select('column_name', 'max', 'count').toRows()).toEqual([['n', '999', 1000]]);
    expect(numbers.pipe((relation, count) => relation.limit(count), 0).first()).toBeUndefined();
    const kept = numbers.materialize();
    data.length = 0;
    expect([kept.count(), numbers.count()]).toEqual([1000, 0]);
  });

  test('createTable, createView and insertInto', () => {
    const db = open();
    db.from(owners).createTable('owners');
    db.table('owners').filter(col('ownerId').gt(2.5)).createView('late');
    expect(db.from([{ name: 'east', ownerId: 4 }]).insertInto('owners')).toBe(1);
    expect(db.table('late').toRows()).toEqual([
      [3, 'west'],
      [4, 'east'],
    ]);
    db.from([1]).createTable('owners', { replace: true });
    expect(schemaOf(db.table('owners'))).toEqual(['value BIGINT']);
    db.from(owners).createView('live');
    expect(db.table('live').count()).toBe(3);
  });

  test("another database's relation reads its own tables", () => {
    const [here, there] = [open(), open()];
    here.run("CREATE TABLE t AS SELECT 'here' AS place");
    there.run("CREATE TABLE t AS SELECT 'there' AS place");
    here.register('far', there.table('t'));
    expect(here.table('t').union(there.table('t'), { all: true }).toRows()).toEqual([['here'], ['there']]);
    expect(here.run`FROM far, ${there.table('t')}`.toRows()).toEqual([['there', 'there']]);
  });
});
