import { col } from 'smew';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { expectError, open, pets } from './support.js';

const cause = new Error('boom');
const fail = () => {
  throw cause;
};

describe('scalar functions', () => {
  test('a closure runs in SQL and in verbs, with NULL for NULL', () => {
    const db = open();
    const factor = 2;
    const scaled = db.createFunction({
      name: 'scaled',
      parameters: ['DOUBLE'],
      returns: 'DOUBLE',
      evaluate: (kg) => kg * factor,
    });
    expect(
      db
        .from(pets)
        .select({ kg: scaled(col('kg')) })
        .toColumns(),
    ).toEqual({ kg: [8, 42, 4, null] });
    expect(db.connect().run('SELECT sum(scaled(range)) FROM range(1000000)').value(0, 0)).toBe(999_999_000_000);
  });

  test('handles NULLs, exact values and volatility on request', () => {
    const db = open();
    let calls = 0;
    db.createFunction({
      name: 'shown',
      parameters: ['DECIMAL(4,2)'],
      returns: 'VARCHAR',
      decimals: 'string',
      handlesNulls: true,
      evaluate: String,
    });
    db.createFunction({ name: 'ticket', parameters: [], returns: 'INTEGER', volatile: true, evaluate: () => ++calls });
    expect(db.run('SELECT shown(1.5), shown(NULL), ticket() FROM range(2)').toRows()).toEqual([
      ['1.50', 'null', 1],
      ['1.50', 'null', 2],
    ]);
  });

  test('a batch function sees many rows a call', () => {
    const db = open();
    let calls = 0;
    const evaluateBatch = (numbers) => ++calls && Float64Array.from(numbers, (n) => n / 2);
    db.createFunction({ name: 'half', parameters: ['BIGINT'], returns: 'DOUBLE', evaluateBatch });
    expect(db.run('SELECT sum(half(nullif(range, 2))), half(3) FROM range(10000)').toRows()).toEqual([
      [24_997_499, 1.5],
    ]);
    expect(calls).toBeLessThan(100);
    db.createFunction({ name: 'short', parameters: ['BIGINT'], returns: 'DOUBLE', evaluateBatch: () => [] });
    expectError(() => db.run('SELECT short(range) FROM range(3)'), 'InvalidInput', /one value for each/);
  });

  test('errors name the function', () => {
    const db = open();
    db.createFunction({ name: 'failing', parameters: ['INT'], returns: 'INT', evaluate: fail });
    db.createFunction({ name: 'wordy', parameters: [], returns: 'INT', evaluate: () => 'many' });
    db.createFunction({ name: 'later', parameters: [], returns: 'INT', evaluate: async () => 1 });
    expect(expectError(() => db.run('SELECT failing(1)'), 'InvalidInput', /failing.*boom/).cause).toBe(cause);
    expectError(() => db.run('SELECT wordy()'), 'Conversion', /The result of wordy/);
    expectError(() => db.run('SELECT later()'), 'InvalidInput', /Promise/);
    expectError(() => db.createFunction({ name: 'upper', parameters: [], returns: 'INT', evaluate: fail }), 'Catalog');
    expectError(() => db.createFunction({ name: 'f', parameters: [], returns: 'INT' }), 'InvalidInput', /"evaluate"/);
  });
});

describe('aggregates', () => {
  const letters = {
    name: 'letters',
    parameters: ['VARCHAR'],
    returns: 'VARCHAR',
    start: () => '',
    update: (text, word) => text + word[0],
  };

  test.each([{}, { merge: (a, b) => a + b }])('work in groups and windows: %o', (more) => {
    const db = open();
    db.createAggregate({ ...letters, ...more, finish: (text) => text.toLowerCase() });
    expect(db.run("SELECT letters(name) FROM pets WHERE kind = 'cat' GROUP BY kind", { pets }).toRows()).toEqual([
      ['tk'],
    ]);
    const running = db.run('SELECT letters(name) OVER (ORDER BY name ROWS 1 PRECEDING) AS l FROM pets ORDER BY name', {
      pets,
    });
    expect(running.toColumns()).toEqual({ l: ['k', 'kp', 'pr', 'rt'] });
  });

  test('an update must return the state', () => {
    const db = open();
    db.createAggregate({ ...letters, update: () => undefined });
    expectError(() => db.run("SELECT letters('a')"), 'InvalidInput', /must return the state/);
  });
});

describe('table functions', () => {
  test('with columns, rows stream and arguments may be lateral', () => {
    const db = open();
    let closed = 0;
    function* rows(start) {
      try {
        for (let n = start; n !== 0; n++) yield { n };
      } finally {
        closed++;
      }
    }
    db.createTableFunction({ name: 'counting', parameters: ['INT'], columns: { n: 'INT' }, rows });
    expect(db.run('FROM counting(1) LIMIT 2').toRows()).toEqual([[1], [2]]);
    expect(closed).toBe(1);
    expect(db.run('SELECT count(*) FROM (VALUES (-2), (-3)) t(s), counting(s)').value(0, 0)).toBe(5);
  });

  test('without columns, the data says what they are', () => {
    const db = open();
    db.createTableFunction({ name: 'padded', parameters: ['INT'], rows: (count) => [...Array(count).fill(0), 0.5] });
    expect(db.run('SELECT sum(value) FROM padded(2000)').value(0, 0)).toBe(0.5);
  });

  test("a generator's error is the cause", () => {
    const db = open();
    db.createTableFunction({
      name: 'failing',
      parameters: [],
      columns: { n: 'INT' },
      *rows() {
        yield [1];
        fail();
      },
    });
    expect(expectError(() => db.run('FROM failing()'), 'InvalidInput', /failing/).cause).toBe(cause);
  });
});

describe('use', () => {
  const extension = {
    name: 'zoo',
    apiVersion: 1,
    install: (db) => db.createTableFunction({ name: 'zoo', parameters: [], rows: () => pets }),
  };

  test('installs once', () => {
    expect(open().use(extension).use(extension).run('FROM zoo()').rowCount).toBe(4);
  });

  test('a version mismatch is a clear error', () => {
    expectError(
      () => open().use({ ...extension, apiVersion: 2 }),
      'InvalidInput',
      /"zoo" is for version 2.*upgrade Smew/,
    );
  });
});

test('defining a name again replaces the function', () => {
  const db = open();
  for (const n of [1, 2]) db.createFunction({ name: 'edition', parameters: [], returns: 'INTEGER', evaluate: () => n });
  const query = "SELECT edition(), count(*) FROM duckdb_functions() WHERE function_name = 'edition'";
  expect(db.run(query).toRows()).toEqual([[2, 1]]);
});

test('the rest of a query with a closure is still offered to other threads', () => {
  const db = open({ threads: 2 });
  db.run('CREATE TABLE t AS SELECT i % 3 AS k FROM range(300000) t(i)');
  const words = ['none', 'one', 'two'];
  db.createFunction({ name: 'word', parameters: ['BIGINT'], returns: 'VARCHAR', evaluate: (k) => words[k] });
  const sent = vi.spyOn(MessagePort.prototype, 'postMessage');
  onTestFinished(() => sent.mockRestore());
  const counts = [
    ['none', 100000],
    ['one', 100000],
    ['two', 100000],
  ];
  expect(db.run('SELECT word(k), count(*) FROM t GROUP BY k ORDER BY k').toRows()).toEqual(counts);
  expect(sent.mock.calls.map(([message]) => message?.kind)).toContain('job');
  expect(db.run('SELECT word(k), count(*) FROM t GROUP BY 1 ORDER BY 1').toRows()).toEqual(counts);
});
