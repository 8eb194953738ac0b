import { execFileSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tableFromArrays } from 'apache-arrow';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { WINDOW_FUNCTION_NAMES } from '../../engine/binder/index.js';
import { SPECIAL_FORMS } from '../../engine/completion/special-forms.js';
import { completeness, completeSql, helpAt, helpText } from '../../engine/completion/index.js';
import { complete } from '../../engine/session/request.js';
import { Session } from '../../engine/session/session.js';
import { parseStatements } from '../../engine/sql/parse.js';
import { BIGINT } from '../../engine/types/logical-type.js';

function open(sql = '') {
  const session = Session.open();
  const run = (text: string) => parseStatements(text).map(({ statement }) => complete(session.run(statement)));
  run(sql);
  return { session, run };
}

const { session } = open(`
  CREATE TABLE sales(id INT, amount DECIMAL(9, 2), "net pay" DOUBLE, "order" INT, address STRUCT(city TEXT, zip INT));
  CREATE TABLE shops(shop_id INT, name TEXT);
  CREATE VIEW big AS SELECT id AS big_id FROM sales;
  CREATE SCHEMA archive; CREATE TABLE archive.old_sales(old_id INT);
  ATTACH ':memory:' AS other; CREATE TABLE other.far(far_id INT);
  CREATE MACRO plus_tax(price, rate := 2) AS price * rate;
  CREATE TYPE mood AS ENUM ('ok'); CREATE SEQUENCE serial;`);
const SALES = ['id', 'amount', '"net pay"', '"order"', 'address'];
const SHOPS = ['shop_id', 'name'];
const variables = new Map<string, unknown>([
  ['pets', [{ kind: 'cat', kg: 4 }]],
  ['minimum', 3],
]);

/** The cursor is at the `|`. */
function at(marked: string, context: Parameters<typeof completeSql>[2] = { session, variables }) {
  const [sql, offset] = [marked.replace('|', ''), marked.indexOf('|')];
  const { start, end, items } = completeSql(sql, offset, context);
  return {
    items,
    texts: items.map(({ text }) => text),
    columns: items.filter(({ kind }) => kind === 'column').map(({ text }) => text),
    applied: sql.slice(0, start) + items[0]?.text + sql.slice(end),
    help: () => helpAt(sql, offset, context),
  };
}

describe('the first item', () => {
  test.each([
    ['SEL|', 'SELECT'],
    ['sel|', 'select'],
    ['|', 'SELECT'],
    ['SELECT 1; FR|', 'SELECT 1; FROM'],
    ['FROM sales GROUP |', 'FROM sales GROUP BY'],
    ['FROM sales WH|', 'FROM sales WHERE'],
    ['SELECT * F|', 'SELECT * FROM'],
    ["SELECT '😀' FROM SA|", "SELECT '😀' FROM sales"],
    ['FROM pe|', 'FROM pets'],
    ['FROM sales JOIN sh| ON true', 'FROM sales JOIN shops ON true'],
    ['FROM arch|', 'FROM archive'],
    ['FROM archive.|', 'FROM archive.old_sales'],
    ['FROM other.main.f|', 'FROM other.main.far'],
    ['FROM information_schema.tabl|', 'FROM information_schema.table_constraints'],
    ['FROM generate_s|', 'FROM generate_series'],
    ['WITH recent AS (FROM sales) FROM rec|', 'WITH recent AS (FROM sales) FROM recent'],
    ['INSERT INTO sh|', 'INSERT INTO shops'],
    ['DROP TABLE IF EXISTS sh|', 'DROP TABLE IF EXISTS shops'],
    ['DELETE FROM sh|', 'DELETE FROM shops'],
    ['UPDATE sh|', 'UPDATE shops'],
    ['DESCRIBE sh|', 'DESCRIBE shops'],
    ['SUMMARIZE pe|', 'SUMMARIZE pets'],
    ['COPY sh|', 'COPY shops'],
    ['DROP SEQUENCE s|', 'DROP SEQUENCE serial'],
    ['DROP MACRO p|', 'DROP MACRO plus_tax'],
    ['USE ot|', 'USE other'],
    ['SET memory_l|', 'SET memory_limit'],
    ['PRAGMA table_i|', 'PRAGMA table_info'],
    ['CALL duckdb_tab|', 'CALL duckdb_tables'],
    ['SELECT 1::VARC|', 'SELECT 1::VARCHAR'],
    ['SELECT CAST(1 AS mo|', 'SELECT CAST(1 AS mood'],
    ['CREATE TABLE t(a bigi|', 'CREATE TABLE t(a bigint'],
    ['SELECT plus_|', 'SELECT plus_tax'],
    ['SELECT row_n|', 'SELECT row_number'],
    ['SELECT name.upp| FROM shops', 'SELECT name.upper FROM shops'],
    ['SELECT net| FROM sales', 'SELECT "net pay" FROM sales'],
    ['SELECT "net p|" FROM sales', 'SELECT "net pay" FROM sales'],
    ['FROM sales SELECT "ne|', 'FROM sales SELECT "net pay"'],
    ['SELECT $mi|', 'SELECT $minimum'],
    ['SELECT 1 +* FROM sh|', 'SELECT 1 +* FROM shops'],
    ['SELECT FROM shops WHERE na|', 'SELECT FROM shops WHERE name'],
  ])('%s', (marked, applied) => expect(at(marked).applied).toBe(applied));
});

describe('the columns in scope', () => {
  test.each([
    ['SELECT t.| FROM sales t', SALES],
    ['SELECT | FROM sales', SALES],
    ['SELECT count(| FROM shops', SHOPS],
    ['SELECT s.| FROM sales JOIN shops AS s ON', SHOPS],
    ['SELECT s.| FROM s: shops', SHOPS],
    ['SELECT | FROM shops, big', [...SHOPS, 'big_id']],
    ['SELECT | FROM (shops JOIN big ON true)', [...SHOPS, 'big_id']],
    ['SELECT | FROM shops s(a)', ['a', 'name']],
    ['SELECT | FROM archive.old_sales, other.far', ['old_id', 'far_id']],
    ['SELECT old_sales.| FROM archive.old_sales', ['old_id']],
    ['SELECT shops.|', SHOPS],
    ['SELECT address.| FROM sales', ['city', 'zip']],
    ['SELECT s.address.| FROM sales s', ['city', 'zip']],
    ['SELECT | FROM pets', ['kind', 'kg']],
    ['SELECT | FROM range(3) WITH ORDINALITY', ['range', 'ordinality']],
    ['SELECT | FROM (VALUES (1, 2)) v(a, b)', ['a', 'b']],
    ['SELECT q.| FROM (SELECT *, 1 AS one FROM shops) q', [...SHOPS, 'one']],
    ['SELECT q.| FROM (SELECT *, nonsense(1) AS odd, x.y, z: 1 + FROM shops) q', [...SHOPS, 'odd', 'y', 'z']],
    ['WITH a AS (FROM shops), b(x) AS (FROM a) SELECT | FROM b', ['x', 'name']],
    ['WITH a AS (FROM shops), b AS (SELECT | FROM a) FROM sales', SHOPS],
    ['WITH shops AS (SELECT name FROM shops) SELECT | FROM shops', ['name']],
    ['WITH RECURSIVE r AS (SELECT 1 AS n UNION ALL SELECT | FROM r) FROM r', ['n']],
    ['FROM shops WHERE EXISTS (SELECT 1 FROM big WHERE |', ['big_id', ...SHOPS]],
    ['FROM shops UNION SELECT | FROM big', ['big_id']],
    ['SELECT | FROM big UNION FROM shops', ['big_id']],
    ['FROM sales; SELECT | FROM big; FROM shops', ['big_id']],
    ['SELECT big_id * 2 AS twice FROM big ORDER BY |', ['big_id', 'twice']],
    ['SELECT 1 one, |, 3 three FROM big', ['big_id', 'one']],
    ['SELECT extract(year FROM |) FROM big', ['big_id']],
    ['FROM big WHERE big_id IS DISTINCT FROM shops AND |', ['big_id']],
    ['SELECT * EXCLUDE (|) FROM shops', SHOPS],
    ['FROM shops JOIN big USING (|', [...SHOPS, 'big_id']],
    ['INSERT INTO shops (|', SHOPS],
    ['UPDATE shops SET |', SHOPS],
    ['UPDATE shops s SET name = s.|', SHOPS],
    ['DELETE FROM shops USING big WHERE |', [...SHOPS, 'big_id']],
    ['ALTER TABLE shops DROP COLUMN |', SHOPS],
    ['CREATE INDEX i ON shops(|', SHOPS],
    ['CREATE TABLE t AS SELECT | FROM shops', SHOPS],
    ['PIVOT shops ON |', SHOPS],
    ['SELECT | FROM (FROM shops WHERE shop_id > $minimum)', SHOPS],
    ['SELECT | FROM missing', []],
  ])('%s', (marked, columns) => expect(at(marked).columns).toEqual(columns));
});

test('items carry types and signatures', () => {
  expect(at('WITH a AS (FROM sales) SELECT am| FROM a').items[0]).toEqual({
    text: 'amount',
    kind: 'column',
    detail: 'DECIMAL(9,2)',
  });
  expect(at('SELECT plus_t|').items).toEqual([
    { text: 'plus_tax', kind: 'function', detail: 'plus_tax(price, rate := 2)' },
  ]);
  expect(at('SELECT uppe|').items[0].detail).toMatch(/^upper\(\w+ VARCHAR\) → VARCHAR$/);
});

test.each(['-- sel|', '/* sel| */', "SELECT 'sa|", 'SELECT 1|', 'SELECT 1 AS sa|', 'CREATE TABLE sa|', 'FROM mini|'])(
  'nothing is offered at %s',
  (marked) => expect(at(marked).texts).toEqual([]),
);

describe('paths', () => {
  const folder = mkdtempSync(join(tmpdir(), 'smew-completion-'));
  mkdirSync(join(folder, 'data'));
  for (const name of ["o'clock.csv", '.hidden']) writeFileSync(join(folder, name), 'hour,minute\n1,2\n');
  afterAll(() => rmSync(folder, { recursive: true }));

  test('are offered in strings', () => {
    expect(at(`FROM '${folder}/|`).texts).toEqual(['data/', "o''clock.csv"]);
    expect(at(`FROM read_csv(['${folder}/o''c|'])`).applied).toBe(`FROM read_csv(['${folder}/o''clock.csv'])`);
    expect(at(`COPY sales TO '${folder}/.|'`).texts).toEqual(['.hidden']);
    expect(at(`FROM '${folder}/missing/|`).texts).toEqual([]);
    expect(at("FROM 'package.j|").texts).toEqual(['package.json']);
    expect(at("SELECT upper('package.j|").texts).toEqual([]);
  });

  test('give the columns of a file, and a reader its options', () => {
    expect(at(`SELECT | FROM '${folder}/o''clock.csv'`).columns).toEqual(['hour', 'minute']);
    expect(at(`SELECT c.| FROM read_csv('${folder}/o''clock.csv', names = ['h', 'm']) c`).columns).toEqual(['h', 'm']);
    expect(at("FROM read_csv('a.csv', heade|").items).toEqual([
      { text: 'header', kind: 'option', detail: expect.any(String) },
    ]);
  });

  test.skipIf(process.platform === 'win32')('leave a pipe unread', () => {
    const pipe = join(folder, 'data', 'pipe.csv');
    execFileSync('mkfifo', [pipe]);
    const writer = openSync(pipe, 'r+');
    writeSync(writer, 'a\n1\n');
    expect(at(`SELECT | FROM '${pipe}'`).columns).toEqual([]);
    expect(readSync(writer, new Uint8Array(10))).toBe(4);
    closeSync(writer);
  });

  test('are not offered without external access', () => {
    expect(at(`FROM '${folder}/|`, open('SET enable_external_access = false')).texts).toEqual([]);
  });
});

describe('nothing runs', () => {
  test('no getter, iterator or replacement scan', () => {
    const touched: string[] = [];
    const trap = (name: string, owner = {}) =>
      Object.defineProperty(owner, 'trap', { enumerable: true, get: () => touched.push(name) });
    const own = open();
    own.session.addReplacementScan((name) => void touched.push(name));
    own.session.register('registered', [trap('registered', { a: 1 })]);
    own.run('CREATE VIEW indirect AS FROM registered');
    touched.length = 0;
    const variables = new Map<string, unknown>([
      ['rows', [trap('row', { a: 1, nested: trap('nested') })]],
      ['record', trap('record')],
      [
        'stream',
        (function* () {
          yield touched.push('stream');
        })(),
      ],
      ['columnar', { x: [1], y: Float64Array.of(2) }],
      ['lookup', new Map([['k', 1]])],
      ['arrow', tableFromArrays({ v: Int32Array.of(1) })],
    ]);
    const columnsOf = (name: string) => at(`SELECT | FROM "${name}"`, { session: own.session, variables }).columns;
    expect(
      at('FROM |', { session: own.session, variables })
        .items.filter(({ kind }) => kind === 'variable')
        .map(({ text }) => text),
    ).toEqual(['arrow', 'columnar', 'lookup', 'rows', 'stream']);
    expect(
      ['rows', 'registered', 'indirect', 'record', 'stream', 'unknown', 'columnar', 'lookup', 'arrow'].map(columnsOf),
    ).toEqual([['a', 'nested', 'trap'], ['a', 'trap'], ['a', 'trap'], [], [], [], ['x', 'y'], ['key', 'value'], ['v']]);
    expect(touched).toEqual([]);
  });

  test('no subquery, sequence or function of the user', () => {
    const own = open('CREATE SEQUENCE s');
    let calls = 0;
    own.session.addFunction({
      kind: 'scalar',
      name: 'counted',
      description: '',
      example: '',
      signatures: [{ parameters: {}, returns: BIGINT, evaluate: () => ++calls }],
    });
    for (const source of [
      "range(nextval('s'))",
      "(SELECT 1 LIMIT (SELECT nextval('s')))",
      'range(counted())',
      "(PIVOT (SELECT nextval('s') n) ON n)",
    ]) {
      at(`SELECT | FROM ${source}`, own);
    }
    expect(at('SELECT | FROM (SELECT counted() AS c)', own).items[0]).toEqual({
      text: 'c',
      kind: 'column',
      detail: 'BIGINT',
    });
    expect(calls).toBe(0);
    expect(() => own.run("SELECT currval('s')")).toThrow(/no current value/);
  });

  test('an open transaction is seen and unharmed, and an aborted one leaves the keywords', () => {
    const own = open('BEGIN; CREATE TABLE fresh(a INT)');
    expect(at("SELECT | FROM fresh, range('x'::INT)", own).columns).toEqual(['a']);
    expect(() => own.run("SELECT error('stop') FROM range(1)")).toThrow('stop');
    expect(at('ROLL|', own).texts).toEqual(['ROLLBACK']);
  });
});

describe('help', () => {
  const text = (marked: string) => {
    const help = at(marked).help();
    return help && helpText(help);
  };

  test.each([
    'SELECT upp|er(name)',
    'SELECT |upper',
    'SELECT upper(|',
    "SELECT lower(upper('a|'))",
    "SELECT 'a'.upper|()",
  ])('%s', (marked) => {
    expect(text(marked)).toMatch(/^upper\(.*VARCHAR\n\n.+\.\n\nExample: .*upper\(/);
  });

  test.each([
    ['FROM sho|ps', 'shops\n  shop_id  INTEGER\n  name     VARCHAR'],
    ['SELECT b|.big_id FROM big b', 'b\n  big_id  INTEGER'],
    ['WITH c AS (SELECT 1 AS "a\nb") FROM c|', 'c\n  a\\nb  INTEGER'],
    ['pets|', 'pets\n  kind  VARCHAR\n  kg    BIGINT'],
    ['SELECT upper(na|me) FROM shops', 'shops.name VARCHAR'],
    ['SELECT plus_tax(1, |', 'plus_tax(price, rate := 2)\n\nA macro.'],
    ['SELECT 1 |', undefined],
    ['|', undefined],
  ])('%s', (marked, expected) => expect(text(marked)).toBe(expected));

  test('covers window functions and other special forms, with examples that run', () => {
    for (const name of [...WINDOW_FUNCTION_NAMES, 'coalesce']) expect(text(`SELECT ${name}(|`)).toContain('Example: ');
    const { run } = open();
    for (const { namespace, example } of SPECIAL_FORMS) {
      const [{ chunks }] = run(
        namespace === 'table' ? `FROM ${example}` : `SELECT ${example} FROM (VALUES (1, 10), (2, 20), (3, 40)) t(x, y)`,
      );
      expect(chunks, example).not.toEqual([]);
    }
  });

  test('tells a table function from its namesake, and knows settings', () => {
    expect(text('FROM range(|')).toContain('→ TABLE');
    expect(text('SELECT range(|')).toContain('→ BIGINT[]');
    expect(at('SET threads|').help()).toMatchObject({ kind: 'setting', name: 'threads' });
  });
});

test.each([
  ['complete', ['', '-- note', 'SELECT 1', "SELECT ';';", 'FROM missing']],
  [
    'incomplete',
    ['SELECT (1', "SELECT 'a;", 'SELECT 1; FROM', 'SELECT 1 /* a', 'SELECT $$a', 'SELECT "a', 'FROM t WHERE -- a\n'],
  ],
  ['invalid', ['SELEC 1', 'SELECT (1;', 'SELECT 1)', 'SELECT `a', 'SELECT ""']],
])('%s SQL', (verdict, texts) => expect(texts.map(completeness)).toEqual(texts.map(() => verdict)));

test('any text and offset give a range around the offset', () => {
  const word = fc.constantFrom(
    ...`SELECT FROM WITH RECURSIVE AS JOIN UNION INTO UPDATE SET LATERAL sales s pets range ( ) [ ] . , ; : * ' " $ -- 1 😀`.split(
      ' ',
    ),
    ' ',
  );
  const property = fc.property(fc.array(word, { maxLength: 14 }), fc.nat(), (words, place) => {
    const sql = words.join(' ');
    const offset = place % (sql.length + 1);
    const { start, end } = completeSql(sql, offset, { session, variables });
    helpAt(sql, offset, { session, variables });
    completeness(sql);
    return start >= 0 && start <= offset && offset <= end && end <= sql.length;
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
  expect(at(`SELECT ${'('.repeat(20_000)}|`).items).toBeInstanceOf(Array);
});
