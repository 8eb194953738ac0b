import { connect } from 'smew';
import { expect, test } from 'vitest';
import { rowsOf, sharedKernel, workspace } from './client.js';

const kernel = sharedKernel(workspace());
const footerOf = (html) => /<\/table><div[^>]*>(.*?)</.exec(html)[1];
const unescape = (html) =>
  html
    .replaceAll('&#39;', "'")
    .replaceAll('&quot;', '"')
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replaceAll('&amp;', '&');

test('types stand under the names, numbers to the right, and NULL apart from its text', async () => {
  const { html, text } = await kernel.run("%sql SELECT 1.50 AS price, NULL::VARCHAR AS missing, 'NULL' AS spelt");
  expect(html).toMatch(/<th style="text-align:right[^>]*>price<br><span[^>]*>DECIMAL\(3,2\)</);
  expect(html).toContain('<td style="text-align:right">1.50</td>');
  expect(rowsOf(html)[0].slice(1)).toEqual([expect.stringMatching(/^<i .*>NULL<\/i>$/), 'NULL']);
  expect(text).toContain("│         1.50 │ NULL    │ 'NULL'  │");
});

test.each([
  "170141183460469231731687303715884105727::HUGEINT, 0.1::FLOAT, 'nan'::DOUBLE, '\\x00a'::BLOB, 'b'::ENUM('a', 'b'), '101'::BIT, true",
  "DATE 'infinity', TIMESTAMP_NS '2020-01-02 03:04:05.123456789', TIMESTAMPTZ '2020-01-02 03:04:05+02', TIME '24:00:00', INTERVAL 14 MONTH",
  "[1, NULL], {a: [{b: 'x y'}]}, MAP {'k': 2.5}, union_value(n := 1), [1, 2]::INT[2], '{\"a\": 1}'::JSON, 5::VARIANT, (1, 'a')",
  'to_microseconds(9223372036854775807)',
])('values read as their casts to VARCHAR: %s', async (items) => {
  const [row] = await kernel.rows(`%sql SELECT ${items}`);
  expect(row.map(unescape)).toEqual(connect().run(`SELECT ${items}`).toTextRows()[0]);
});

test('every name, type and value is escaped', async () => {
  const { html, text } = await kernel.run(
    `%sql SELECT '<img src=x onerror=alert(1)>' || chr(27) AS "<script>", {"<b>": 1} AS s, '"><u>'::ENUM('"><u>') AS e`,
  );
  expect(html).not.toMatch(/<(img|script|b>|u>)/);
  expect(html + text).not.toContain('\x1b');
  expect(html).toContain('&lt;img src=x onerror=alert(1)&gt;\\x1b');
});

test('a preview fetches only what it shows, in order', async () => {
  const { html } = await kernel.run('%sql FROM range(10000000000)');
  expect([rowsOf(html).length, footerOf(html)]).toEqual([20, 'first 20 rows; there are more']);
  expect((await kernel.rows('%sql FROM range(100000) ORDER BY range DESC')).slice(0, 2)).toEqual([
    ['99999'],
    ['99998'],
  ]);
});

test.each([
  ['%sql CREATE TABLE many AS FROM range(5000); FROM many', 'first 20 of 5,000 rows'],
  ['db.run("FROM range(21)")', 'first 20 of 21 rows'],
  ['Array.from({ length: 30 }, (_, id) => ({ id }))', 'first 20 of 30 rows'],
  ['db.run("FROM range(40)").toArrow()', 'first 20 of 40 rows'],
  ['({ $isSeries: false, columns: ["a"], values: [[1], [2]] })', '2 rows'],
  ['%sql FROM range(20)', '20 rows'],
  ['%sql FROM range(0)', '0 rows'],
  ['[Object.fromEntries(Array.from({ length: 1000 }, (_, i) => ["c" + i, i]))]', '1 row, first 50 of 1,000 columns'],
])('%s has the footer %j', async (code, footer) => {
  expect(footerOf((await kernel.run(code)).html)).toBe(footer);
});

test('what is not rows of SQL values shows as JavaScript', async () => {
  for (const code of ['[1, 2]', '[]', '[{ f() {} }]', '[new Date(0)]', '({ a: [1] })']) {
    expect(Object.keys((await kernel.run(code)).data)).toEqual(['text/plain']);
  }
});

test('long text is clipped, and no setting makes a table huge', async () => {
  const size = async (code) => JSON.stringify((await kernel.run(code)).data).length;
  expect(await size("%sql SELECT repeat('x', 10000000) AS text")).toBeLessThan(5000);
  expect(await size("'x'.repeat(1e7)")).toBeLessThan(20_000);
  expect(await kernel.rows('%config SqlMagic.displaylimit = 3\n%sql FROM range(9)')).toHaveLength(3);
  await kernel.run('%config SqlMagic.displaylimit = None\n%config textlimit = 0');
  expect(await kernel.rows('%sql FROM range(10000000000)')).toHaveLength(10_000);
  expect(await size("%sql SELECT repeat('x', 100000) FROM range(100)")).toBeLessThan(3e6);
  await kernel.run('%config displaylimit = 20\n%config textlimit = 200');
});

test('SUMMARIZE has a histogram for each column', async () => {
  const { html } = await kernel.run(
    `%sql SUMMARIZE SELECT range AS n, if(range < 90, '<a>', 'b') AS t, DATE '2020-01-01' + range::INT AS d, NULL::INT AS z, [1] AS l FROM range(120)`,
  );
  const counts = rowsOf(html).map((row) =>
    Array.from(row[2].matchAll(/title="[^"]*: (\d+)"/g), ([, count]) => Number(count)),
  );
  expect(counts).toEqual([Array(12).fill(10), [90, 30], Array(12).fill(10), [], [120]]);
  expect(html).toContain('title="&lt;a&gt;: 90"');
});

test('EXPLAIN is a tree, and not a table', async () => {
  const { data } = await kernel.run('%sql EXPLAIN SELECT count(*) FROM many a JOIN many b USING (range)');
  expect(data).toEqual({ 'text/plain': expect.stringMatching(/join[^]*\n.*many/i) });
});
