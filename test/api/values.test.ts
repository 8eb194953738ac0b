import { execFileSync } from 'node:child_process';
import { col, Interval, lit, SqlType } from 'smew';
import { describe, expect, test, vi } from 'vitest';
import { expectError, open, schemaOf } from './support.js';

describe('values out', () => {
  test('a count survives JSON.stringify', () => {
    expect(JSON.stringify(open().sql('SELECT count(*) n FROM range(3)').toObjects())).toBe('[{"n":3}]');
  });

  test('an integer is a bigint only beyond 2^53, or on request', () => {
    const result = open().run('SELECT 9007199254740993::BIGINT, 9007199254740991, [1]');
    expect(result.toRows()).toEqual([[9007199254740993n, 9007199254740991, [1]]]);
    expect(result.toRows({ integers: 'bigint' })).toEqual([[9007199254740993n, 9007199254740991n, [1n]]]);
  });

  test('decimals and sums are numbers', () => {
    const row = open().sql('SELECT 2.75 a, [-0.05] b, sum(i) s FROM range(4) t(i)').first();
    expect(row).toEqual({ a: 2.75, b: [-0.05], s: 6 });
  });

  test('a wide decimal is the nearest number, or its exact text', () => {
    const text = '1234567890123456789012345.6789012345678';
    const result = open().run(`SELECT ${text}`);
    expect(result.toRows()).toEqual([[Number(text)]]);
    expect(result.toRows({ decimals: 'string' })).toEqual([[text]]);
  });

  test('a date shows as itself in any time zone', () => {
    const script = `import { connect } from 'smew';
      const result = connect().run("SELECT DATE '2024-03-01' AS day");
      result.show();
      console.log(result.value(0, 'day').toISOString());`;
    const env = { ...process.env, TZ: 'America/New_York' };
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { env, encoding: 'utf8' });
    expect(output).toContain('│ 2024-03-01 │');
    expect(output).toContain('2024-03-01T00:00:00.000Z');
  });

  test.each(["'infinity'::DATE", "'-infinity'::TIMESTAMP", "'infinity'::TIMESTAMP_NS", "DATE '300000-01-01'"])(
    'a Date cannot hold %s',
    (value) => {
      const result = open().run(`SELECT ${value} AS moment`);
      expectError(() => result.toObjects(), 'Conversion', /"moment".*temporal: 'string'/);
      expect(result.toRows({ temporal: 'string' })).toEqual(result.toTextRows());
    },
  );

  test('a timestamp before 1970 rounds down to its millisecond', () => {
    const result = open().run("SELECT TIMESTAMP '1969-12-31 23:59:59.9995', TIMESTAMP '1500-01-01 00:00:00.0005'");
    expect(result.toRows()).toEqual([[new Date(-1), new Date('1500-01-01T00:00:00Z')]]);
  });

  test("the connection's options are the defaults", () => {
    const result = open({ integers: 'bigint' }).run('SELECT 1');
    expect([result.toRows(), result.toRows({ integers: 'number' })]).toEqual([[[1n]], [[1]]]);
  });

  test('repeated names are numbered without taking another', () => {
    expect(open().run('SELECT 1 a, 2 a, 3 a_1').toObjects()).toEqual([{ a: 1, a_2: 2, a_1: 3 }]);
  });

  test.each([3, 5000])('every reader agrees over %i rows', (count) => {
    const result = open().run(
      `SELECT i AS "__proto__", nullif(i % 2, 0) = 1 AS odd, 'n' || i AS text FROM range(${count}) t(i)`,
    );
    const rows = result.toRows();
    expect(rows.slice(0, 2)).toEqual([
      [0, null, 'n0'],
      [1, true, 'n1'],
    ]);
    expect(result.toObjects().map(Object.values)).toEqual(rows);
    expect([...result].map(Object.values)).toEqual(rows);
    expect([...result.chunks()].flatMap((chunk) => chunk.toRows())).toEqual(rows);
    expect(Object.values(result.toColumns())).toEqual([0, 1, 2].map((column) => rows.map((row) => row[column])));
    expect(result.rowCount).toBe(count);
  });

  test('a column comes as a typed array with its null mask', () => {
    const result = open().run("FROM (VALUES (1.5::DOUBLE, -2::BIGINT, 'a'), (NULL, 9007199254740993, 'b')) t(x, n, s)");
    expect(result.column('x')).toEqual({ values: Float64Array.of(1.5, 0), nulls: Uint8Array.of(0, 1) });
    expect(result.column(1).values).toEqual(BigInt64Array.of(-2n, 9007199254740993n));
    expectError(() => result.column('s'), 'InvalidType', /toColumns/);
    expectError(() => result.column('xx'), 'InvalidInput', /Did you mean "x"/);
  });

  test('one value comes with a checked cast', () => {
    const result = open().run("SELECT '300' AS n");
    expect([result.value(0, 'n'), result.value(0, 0, { as: 'INTEGER' })]).toEqual(['300', 300]);
    expectError(() => result.value(0, 'n', { as: 'TINYINT' }), 'Conversion', /Row 0, column "n"/);
    expectError(() => result.value(1, 'n'), 'OutOfRange');
  });

  test('a misspelt option is refused', () => {
    expectError(() => open().run('SELECT 1').toObjects({ integer: 'bigint' }), 'InvalidInput', /"integers"/);
    expectError(() => open({ thread: 1 }), 'InvalidInput', /"threads"/);
  });
});

describe('values in', () => {
  test.each([
    ['INTEGER', 7],
    ['BIGINT', 1700000000000],
    ['HUGEINT', 2n ** 100n],
    ['BIGNUM', 2n ** 200n],
    ['DOUBLE', 0.1],
    ['DOUBLE', NaN],
    ['VARCHAR', "it's 😀"],
    ['BOOLEAN', false],
    ['TIMESTAMP', new Date('2024-03-01T12:00:00.123Z')],
    ['TIMESTAMP', new Date('0001-01-01T00:00:00.001Z')],
    ['BLOB', Uint8Array.of(0, 255)],
    ['INTERVAL', new Interval({ months: 1, days: -2, micros: 2n ** 60n })],
    ['DOUBLE[]', [1, null, 2.5]],
    ['STRUCT(a BIGINT, b VARCHAR[])', { a: 1, b: ['x'] }],
    ['MAP(VARCHAR, BIGINT)', new Map([['k', 1]])],
    ['VARIANT[]', [1, 'two', { three: [3] }]],
  ])('%s goes in and comes out', (type, value) => {
    expect(open().run('SELECT typeof($1), $1', [value]).toRows()).toEqual([[type, value]]);
  });

  test('a large whole number compares exactly, as a number or a bigint', () => {
    const db = open();
    db.run('CREATE TABLE t AS SELECT unnest([1699999999999, 1700000000000, 1700000000001]) AS v');
    for (const bound of [1700000000000, 1700000000000n])
      expect(db.run('FROM t WHERE v >= ?', [bound]).rowCount).toBe(2);
  });

  test('IN takes a list, which may be empty', () => {
    const among = open().prepare('FROM range(5) t(x) WHERE x IN ?');
    expect([among.run([[1, 3]]).toRows(), among.run([[]]).toRows()]).toEqual([[[1], [3]], []]);
  });

  test('text is the exact way in, and out', () => {
    const db = open({ decimals: 'string', temporal: 'string' });
    const exact = [lit('0.10', 'DECIMAL(3, 2)'), lit('2024-03-01 00:00:00.123456789', 'TIMESTAMP_NS')];
    expect(db.run('SELECT ?, ?', exact).toRows()).toEqual([['0.10', '2024-03-01 00:00:00.123456789']]);
    expect(db.sql`SELECT DATE '2024-03-01' > ${'2024-02-01'}`.toRows()).toEqual([[true]]);
  });

  test('what SQL has no value for is refused', () => {
    const db = open();
    for (const value of [() => 1, Symbol('s'), new Date(NaN), Promise.resolve()]) {
      expectError(() => db.run('SELECT ?', [value]), 'InvalidInput', /not a SQL value/);
    }
    expectError(() => new Interval({ days: 1.5 }), 'InvalidInput', /days/);
  });
});

describe('SqlType', () => {
  test('builds and inspects nested types', () => {
    const fields = { price: SqlType.decimal(10, 2), size: SqlType.enum(['s', 'm']), at: SqlType.array('FLOAT', 2) };
    const type = SqlType.map('VARCHAR', SqlType.list(SqlType.struct(fields)));
    const [price, size, at] = type.value.element.fields.map((field) => field.type);
    expect([type.id, type.key.id, price.width, price.scale, size.labels, at.size]).toEqual([
      'MAP',
      'VARCHAR',
      10,
      2,
      ['s', 'm'],
      2,
    ]);
    expect(SqlType.of(String(type)).equals(type)).toBe(true);
    expect(String(SqlType.union({ n: 'INT', s: 'TEXT' }))).toBe('UNION(n INTEGER, s VARCHAR)');
    expectError(() => SqlType.decimal(39), 'InvalidInput', /width/);
  });

  test('a registered type has a name in SQL', () => {
    const db = open();
    const point = db.registerType('point', SqlType.struct({ x: 'DOUBLE', y: 'DOUBLE' }));
    expect([point.alias, db.type('point').alias]).toEqual(['point', 'point']);
    expect(db.sql`SELECT ${{ x: 1, y: 2 }}::point AS p`.first()).toEqual({ p: { x: 1, y: 2 } });
    expect(schemaOf(db.from([{ n: 1 }]).select({ n: col('n').cast(SqlType.decimal(4, 1)) }))).toEqual([
      'n DECIMAL(4,1)',
    ]);
  });
});

describe('show', () => {
  const shown = (readable, options) => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    readable.show(options);
    const [[text]] = log.mock.calls;
    log.mockRestore();
    return text;
  };

  test('aligns wide characters and escapes control characters', () => {
    const rows = [
      { text: '日本', n: 1 },
      { text: '👩‍🚀e\u0301', n: 20 },
      { text: '\u001b[1m\n', n: null },
    ];
    expect(shown(open().from(rows)).split('\n')).toEqual([
      '┌───────────┬────────┐',
      '│ text      │      n │',
      '│ VARCHAR   │ BIGINT │',
      '├───────────┼────────┤',
      '│ 日本      │      1 │',
      '│ 👩‍🚀e\u0301       │     20 │',
      '│ \\x1b[1m\\n │   NULL │',
      '└───────────┴────────┘',
      '3 rows',
    ]);
  });

  test('fetches only what it shows, and fits the width', () => {
    const long = "repeat('x', 1000)";
    const wide = open().sql(`SELECT ${long} a, ${long} b, ${long} c, range FROM range(10000000000)`);
    const lines = shown(wide, { maxRows: 2, maxWidth: 50 }).split('\n');
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(50);
    expect(lines.at(-1)).toBe('first 2 rows, 4 columns (2 shown)');
  });
});
