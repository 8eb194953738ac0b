import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { connect } from 'smew';
import { python } from '../../scripts/python.js';
import { openOracle } from '../support/oracle.js';
import { answer, scratchFolder, tinyConnection } from './support.js';

const { path, save } = scratchFolder();
const db = connect();
const oracle = await openOracle();
afterAll(() => oracle.close());

const TABLE = `CREATE TABLE sample AS SELECT i AS id, i % 3 = 0 AS flag, (i * 1234567)::BIGINT * 99999 AS big,
    ((i - 150) / 100)::DECIMAL(9, 2) AS price, i / 7 AS ratio, DATE '1969-12-01' + i::INT AS day,
    TIMESTAMP '2024-02-28 23:59:59.5' + to_hours(i) AS moment, [i, NULL] AS list, {'k': 'a"b' || i} AS record,
    ['plain', 'a,b', 'say "hi"', 'two' || chr(10) || 'lines', ' é😀 ', NULL, '#x', 'back\\slash'][1 + i % 8] AS note
  FROM range(300) t(i)`;
db.run(TABLE);
await oracle.run(TABLE);
const expected = answer(db, 'FROM sample').rows;

test.each([
  ['csv', ''],
  ['csv', "(DELIMITER '|', HEADER false, NULL 'NA')"],
  ['csv', String.raw`(QUOTE '''', ESCAPE '\', DATEFORMAT '%d.%m.%Y')`],
  ['csv.gz', ''],
  ['csv.zst', ''],
  ['json', ''],
  ['json', '(ARRAY true)'],
  ['json.gz', ''],
  ['json.zst', ''],
])('DuckDB and Smew read what the other writes as %s %s', async (extension, options) => {
  const [ours, theirs] = [path(`ours.${extension}`), path(`theirs.${extension}`)];
  db.run(`COPY sample TO '${ours}' ${options}`);
  await oracle.run(`COPY sample TO '${theirs}' ${options}`);
  const load = (file: string) =>
    `CREATE OR REPLACE TABLE back AS FROM sample LIMIT 0; COPY back FROM '${file}' ${options}`;
  await oracle.run(load(ours));
  expect((await oracle.query('FROM back')).rows).toEqual(expected);
  db.run(load(theirs));
  expect(answer(db, 'FROM back').rows).toEqual(expected);
  if (options === '') expect(answer(db, `FROM '${theirs}'`)).toEqual(await oracle.query(`FROM '${theirs}'`));
});

test('pyarrow and Smew read what the other writes', () => {
  const columns = 'id, flag, big, ratio, day, note';
  db.run(`COPY (SELECT ${columns} FROM sample) TO '${path('a.csv')}'`);
  db.run(`COPY (SELECT ${columns} FROM sample) TO '${path('a.json')}'`);
  const script = `
import pyarrow as pa, pyarrow.csv as csv, pyarrow.json as json
table = csv.read_csv('a.csv', parse_options=csv.ParseOptions(newlines_in_values=True),
                     convert_options=csv.ConvertOptions(strings_can_be_null=True))
csv.write_csv(table, 'b.csv')
csv.write_csv(json.read_json('a.json').cast(table.schema), 'c.csv')`;
  execFileSync(python, ['-c', script], { cwd: path('') });
  for (const name of ['b.csv', 'c.csv']) {
    expect(answer(db, `FROM '${path(name)}'`)).toEqual(answer(db, `SELECT ${columns} FROM sample`));
  }
});

const awkward = fc.string({
  unit: fc.constantFrom(...'ab1,;"\'\\ #\n\r{}[]é', '\n1,a,b\n', '"\n2,"', '},{"n":'),
  maxLength: 12,
});
const tables = fc.array(fc.tuple(fc.option(awkward), fc.option(awkward)), { minLength: 1, maxLength: 40 });

test('any text survives, also when threads start within quoted lines', () => {
  const tiny = tinyConnection();
  const property = fc.property(tables, (pairs) => {
    const rows = pairs.map(([a, b], n) => ({ n, a, b }));
    const table = db.sql`SELECT n, a::VARCHAR AS a, b::VARCHAR AS b FROM ${rows}`;
    const [csv, lines, array] = ['.csv', '.json', '.json'].map((extension) => save(extension, ''));
    table.writeCsv(csv);
    table.writeJson(lines);
    table.writeJson(array, { array: true });
    const columns = { n: 'INT', a: 'VARCHAR', b: 'VARCHAR' };
    for (const reader of [db, tiny]) {
      expect(reader.readCsv(csv, { columns, allowQuotedNulls: false }).toObjects()).toEqual(rows);
      for (const json of [lines, array]) expect(reader.readJson(json, { columns }).toObjects()).toEqual(rows);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 50 });
});

const cell = fc.constantFrom(
  '',
  '1',
  '-20',
  '2.5',
  '007',
  'x',
  'true',
  '2024-01-31',
  '2024-01-31 10:00:00',
  '03/04/2024',
  '04/25/2024',
  '1e3',
  '99999999999999999999',
);
const columnsOfCells = fc.array(fc.tuple(cell, cell, fc.nat(39)), { minLength: 2, maxLength: 3 });

test('a sample gives the answer that the whole file gives', () => {
  const tiny = tinyConnection();
  const queries = fc.constantFrom(
    'FROM ?',
    'FROM ? LIMIT 2',
    'SELECT c1 FROM ?',
    'SELECT typeof(c0), max(c1) FROM ? GROUP BY ALL',
  );
  const property = fc.property(columnsOfCells, queries, (columns, query) => {
    const rows = Array.from({ length: 40 }, (_, row) => columns.map(([usual, odd, at]) => (row === at ? odd : usual)));
    const csv = [columns.map((_, i) => `c${i}`), ...rows].join('\n');
    const asJson = (text: string) => (/^(true|-?[1-9][\d.e]*)$/.test(text) ? text : JSON.stringify(text || null));
    const json = rows.map((row) => `{${row.map((text, i) => `"c${i}":${asJson(text)}`).join(',')}}`).join('\n');
    for (const [extension, text] of [
      ['.csv', csv],
      ['.json', json],
    ]) {
      const sql = () => query.replace('?', `'${save(extension, text)}'`);
      expect(answer(tiny, sql())).toEqual(answer(db, sql()));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});
