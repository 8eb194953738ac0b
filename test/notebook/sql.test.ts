import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { rowsOf, sharedKernel, workspace } from './client.js';

const place = workspace();
const kernel = sharedKernel(place);

beforeAll(() =>
  kernel.run(`const pets = [{ kind: 'cat', kg: 4 }, { kind: 'dog', kg: 21 }, { kind: 'cat', kg: 5 }];
    db.run("CREATE TABLE sales AS SELECT range AS id, 'c' || range % 2 AS city FROM range(6)")`),
);

describe('a SQL cell', () => {
  test('runs several statements after a comment, and may be only comments', async () => {
    expect(await kernel.rows(`%%sql\n-- first\nCREATE TABLE t(i INT); SELECT 'a;b'[:2], '{"k":1}'`)).toEqual([
      ['a;', '{&quot;k&quot;:1}'],
    ]);
    expect((await kernel.run('%%sql\n--nothing\n/* at all */')).outputs).toEqual([]);
    const { displays, html } = await kernel.run(
      '%%sql\nINSERT INTO t VALUES (1), (2); FROM t; DELETE FROM t WHERE i = 2 RETURNING i',
    );
    expect([displays[0]['text/plain'], rowsOf(displays[1]['text/html']), rowsOf(html)]).toEqual([
      '2 rows affected',
      [['1'], ['2']],
      [['2']],
    ]);
  });

  test.each([
    '[{ v: 1 }, { v: 2 }]',
    '{ v: Float64Array.of(1, 2) }',
    'new Set([{ v: 1 }, { v: 2 }])',
    'db.sql("SELECT unnest([1, 2]) AS v")',
    'db.run("SELECT unnest([1, 2]) AS v")',
    'db.sql("SELECT unnest([1, 2]) AS v").toArrow()',
    '(async function* () { yield { v: 1 }; yield { v: 2 } })()',
  ])('reads the variable %s', async (data) => {
    await kernel.run(`const Rows = ${data}`);
    expect(await kernel.rows('%sql SELECT sum(v)::INT FROM rows')).toEqual([['3']]);
    expect(await kernel.text('%sql CREATE OR REPLACE TABLE copied AS FROM Rows')).toBe('2 rows affected');
  });

  test('prefers a CTE, and then a table, to a variable', async () => {
    await kernel.run('const sales = [{ id: 99 }]');
    expect(await kernel.rows('%sql SELECT max(id) FROM sales')).toEqual([['5']]);
    expect(await kernel.rows('%sql WITH pets AS (SELECT 1) FROM pets')).toEqual([['1']]);
    expect((await kernel.run('%sql sales << SELECT 1')).stderr).toContain('hides this variable');
  });

  test('binds variables as parameters, and has the last result as _', async () => {
    await kernel.run(`const least = 4, kinds = ['cat'], quoted = "'; DROP TABLE sales; --"`);
    expect(
      await kernel.rows('%sql SELECT kg, length($quoted) AS n FROM pets WHERE kg > $least AND kind IN $kinds'),
    ).toEqual([['5', '23']]);
    expect(await kernel.rows('%sql SELECT kg + 1 AS kg FROM _')).toEqual([['6']]);
    expect(await kernel.text('_.first()')).toBe('{ kg: 6 }');
    await kernel.run('%sql FROM range(1000)');
    await kernel.run('%sql FROM _ WHERE range >= 100');
    expect(await kernel.rows('%sql SELECT count(*) FROM _')).toEqual([['900']]);
  });

  test('keeps a lazy relation, which may be defined from its own earlier value', async () => {
    expect((await kernel.run('%%sql heavy <<\nFROM pets WHERE kg > 4')).outputs).toEqual([]);
    await kernel.run('%%sql\nheavy << SELECT kind, kg * 2 AS kg FROM heavy');
    await kernel.run('pets.push({ kind: "pig", kg: 90 })');
    expect(await kernel.rows('heavy.filter("kg > 20").select("kg")')).toEqual([['42'], ['180']]);
    await kernel.run('pets.pop()');
    await kernel.run("%sql unrun << SELECT error('ran') FROM range(1)");
  });

  test('shows an error with its line in the cell, a caret and the nearest names, and no stack', async () => {
    const lines = (await kernel.error('%%sql\nSELECT 1;\nSELECT knd FROM pets')).split('\n');
    expect(lines[0]).toMatch(/^Binder Error: /);
    expect(lines.join('\n')).toContain('"kind"');
    expect(lines.slice(-2)).toEqual(['LINE 3: SELECT knd FROM pets', '               ^']);
    expect(await kernel.error('%sql FROM petz')).toContain('Did you mean the variable "pets"');
    expect(await kernel.error('%sql FROM least')).toContain('The variable least holds no rows');
    expect(await kernel.error('%sql SELECT $lest')).toMatch(/no variable "lest"[^]*"least"[^]*\^$/);
  });

  test('follows db to another connection', async () => {
    await kernel.run("import { connect } from 'smew'; const first = db; db = connect()");
    expect(await kernel.rows('%sql SELECT count(*), (FROM pets SELECT count(*)) FROM duckdb_tables()')).toEqual([
      ['0', '3'],
    ]);
    await kernel.run('db = first');
  });
});

describe("JupySQL's forms", () => {
  test('the lines that start a notebook run', async () => {
    expect((await kernel.run('%load_ext sql\n%sql duckdb://\n%config SqlMagic.feedback = True')).outputs).toEqual([]);
    expect(await kernel.error('%sql postgresql://host/name')).toContain('ATTACH');
  });

  test('%sql stands among lines of TypeScript', async () => {
    const { text, displays } = await kernel.run(
      'const floor = 4\nconst above = %sql FROM pets WHERE kg > $floor\n%sql SELECT 8\nabove.count()',
    );
    expect([text, rowsOf(displays[0]['text/html'])]).toEqual(['2', [['8']]]);
  });

  test('--save, --no-execute, --with and --file', async () => {
    expect(await kernel.rows("%%sql --save cats\nSELECT kg FROM pets WHERE kind = 'cat'")).toEqual([['4'], ['5']]);
    expect((await kernel.run('%%sql --save total --with cats --no-execute\nSELECT sum(kg) FROM cats')).outputs).toEqual(
      [],
    );
    writeFileSync(join(place.folder, 'my query.sql'), '\ufeffFROM total');
    expect(await kernel.rows('%sql --file "my query.sql"')).toEqual([['9']]);
    expect((await kernel.rows('%sqlcmd snippets')).flat()).toEqual(expect.arrayContaining(['cats', 'total']));
  });

  test('{{name}} is SQL outside quotes, and stays text inside them', async () => {
    await kernel.run(`const source = { name: 'pets' }, odd = "it's \\"so\\"", minus = -2`);
    const { html } = await kernel.run(
      `%sql SELECT '{{odd}}!' AS "{{odd}}", 1-{{minus}} FROM {{ source.name }} LIMIT 1 -- {{unknown}}`,
    );
    expect(rowsOf(html)).toEqual([['it&#39;s &quot;so&quot;!', '3']]);
    expect(html).toContain('>it&#39;s &quot;so&quot;<br>');
  });

  test('%sqlcmd', async () => {
    const tables = (await kernel.rows('%sqlcmd tables')).map((row) => row.slice(0, 2).join());
    expect(tables).toEqual(expect.arrayContaining(['sales,table', 'pets,variable']));
    expect((await kernel.rows('%sqlcmd columns -t main.sales')).map((row) => row.slice(0, 2))).toEqual([
      ['id', 'BIGINT'],
      ['city', 'VARCHAR'],
    ]);
    expect(await kernel.text('%sqlcmd profile --table pets')).toMatch(/│ kg +│ BIGINT +│ █ +▄ +│ 4 +│ 21 /);
  });

  test.each([
    ['histogram --table pets --column kg --bins 2', 'Chart (histogram): count by kg'],
    ['histogram -t sales -c city', 'Chart (histogram): count by city'],
    ['boxplot --table pets --column kg --orient h', 'Chart (box): kg'],
    ['bar --table pets --column kind kg --show-numbers', 'Chart (bar): sum(kg) by kind'],
    ['pie --table pets --column kind --title "By kind"', 'Chart (pie): By kind'],
  ])('%%sqlplot %s', async (line, text) => {
    const { data } = await kernel.run(`%sqlplot ${line}`);
    expect(Object.keys(data)).toEqual(['application/vnd.vegalite.v5+json', 'image/svg+xml', 'text/plain']);
    expect(data['text/plain']).toBe(text);
  });
});

test('%time and %%time report, and pass the value on', async () => {
  expect(await kernel.run('%time const timed = 6 * 7; timed')).toMatchObject({
    text: '42',
    stdout: expect.stringMatching(/^Wall time: .* m?s, CPU/),
  });
  expect(await kernel.rows('%%time\n%%sql\nSELECT $timed')).toEqual([['42']]);
});

test('%help describes every magic that an unknown one lists', async () => {
  const known = (await kernel.error('%sqlplt')).match(/The magics are (.*)/)[1].split(', ');
  const help = await kernel.text('%help');
  expect(known).toEqual(expect.arrayContaining(['%%sql', '%sqlplot', '%time']));
  for (const name of known) expect(help).toContain(name);
});

test.each([
  ['%%sql --persist pets', 'has no option --persist'],
  ['%sql --save', '--save needs a value'],
  ['%sql --file absent.sql', 'cannot read absent.sql'],
  ['%sql --with absent SELECT 1', 'no query has been saved'],
  ['%sql kept <<', 'no query to keep'],
  ['%sql SELECT {{absent}}', 'names no variable'],
  ['%sql FROM {{pets}}', 'pets for a table'],
  ['%sqlcmd colums', 'Did you mean "columns"'],
  ['%sqlcmd columns', 'needs --table'],
  ['%sqlplot pie --table pets --column kind --bins 3', 'does not take "--bins"'],
  ['%sqlplot histogram --table pets --column kg --bins many', 'a number above 0'],
  ['%sqlplot boxplot --table pets --column kind', 'needs numbers or times in "kind"'],
  ['%config SqlMagic.autopandas = True', 'no setting "autopandas"'],
  ['%config displaylimit = -1', 'whole number'],
])('%s is refused', async (code, message) => {
  expect(await kernel.error(code)).toContain(message);
});
