import { col, connect, fn, sql } from 'smew';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectError, open, pets } from './support.js';

describe('run', () => {
  test("gives the last statement's result", () => {
    const db = open();
    db.register('pets', pets);
    expect(db.run('CREATE TABLE t AS FROM pets; DELETE FROM t WHERE kg > 9').rowsChanged).toBe(1);
    expect(db.run('-- nothing').rowCount).toBe(0);
    expect([db.unregister('pets'), db.unregister('pets')]).toEqual([true, false]);
  });

  test('an error has its kind and place, and the connection goes on', () => {
    const db = open();
    const error = expectError(() => db.run('SELECT 1;\nSELECT nme FROM pets', { pets }), 'Binder', /LINE 2[^]*\^/);
    expect(error.position).toMatchObject({ line: 2, column: 8 });
    expectError(() => db.sql('SELEC 1'), 'Parser', /LINE 1/);
    expectError(() => db.sql('CREATE TABLE t (i INT)'), 'InvalidInput', /Use run/);
    expect(db.run('SELECT 1').toRows()).toEqual([[1]]);
  });

  test('a closed connection says so, and its results still read', () => {
    const db = connect();
    const other = db.connect();
    const result = db.run('CREATE TABLE t AS SELECT 1; FROM t');
    db.close();
    db.close();
    expectError(() => db.run('SELECT 1'), 'Connection', /closed/);
    expect(other.table('t').toRows()).toEqual(result.toRows());
    other.close();
  });
});

describe('bindings', () => {
  test('a name is a CTE, then a binding, then the catalog, then a replacement scan', () => {
    const db = open();
    const remove = db.addReplacementScan((name) => (name === 't' ? ['scan'] : undefined));
    const seen = [db.run('FROM t')];
    db.run("CREATE TABLE t AS SELECT 'table'");
    seen.push(db.run('FROM t'), db.run('FROM t', { t: ['binding'] }));
    seen.push(db.run("WITH t AS (SELECT value || ' in CTE' FROM t) FROM t", { t: ['binding'] }));
    expect(seen.map((result) => result.value(0, 0))).toEqual(['scan', 'table', 'binding', 'binding in CTE']);
    expect(db.run('INSERT INTO t FROM t', { t: ['a', 'b'] }).rowsChanged).toBe(2);
    remove();
    expectError(() => db.run('DROP TABLE t; FROM t'), 'Catalog');
  });

  test('parameters must match their values', () => {
    const db = open();
    expectError(() => db.run('SELECT ?, ?', [1]), 'InvalidInput', /\$2/);
    expectError(() => db.run('SELECT ?', [1, 2]), 'InvalidInput', /2 values/);
    expectError(() => db.run('SELECT $min', { mni: 1 }), 'InvalidInput', /"mni"/);
    expectError(() => db.run('SELECT $constructor', {}), 'InvalidInput', /No value/);
    expectError(() => db.run('SELECT ?', 1), 'InvalidInput', /array or an object/);
  });

  test('a prepared statement runs again with other values', async () => {
    const db = open();
    db.run('CREATE TABLE t (n INT, s VARCHAR)');
    const insert = db.prepare('INSERT INTO t VALUES (?, ?)');
    insert.run([1, 'a']);
    await insert.runAsync([2, undefined]);
    const above = db.prepare('FROM t WHERE n > $min');
    expect([insert.parameters, above.parameters]).toEqual([['1', '2'], ['min']]);
    expect([above.run({ min: 1 }).toRows(), above.bind({ min: 0.5 }).count()]).toEqual([[[2, null]], 2]);
  });

  test('a stored definition keeps the values that were bound', () => {
    const db = open();
    db.run`CREATE VIEW v AS SELECT ${'kept'} AS word, * FROM ${[1]}`;
    expect(db.table('v').toRows()).toEqual([['kept', 1]]);
    expect(db.run("SELECT sql FROM duckdb_views() WHERE view_name = 'v'").value(0, 0)).toContain("'kept'");
  });
});

describe('templates', () => {
  test('a value is a table in FROM and a parameter elsewhere', () => {
    const db = open();
    const text = "'; DROP TABLE t; --";
    const query = db.sql`SELECT p.name, ${text} AS text FROM ${pets} p WHERE kg > ${3} AND kind IN ${['cat']} LIMIT ${1}`;
    expect(query.toObjects()).toEqual([{ name: 'Tom', text }]);
    expect(db.sql`SELECT 3 IN ${db.from([3])}, ${db.from([4])}`.toRows()).toEqual([[true, 4]]);
  });

  test('fragments and expressions nest, and keep their grouping', () => {
    const either = sql`kind = ${'dog'} OR kind = ${'cat'} -- a comment`;
    const query = open().sql`SELECT ${col('name')} FROM ${pets} WHERE ${either} AND kg < 9 ${sql`ORDER BY kg`}`;
    expect(query.toRows()).toEqual([['Kit'], ['Tom']]);
  });

  test('a backslash is a backslash', () => {
    expect(open().sql`SELECT regexp_extract('a1', '\d')`.toRows()).toEqual([['1']]);
  });

  test('a value inside quotes is an error', () => {
    expectError(() => open().sql`SELECT '${1}'`, 'InvalidInput', /quotes/);
  });
});

describe('transaction', () => {
  const prepared = () => {
    const db = open();
    db.run('CREATE TABLE t (n INT PRIMARY KEY)');
    return db;
  };

  test('commits on return and rolls back on a throw', () => {
    const db = prepared();
    expect(db.transaction((inside) => inside.run('INSERT INTO t VALUES (1)').rowsChanged)).toBe(1);
    expectError(() => db.transaction(() => db.run('INSERT INTO t VALUES (2); INSERT INTO t VALUES (1)')), 'Constraint');
    expect(db.table('t').toRows()).toEqual([[1]]);
  });

  test('a swallowed error does not pass for a commit', () => {
    const db = prepared();
    const work = () => expectError(() => db.run('INSERT INTO t VALUES (1); INSERT INTO t VALUES (1)'), 'Constraint');
    expectError(() => db.transaction(work), 'Transaction');
    expect(db.table('t').count()).toBe(0);
  });

  test('waits for a promise', async () => {
    const db = prepared();
    const failing = db.transaction(async () => {
      await db.runAsync('INSERT INTO t VALUES (1)');
      throw new Error('late');
    });
    await expect(failing).rejects.toThrow('late');
    await db.transaction(() => db.runAsync('INSERT INTO t VALUES (2)'));
    expect(db.table('t').toRows()).toEqual([[2]]);
  });
});

describe('async', () => {
  const ENDLESS = 'SELECT sum(range % 7) FROM range(1000000000000)';

  test('the event loop turns, progress is heard, and a signal stops the query', async () => {
    const db = open();
    const controller = new AbortController();
    const fractions = [];
    const onProgress = (fraction) => fractions.push(fraction) === 3 && setTimeout(() => controller.abort('enough'));
    const running = db.sql(ENDLESS).executeAsync({ signal: controller.signal, onProgress });
    await expect(running).rejects.toMatchObject({ kind: 'Interrupt', cause: 'enough' });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect((await db.runAsync('SELECT 1')).toRows()).toEqual([[1]]);
  });

  test('an aborted statement changes nothing', async () => {
    const db = open();
    const running = db.runAsync(`CREATE TABLE t AS ${ENDLESS}`, [], { signal: AbortSignal.timeout(20) });
    await expect(running).rejects.toMatchObject({ kind: 'Interrupt' });
    expectError(() => db.table('t'), 'Catalog');
  });

  test('a stalled stream can be aborted', async () => {
    const stalled = (async function* () {
      yield await new Promise(() => {});
    })();
    const running = open()
      .from(stalled)
      .executeAsync({ signal: AbortSignal.timeout(20) });
    await expect(running).rejects.toMatchObject({ kind: 'Interrupt' });
  });

  test('calls run in the order in which they were made', async () => {
    const db = open();
    const calls = ['CREATE TABLE t AS FROM range(300000)', 'SELECT nothing', 'SELECT count(*) FROM t'];
    const [, failed, counted] = await Promise.allSettled(calls.map((call) => db.runAsync(call)));
    expect([failed.reason.kind, counted.value.value(0, 0)]).toEqual(['Binder', 300000]);
  });
});

describe('slips that would otherwise give a quiet wrong answer', () => {
  test('a sort key in a template keeps its direction, and a string there is refused', () => {
    const db = open();
    const key = col('kg').add(1).desc({ nulls: 'first' });
    expect(db.sql`SELECT name FROM ${pets} ORDER BY ${key}, name`.toColumns().name).toEqual([
      'Pip',
      'Rex',
      'Tom',
      'Kit',
    ]);
    expectError(() => db.sql`FROM ${pets} ORDER BY ${'kg'}`, 'InvalidInput', /col\("kg"\)/);
    expectError(() => db.sql('FROM pets ORDER BY $key', { pets, key: 'kg' }), 'InvalidInput', /col\("kg"\)/);
  });

  test("a column's bare name in an aggregate is refused", () => {
    expectError(() => fn.max('kg'), 'InvalidInput', /col\("kg"\)/);
    expectError(() => fn.lag('kg'), 'InvalidInput', /col\("kg"\)/);
  });

  test('a URL is not taken for options, which would open a database in memory', () => {
    expectError(() => connect(new URL('file:///sales.smew')), 'InvalidInput', /not a URL/);
  });
});

test("an error's stack reaches the program's own line under Node's default limit", () => {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 10;
  onTestFinished(() => void (Error.stackTraceLimit = limit));
  const db = open();
  const faults = {
    Parser: () => db.run('SELECT ((((((1 +))))))'),
    Binder: () => db.from(pets).select('nmae'),
    Conversion: () => db.sql`SELECT name::INTEGER FROM ${pets}`.toObjects(),
  };
  for (const [kind, work] of Object.entries(faults)) {
    const { stack, message } = expectError(work, kind);
    expect(stack).toContain(message);
    expect(stack).toContain('connection.test.ts');
  }
  expect(Error.stackTraceLimit).toBe(10);
});
