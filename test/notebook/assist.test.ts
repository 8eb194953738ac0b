import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { sharedKernel, workspace } from './client.js';

const place = workspace();
const kernel = sharedKernel(place);

beforeAll(async () => {
  writeFileSync(join(place.folder, 'report.sql'), '');
  await kernel.run(`db.run('CREATE TABLE sales (city VARCHAR, amount INTEGER)');
    const pets = [{ kind: 'cat', kg: 4 }], heavy = db.from(pets), nested = { inner: { leaf: 1 } };
    function scale(factor: number) { return factor }`);
});

test.each([
  ['%%sql\nSELECT t.| FROM sales t', ['city', 'amount']],
  ['%%sql top <<\nWITH c AS (SELECT kg AS weight FROM pets) SELECT c.| FROM c', ['weight']],
  ['%sql FROM pet|', ['pets']],
  ['%sql SELECT $nes|', [expect.stringContaining('nested')]],
  ['const r = %sql SELECT s.am| FROM sales s', ['amount']],
  ['%time %sql FROM sale|', ['sales']],
  ['db.sql`SELECT p.| FROM ${pets} p`', ['kind', 'kg']],
  ["db.run('FROM sale|", ['sales']],
  ["%sql FROM 'rep|", ['report.sql']],
  ['%sql --file rep|', ['report.sql']],
  ['%%sql --sa|', ['--save']],
  ['%sqlp|', ['%sqlplot']],
  ['%sqlplot hi|', ['histogram', 'hist']],
  ['%sqlplot bar --table sal|', ['sales']],
  ['%sqlplot bar --table pets --column k|', ['kind', 'kg']],
  ['%config disp|', ['displaylimit']],
  ['nest|', ['nested']],
  ['const fresh = 1; fres|', ['fresh']],
  ['nested?.inner.|', ['leaf']],
  ['pets[0].k|', ['kg', 'kind']],
  ['"text".toUp|', ['toUpperCase']],
  ['db.from(pets)\n  .filter(col("kg").gt(1))\n  .groupB|', ['groupBy']],
  ['heavy.groupBy("kind").|', ['aggregate']],
  ['col("kg").add(1).betw|', ['between']],
  ['heavy.select("ki|', ['kind']],
  ['fn.levens|', ['levenshtein']],
  ['import x from "./rep|', ['report.sql']],
  ['// nest|', []],
])('%j completes', async (marked, matches) => {
  expect((await kernel.complete(marked)).matches).toEqual(matches);
});

test('SQL completion has keywords, and functions with their signatures', async () => {
  expect((await kernel.complete('%%sql\nSELECT 1 FROM sales GROUP |')).matches).toEqual(['BY']);
  const { metadata } = await kernel.complete('%%sql\nSELECT date_tru|');
  expect(metadata._jupyter_types_experimental[0]).toMatchObject({
    type: 'function',
    signature: expect.stringContaining('VARCHAR'),
  });
});

test.each([
  ['%%sql\nSELECT upper(|', /upper\([^]*Example: /],
  ['%sql FROM sal|es', /city +VARCHAR\n +amount +INTEGER/],
  ['pe|ts', /kind +VARCHAR/],
  ['heavy|', /kg +BIGINT/],
  ['scale(1 + |', /^function scale\(factor/],
  ['fn.upper|', /Example: /],
  ['heavy.limit(|', /^limit\(count: number[^]*Keeps at most/],
  ['%sqlplot bar |', /--bins/],
])('%j is explained', async (marked, pattern) => {
  expect(await kernel.inspect(marked)).toMatch(pattern);
});

test("Smew's internals are not offered", async () => {
  expect((await kernel.complete('db.run|')).matches).toEqual(['run', 'runAsync']);
});

test('neither runs a getter, a proxy, an iterator or a query', async () => {
  await kernel.run(`let touched = 0;
    const lazy = { get value() { touched++; return { a: 1 } } }, rows = [{ get a() { return touched++ } }];
    const proxy = new Proxy({}, new Proxy({}, { get: () => void touched++ }));
    const once = (function* () { touched++ })(), query = db.from(pets).filter(() => touched++);`);
  for (const name of ['lazy', 'lazy.value', 'rows', 'rows[0].a', 'proxy', 'once', 'query', 'scale(touched++)']) {
    for (const marked of [`${name}|`, `${name}.|`, `%sql SELECT | FROM ${name}`, `%sql FROM ${name}|`]) {
      expect((await kernel.complete(marked)).status).toBe('ok');
      await kernel.inspect(marked);
    }
  }
  expect(await kernel.text('touched')).toBe('0');
});

test.each([
  ['const a: number = 1', { status: 'complete' }],
  ['function f() {\n  if (x) {', { status: 'incomplete', indent: '    ' }],
  ['const text = `open', { status: 'incomplete', indent: '' }],
  ['foo(1,', { status: 'incomplete', indent: '' }],
  ['const = 1', { status: 'invalid' }],
  ['"open', { status: 'invalid' }],
  ['%sql SELECT 1', { status: 'complete' }],
  ['%%sql', { status: 'incomplete', indent: '' }],
  ['%%sql\nSELECT 1', { status: 'incomplete', indent: '' }],
  ['%%sql\nSELECT 1;', { status: 'complete' }],
  ['%%sql\nSELECT 1\n', { status: 'complete' }],
])('is_complete of %j', async (code, reply) => {
  expect(await kernel.request('is_complete_request', { code })).toEqual(reply);
});
