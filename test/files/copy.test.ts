import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { answer, failure, scratchFolder } from './support.js';

const { path, save } = scratchFolder();
const db = connect();
const listing = (name: string) => readdirSync(path(name), { recursive: true, encoding: 'utf8' }).sort();
const FAILING = "(SELECT i % 2 AS k, CASE WHEN i < 300000 THEN i ELSE error('late') END AS v FROM range(400000) t(i))";

describe('a failed write', () => {
  test.each(['csv', 'json'])('leaves the old %s file whole, and nothing else', (format) => {
    const file = save(`${format}/old.${format}`, 'old');
    expect(failure(() => db.run(`COPY ${FAILING} TO '${file}'`)).message).toContain('late');
    expect([readFileSync(file, 'utf8'), listing(format)]).toEqual(['old', [`old.${format}`]]);
  });

  test('leaves a folder as it was, even with OVERWRITE', () => {
    save('kept/k=9/data_0.csv', 'v\n1\n');
    const before = listing('kept');
    failure(() => db.run(`COPY ${FAILING} TO '${path('kept')}' (PARTITION_BY k, OVERWRITE)`));
    failure(() => db.run(`COPY ${FAILING} TO '${path('fresh/deep')}' (PARTITION_BY k)`));
    expect([listing('kept'), existsSync(path('fresh'))]).toEqual([before, false]);
  });
});

test('a file can be replaced by a query that reads it', () => {
  const file = save('.csv', 'n\n1\n2\n');
  db.run(`COPY (SELECT n * 2 AS n FROM '${file}') TO '${file}'`);
  expect(readFileSync(file, 'utf8')).toBe('n\n2\n4\n');
});

test.skipIf(process.platform === 'win32')('a replaced file keeps its permissions, and a link stays a link', () => {
  const file = save('private.csv', 'old');
  chmodSync(file, 0o600);
  symlinkSync(file, path('link.csv'));
  db.run(`COPY (SELECT 1 AS n) TO '${path('link.csv')}'`);
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['n\n1\n', 0o600]);
  expect(lstatSync(path('link.csv')).isSymbolicLink()).toBe(true);
});

test('a partition value stays in its folder, and is read back', () => {
  const keys = ['../../up', '/root', 'a\\b', '..', 'a=b%2F', 'NULL', '', 'é *?', null];
  const rows = keys.map((key, n) => ({ n, key }));
  expect(db.from(rows).writeCsv(path('jail/out'), { partitionBy: 'key' })).toBe(keys.length);
  const written = listing('jail').filter((name) => name.endsWith('.csv'));
  expect(written.map((name) => name.split(/[/\\]/).length)).toEqual(keys.map(() => 3));
  expect(db.readCsv(path('jail/out')).orderBy('n').toObjects()).toEqual(rows);
});

test('a query does not read the partitions that it rules out', () => {
  save('years/year=2023/a.csv', 'n,m\n1,1\n');
  save('years/year=2024/a.csv', 'n,m\n2,2\n3,"never closed');
  const files = `'${path('years/*/*.csv')}'`;
  for (const condition of [
    'year = 2023',
    'year < 2024',
    'year IN (2020, 2023, 2030)',
    'year % 2 = 1',
    "filename LIKE '%=2023%'",
  ]) {
    expect(db.run(`SELECT n, year FROM ${files} WHERE ${condition}`).toRows()).toEqual([[1, 2023]]);
  }
  expect(failure(() => db.run(`FROM ${files}`)).message).toContain('year=2024');
});

test('Parquet files whose types differ are never narrowed', () => {
  db.run(`COPY (SELECT 1 AS x) TO '${path('p1.parquet')}'; COPY (SELECT 2.5::DOUBLE AS x) TO '${path('p2.parquet')}'`);
  expect(failure(() => db.run(`FROM '${path('p?.parquet')}'`)).message).toMatch(/p2\.parquet.*union_by_name/);
  expect(db.readParquet(path('p?.parquet'), { unionByName: true }).toRows()).toEqual([[1], [2.5]]);
});

test('formulas are disarmed on request, and numbers are not', () => {
  const rows = ['=1+1', '+x', '-x', '@x', '\tx', 'a=b'].map((text) => ({ '=name': text, n: -1 }));
  db.from(rows).writeCsv(path('safe.csv'), { escapeFormulas: true });
  expect(readFileSync(path('safe.csv'), 'utf8')).toBe("'=name,n\n'=1+1,-1\n'+x,-1\n'-x,-1\n'@x,-1\n'\tx,-1\na=b,-1\n");
});

test('files of a size hold every row once', () => {
  db.sql`FROM range(100000) t(n)`.writeCsv(path('sized'), { fileSizeBytes: '100KB' });
  expect(listing('sized').length).toBeGreaterThan(1);
  expect(db.run(`SELECT count(*), count(DISTINCT n) FROM read_csv('${path('sized')}')`).toRows()).toEqual([
    [100_000, 100_000],
  ]);
});

describe('the relational API', () => {
  test('reads bytes in any form, with options in camel case', () => {
    const bytes = new TextEncoder().encode('zip|day\n1234|31.01.24\n');
    for (const source of [bytes, bytes.buffer, save('.csv', bytes)]) {
      const relation = db.readCsv(source, { types: { zip: 'VARCHAR' }, dateFormat: '%d.%m.%y', delimiter: '|' });
      expect(relation.toTextRows()).toEqual([['1234', '2024-01-31']]);
      expect(answer(db, relation.toSQL()).types).toEqual(['VARCHAR', 'DATE']);
    }
  });

  test('refuses an option that does not exist', () => {
    const relation = db.sql`SELECT 1 AS n`;
    expect(failure(() => db.readCsv(save('.csv', 'n\n1'), { haeder: true } as never).count()).message).toContain(
      '"header"',
    );
    expect(failure(() => relation.writeJson(path('x.json'), { header: true } as never)).message).toContain('no option');
  });
});

test('without external access, no file is read or written, and bytes still are', () => {
  const closed = connect();
  const file = save('secret.csv', 'n\n1\n');
  closed.run(`CREATE TABLE t (n INT); CREATE VIEW v AS FROM '${file}'; PREPARE p AS FROM '${file}'`);
  closed.run('SET enable_external_access = false');
  const readers = ['read_csv', 'sniff_csv', 'read_json', 'read_parquet', 'read_text', 'read_blob', 'glob'];
  const statements = [`FROM '${file}'`, 'FROM v', 'EXECUTE p', `COPY t FROM '${file}'`, `COPY t TO '${file}'`];
  for (const sql of [...statements, ...readers.map((reader) => `FROM ${reader}('${file}')`)]) {
    expect(failure(() => closed.run(sql)).kind, sql).toBe('Permission');
  }
  expect(failure(() => closed.run('SET enable_external_access = true')).message).toContain('back on');
  expect(closed.readCsv(readFileSync(file)).toRows()).toEqual([[1]]);
});
