import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { home, textOf } from './support.js';

const script = (...lines: string[]) => lines.map((line) => `${line}\n`).join('');
const ok = (...lines: string[]) => ({ out: script(...lines), err: '', status: 0 });
const BARE = ['-list', '-noheader'];

describe('flags', () => {
  test('--help and --version, and mistakes', async () => {
    const { run } = home();
    expect(await run(['--help'])).toMatchObject({ out: expect.stringContaining('-readonly'), status: 0 });
    expect((await run(['-version'])).out).toMatch(/^v\d+\.\d+\.\d+\n$/);
    expect(await run(['-jsn'])).toEqual({ out: '', err: expect.stringContaining('Did you mean "-json"'), status: 2 });
    expect(await run(['-c'])).toMatchObject({ err: '-c needs a value: -c COMMAND\n', status: 2 });
  });

  test('apply in order, and those at the end apply to all', async () => {
    const query = ['-c', 'SELECT 1 a, NULL b'];
    const args = ['-csv', ...query, '-json', ...query, '--line', ...query, '-markdown', ...query, '-nullvalue', '?'];
    expect(await home().run(args)).toEqual(
      ok('a,b', '1,?', '[{"a":1,"b":null}]', '    a = 1', '    b = ?', '| a | b |', '|--:|---|', '| 1 | ? |'),
    );
  });

  test('a file keeps its tables, and -readonly protects them', async () => {
    const { run } = home();
    expect(await run(['shop.smew', 'CREATE TABLE t AS SELECT 7 i'])).toEqual(ok());
    expect(await run(['-readonly', 'shop.smew', ...BARE], 'INSERT INTO t VALUES (8);\nFROM t')).toEqual({
      out: '7\n',
      err: expect.stringContaining('read-only'),
      status: 1,
    });
    expect(await run(['-readonly', 'missing.smew'])).toMatchObject({
      err: expect.stringContaining('missing.smew'),
      status: 1,
    });
  });

  test('-init takes the place of ~/.smewrc, and -cmd comes before standard input', async () => {
    const { run } = home({ '.smewrc': '.mode tabs\n', 'other.sql': '.mode quote\n', 'bad.sql': 'oops;' });
    expect(await run(['-cmd', 'SELECT 1 a, 2 b'], 'SELECT 3 c')).toEqual(ok('a\tb', '1\t2', 'c', '3'));
    expect(await run(['-init', 'other.sql', '-c', 'SELECT 1 a'])).toEqual(ok("'a'", '1'));
    expect(await run(['-no-init', '-c', '.mode'])).toEqual(ok('current output mode: duckbox'));
    expect(await run(['-init', 'bad.sql', '-c', 'SELECT 1'])).toMatchObject({ out: '', status: 1 });
  });
});

describe('errors', () => {
  const FAULTY = script('SELECT 1;', '', 'SELECT', '  nope;', 'SELECT 2;');

  test('a pipe goes on after one, unless -bail says otherwise', async () => {
    const { run } = home();
    expect(await run(BARE, FAULTY)).toEqual({
      out: '1\n2\n',
      err: expect.stringMatching(/^Binder Error: .*nope[^]*\^\n$/),
      status: 1,
    });
    expect(await run([...BARE, '-bail'], FAULTY)).toMatchObject({ out: '1\n', status: 1 });
  });

  test('-c and -f stop at one, .read goes on, and the line of the file is named', async () => {
    const { run } = home({ 'faulty.sql': FAULTY, 'loop.sql': '.read loop.sql' });
    expect(await run([...BARE, '-c', 'FROM nope', '-c', 'SELECT 1'])).toMatchObject({ out: '', status: 1 });
    expect(await run([...BARE, '-f', 'faulty.sql'])).toEqual({
      out: '1\n',
      err: expect.stringContaining('In faulty.sql, line 4'),
      status: 1,
    });
    expect(await run(BARE, script('.read faulty.sql', '.read loop.sql'))).toEqual({
      out: '1\n2\n',
      err: expect.stringContaining('nested too deeply'),
      status: 1,
    });
    expect(await run(['-f', 'none.sql'])).toMatchObject({
      err: 'IO Error: Cannot open "none.sql": no such file or directory\n',
      status: 1,
    });
  });

  test('a syntax error shows its place, and no key', async () => {
    const { out, err } = await home().run(['-echo'], "ATTACH 'v.smew'\n(ENCRYPTION_KEY 'hunter2') oops;");
    expect(err).toMatch(/\nLINE 2: \(ENCRYPTION_KEY \*+\) oops;\n +\^\n$/);
    expect(out + err).not.toContain('hunter2');
  });

  test('a dot command says what is wrong with it', async () => {
    const mistakes = {
      '.tabels': 'Did you mean ".tables"',
      '.dump': 'The command .dump is not supported',
      '.mode xml': 'no mode named "xml"',
      '.timer': 'Usage: .timer on|off',
      '.headers maybe': 'Expected on or off',
      '.maxrows many': 'Expected a whole number',
      '.open --new x': 'no option --new',
      '.output no/such/folder': 'Cannot write "no/such/folder"',
      ".read 'a b": 'not closed',
      '.highlight_colors keyword gren': 'Did you mean "green"',
      '.last': 'no last result',
      '.shell exit 3': 'ended with status 3',
    };
    const { out, err } = await home().run(BARE, script(...Object.keys(mistakes), 'SELECT 1;'));
    for (const message of Object.values(mistakes)) expect(err).toContain(message);
    expect(out).toBe('1\n');
  });

  test('.exit chooses the status, and .quit keeps a failure', async () => {
    const { run } = home();
    expect(await run([], script('.exit 7', 'SELECT 1;'))).toEqual({ out: '', err: '', status: 7 });
    expect(await run([], script('oops;', '.quit'))).toMatchObject({ status: 1 });
  });
});

describe('pipes', () => {
  test('strings and comments may hold semicolons, dots and line ends', async () => {
    const text = script(
      '#!/usr/bin/env smew',
      '-- a comment',
      '.print "a b" c',
      "SELECT 'x;",
      '.quit',
      "' = e'x;\\n.quit\\n'; -- done",
      '/* ;',
      '.quit */ SELECT',
      '.5 + 0.5::DOUBLE;',
      'SELECT $$;',
      '$$ IS NULL; SELECT',
      '3',
    );
    expect(await home().run(BARE, text)).toEqual(ok('a b c', 'true', '1.0', 'false', '3'));
  });

  test('scripts as Windows saves them', async () => {
    const text = "\ufeff.headers off\r\nSELECT 'é';\r\n";
    const { run } = home();
    for (const encoding of ['utf8', 'utf16le'] as const)
      expect(await run(['-list'], Buffer.from(text, encoding))).toEqual(ok('é'));
    expect(await run([], Buffer.from("SELECT 'é';", 'latin1'))).toMatchObject({
      out: '',
      err: expect.stringContaining('not UTF-8'),
      status: 1,
    });
  });

  test('each statement is answered before the next is sent', async () => {
    const child = home().start(BARE);
    for (const number of [1, 2]) {
      child.stdin.write(`SELECT ${number};\n`);
      expect(String(await once(child.stdout, 'data'))).toBe(`${number}\n`);
    }
    child.stdin.end();
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  test.each(['FROM range(1000000000000)', "COPY (FROM range(1000000000000)) TO '/dev/stdout'"])(
    'a closed pipe ends %s quietly',
    async (sql) => {
      const child = home().start(['-csv', '-c', sql]);
      await once(child.stdout, 'data');
      child.stdout.destroy();
      expect(await Promise.all([textOf(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
    },
  );

  test('data comes in on /dev/stdin, and goes out on /dev/stdout', async () => {
    const { run } = home();
    const numbers = `n\n${'1\n'.repeat(30_000)}2.5\n`;
    expect(await run([...BARE, '-c', "SELECT sum(n) FROM read_csv('/dev/stdin')"], numbers)).toEqual(ok('30002.5'));
    expect(await run(['-c', "COPY (FROM read_csv('/dev/stdin')) TO '/dev/stdout' (FORMAT csv)"], 'a;b\n1;x\n')).toEqual(
      ok('a,b', '1,x'),
    );
  });

  test('a data file can be opened, or imported', async () => {
    const { run, folder } = home({ 'pets.csv': 'kind,kg\ncat,4\n' });
    expect(await run([...BARE, 'pets.csv', 'FROM pets UNION ALL FROM file'])).toEqual(ok('cat|4', 'cat|4'));
    expect(await run(BARE, script('.import pets.csv t', '.import --csv pets.csv t', 'SELECT sum(kg) FROM t;'))).toEqual(
      ok('8'),
    );
    expect([(await run(['typo.csv'])).status, existsSync(join(folder, 'typo.csv'))]).toEqual([1, false]);
  });
});

describe('results', () => {
  test('each mode keeps text as text', async () => {
    const query = `FROM (VALUES (1.50, 'a,"b''|<&'), (NULL, e'日\\n')) t(n, "s t");`;
    const expected = {
      csv: ['n,s t', `1.50,"a,""b'|<&"`, 'NULL,"日', '"'],
      list: ['n|s t', `1.50|a,"b'|<&`, 'NULL|日', ''],
      json: [`[{"n":1.5,"s t":"a,\\"b'|<&"},`, '{"n":null,"s t":"日\\n"}]'],
      jsonlines: [`{"n":1.5,"s t":"a,\\"b'|<&"}`, '{"n":null,"s t":"日\\n"}'],
      'insert t': [`INSERT INTO t(n,"s t") VALUES(1.50,'a,"b''|<&');`, `INSERT INTO t(n,"s t") VALUES(NULL,'日`, "');"],
      html: [
        '<tr><th>n</th>',
        '<th>s t</th>',
        '</tr>',
        '<tr><td>1.50</td>',
        '<td>a,&quot;b&#39;|&lt;&amp;</td>',
        '</tr>',
        '<tr><td>NULL</td>',
        '<td>日',
        '</td>',
        '</tr>',
      ],
      markdown: [
        '|  n   |    s t     |',
        '|-----:|------------|',
        `| 1.50 | a,"b'\\|\\<& |`,
        '| NULL | 日\\\\n      |',
      ],
      table: [
        '+------+----------+',
        '|  n   |   s t    |',
        '+------+----------+',
        `| 1.50 | a,"b'|<& |`,
        '| NULL | 日\\n     |',
        '+------+----------+',
      ],
      column: ['n     s t     ', '----  --------', `1.50  a,"b'|<&`, 'NULL  日\\n    '],
      trash: [],
    };
    const input = script(...Object.keys(expected).flatMap((mode) => [`.mode ${mode}`, query]));
    expect(await home().run([], input)).toEqual(ok(...Object.values(expected).flat()));
  });

  test('JSON is whole for no rows and for many, and CSV tells NULL from its name', async () => {
    const { run } = home();
    const { out } = await run(['-json', '-c', 'SELECT 1 WHERE false; SELECT i, [i] AS i FROM range(5000) t(i)']);
    expect(out.slice(0, 3)).toBe('[]\n');
    expect(JSON.parse(out.slice(3))).toEqual(Array.from({ length: 5000 }, (_, i) => ({ i, i_1: [i] })));
    expect(
      await run(
        ['-csv', '-noheader'],
        script("SELECT NULL, 'NULL', '';", '.nullvalue ""', '.separator ;', "SELECT NULL, '', 'a;b';"),
      ),
    ).toEqual(ok('NULL,"NULL",', ';"";"a;b"'));
  });

  test('a box shows the first and last rows, and _ and .last have them all', async () => {
    const input = script(
      '.maxrows 2',
      'FROM range(5000);',
      '.mode csv',
      '.headers off',
      'FROM _ WHERE range > 4997;',
      '.last',
      'CREATE TABLE _ AS SELECT 5;',
      'FROM _;',
    );
    expect(await home().run([], input)).toEqual(
      ok(
        '┌────────┐',
        '│  range │',
        '│ BIGINT │',
        '├────────┤',
        '│      0 │',
        '│      ⋮ │',
        '│   4999 │',
        '└────────┘',
        '5000 rows (2 shown)',
        '4998',
        '4999',
        '4998',
        '4999',
        '5',
      ),
    );
  });

  test('a very long result comes in several boxes, with no row lost', async () => {
    const { out } = await home().run(['-c', '.maxrows -1', '-c', 'FROM range(20001)']);
    expect(out.match(/(?<=│ +)\d+/g)?.map(Number)).toEqual(Array.from({ length: 20_001 }, (_, i) => i));
    expect(out.match(/^rows.*/gm)).toEqual([
      'rows 1–10000 of 20001',
      'rows 10001–20000 of 20001',
      'rows 20001–20001 of 20001',
    ]);
  });

  test('only statements that give rows show any', async () => {
    const input = script(
      'CREATE TABLE t(i INT); INSERT INTO t VALUES (1); BEGIN; COMMIT;',
      'INSERT INTO t VALUES (2) RETURNING i;',
      'SELECT 3 AS Count;',
      'PREPARE p AS SELECT 4; EXECUTE p;',
      '.changes on',
      '.timer on',
      'DELETE FROM t;',
    );
    expect((await home().run(BARE, input)).out).toMatch(
      /^2\n3\n4\nchanges: 2\nRun Time \(s\): real [\d.]+ user [\d.]+ sys [\d.]+\n$/,
    );
  });

  test('.once and .output write to files and programs', async () => {
    const { run, read } = home();
    const input = script(
      ".once --bom 'a b.csv'",
      '.mode csv',
      'SELECT 1 a;',
      'SELECT 2 b;',
      '.output all.csv',
      'SELECT 3 c;',
      'SELECT 4 d;',
      '.output',
      '.once |tr a-z A-Z',
      'SELECT 5 e;',
      'SELECT 6 f;',
    );
    expect(await run([], input)).toEqual(ok('b', '2', 'E', '5', 'f', '6'));
    expect([read('a b.csv'), read('all.csv')]).toEqual(['\ufeffa\n1\n', 'c\n3\nd\n4\n']);
  });
});

describe('the catalog', () => {
  test('.tables, .schema, .indexes and .databases', async () => {
    const input = script(
      'CREATE TABLE pets(id INT PRIMARY KEY, kg DECIMAL(4, 1)); INSERT INTO pets VALUES (1, 4), (2, 5); DELETE FROM pets WHERE id = 2;',
      'CREATE VIEW ids AS SELECT id FROM pets; CREATE INDEX by_kg ON pets(kg); CREATE SCHEMA past; CREATE TABLE past.t(i INT);',
      '.maxwidth 34',
      '.tables main.%',
      '.schema --indent pets',
      '.schema past.%',
      '.schema "x\' OR true --"',
      '.indexes',
      '.databases',
    );
    expect(await home().run([], input)).toEqual(
      ok(
        '── memory.main ───────────────────',
        '┌────────────┐┌─────────────────┐',
        '│    ids     ││      pets       │',
        '│            ││                 │',
        '│ id INTEGER ││ id INTEGER      │',
        '│            ││ kg DECIMAL(4,1) │',
        '│    view    ││                 │',
        '└────────────┘│      1 row      │',
        '              └─────────────────┘',
        'CREATE TABLE pets(',
        '  id INTEGER PRIMARY KEY,',
        '  kg DECIMAL(4,1)',
        ');',
        'CREATE INDEX by_kg ON pets(kg);',
        'CREATE TABLE past.t(i INTEGER);',
        'by_kg',
        'memory: (memory)',
      ),
    );
  });

  test('.open changes the database, and neither it nor .output loses one by mistake', async () => {
    const input = script(
      'CREATE TABLE kept AS SELECT 1;',
      '.open no/such/folder.smew',
      'FROM kept;',
      '.open a.smew',
      'CREATE TABLE t AS SELECT 2;',
      '.output a.smew',
      '.open --readonly a.smew',
      'FROM t;',
      '.databases',
    );
    expect(await home().run(BARE, input)).toEqual({
      out: '1\n2\na: a.smew (read-only)\n',
      err: expect.stringMatching(/^IO Error: .*folder.smew.*\n.*is an open database.*\n$/),
      status: 1,
    });
  });
});
