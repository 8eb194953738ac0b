import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { answer, failure, scratchFolder, tinyConnection } from './support.js';

const { save } = scratchFolder();
const db = connect();

function read(contents: string | Uint8Array, options = '') {
  const sql = `FROM read_csv('${save('.csv', contents)}'${options && `, ${options}`})`;
  return { ...answer(db, sql), warnings: db.run(sql).warnings };
}

describe('a late value', () => {
  // The second size is beyond the sample.
  describe.each([30_000, 400_000])('after %i lines', (count) => {
    const ones = `n\n${'1\n'.repeat(count)}`;

    test.each([
      ['2.5', 'DOUBLE'],
      ['A7', 'VARCHAR'],
      ['007', 'VARCHAR'],
      ['9223372036854775808', 'HUGEINT'],
    ])('%s makes the column %s', (last, type) => {
      const query = (sql: string) => answer(db, sql.replace('?', `'${save('.csv', ones + last)}'`));
      expect(query(`FROM ? OFFSET ${count}`)).toMatchObject({ types: [type], rows: [[last]] });
      expect(query('FROM ? LIMIT 1').types).toEqual([type]);
      expect(query('SELECT DISTINCT typeof(n) FROM ?').rows).toEqual([[type]]);
      expect(query('SELECT column_type FROM (DESCRIBE FROM ?)').rows).toEqual([[type]]);
    });

    test('is loaded, copied and streamed unrounded, and each row once', () => {
      db.run(`CREATE OR REPLACE TABLE t AS FROM '${save('.csv', `${ones}2.5`)}'`);
      expect(db.run('SELECT sum(n) FROM t').toRows()).toEqual([[count + 2.5]]);
      const copy = save('.csv', '');
      db.run(`COPY (FROM '${save('.csv', `${ones}2.5`)}') TO '${copy}'`);
      expect(db.run(`SELECT sum(n) FROM '${copy}'`).toRows()).toEqual([[count + 2.5]]);
      const chunks = [...db.readCsv(save('.csv', `${ones}2.5`)).chunks()];
      expect(chunks.at(-1)?.toRows().at(-1)).toEqual([2.5]);
    });
  });

  test('gives its type to a column that was empty, and is not dropped by ignore_errors', () => {
    const text = `a,b\n${'1,\n'.repeat(300_000)}2.5,2024-01-31\n`;
    const sql = `FROM read_csv('${save('.csv', text)}', ignore_errors = true) WHERE b IS NOT NULL`;
    expect(answer(db, sql)).toMatchObject({ types: ['DOUBLE', 'DATE'], rows: [['2.5', '2024-01-31']] });
  });

  test('settles the order of dates, the escape and the encoding', () => {
    const lines = '03/04/2024,"x"\n'.repeat(50_000);
    const last = (ending: string) => {
      const path = save('.csv', Buffer.from(`day,note\n${lines}${ending}`, 'latin1'));
      return db.run(`FROM '${path}' OFFSET 49999`).toTextRows();
    };
    expect(last('04/25/2024,y')[0]).toEqual(['2024-03-04', 'x']);
    expect(last(String.raw`25/04/2024,"a \"b\""`)[1]).toEqual(['2024-04-25', 'a "b"']);
    expect(last('25/04/2024,é')[1]).toEqual(['2024-04-25', 'é']);
  });

  test('is noticed after the file is rewritten', () => {
    const path = save('again.csv', `n\n${'1\n'.repeat(400_000)}`);
    expect(answer(db, `FROM '${path}' LIMIT 1`).types).toEqual(['BIGINT']);
    save('again.csv', `n\n${'1\n'.repeat(400_000)}x`);
    expect(answer(db, `FROM '${path}' LIMIT 1`).types).toEqual(['VARCHAR']);
  });

  test('in each of many files takes few tries', () => {
    for (let i = 0; i < 30; i++) save(`many/${i}.csv`, `c${i}\n${'1\n'.repeat(50)}x\n`);
    const sql = `SELECT count(COLUMNS(*)) FROM read_csv('${save('many/z.csv', '').replace('z.csv', '*')}', union_by_name = true)`;
    expect(tinyConnection().run(sql).toRows()).toEqual([Array.from({ length: 30 }, () => 51)]);
  });
});

describe('the layout', () => {
  test('of one column survives a stray delimiter', () => {
    expect(read('note\nok\nx;y\n')).toMatchObject({ names: ['note'], rows: [['ok'], ['x;y']] });
    expect(read('note\nx,y\n').rows).toEqual([['x,y']]);
  });

  test('with a long row is an error that names the line and the options', () => {
    const { message } = failure(() => read('a,b\n1,2\n3,4,5\n'));
    expect(message).toMatch(/line 3 of ".*\.csv".*null_padding.*strict_mode.*ignore_errors/);
  });

  test.each([
    ['bare', 'Sales report\n\nMade in 2024\na,b,c\n1,2,3\n4,5,6\n', ['Line 1', 'Line 3']],
    ['padded by a spreadsheet', 'Sales report,,\n,,\na,b,c\n1,2,3\n4,5,6\n', ['Line 1', 'Line 2']],
  ])('may have %s titles, each named in a warning', (_, text, lines) => {
    const { names, rows, warnings } = read(text);
    expect([names, rows.length]).toEqual([['a', 'b', 'c'], 2]);
    expect(warnings.map((warning) => warning.slice(0, 6))).toEqual(lines);
    expect(warnings[0]).toContain('Sales report');
  });

  test.each([
    ['CRLF and blank lines', '\r\na,b\r\n1,x\r\n\r\n2,y\r\n\r\n'],
    ['CR', 'a,b\r1,x\r2,y'],
    ['a stated separator', 'sep=:\na:b\n1:x\n2:y\n'],
    ['tabs', 'a\tb\n1\tx\n2\ty\n'],
    ['trailing delimiters', 'a,b\n1,x,\n2,y,\n'],
    ['single quotes', "'a'|'b'\n1|'x'\n2|'y'\n"],
    ['comments', 'a,b\n# one\n1,x\n# two\n2,y\n'],
    ['gzip under a plain name', gzipSync('a,b\n1,x\n2,y\n')],
    ['gzip members', Buffer.concat([gzipSync('a,b\n1,'), gzipSync('x\n2,y\n')])],
  ])('may have %s', (_, contents) => {
    expect(read(contents)).toMatchObject({
      names: ['a', 'b'],
      rows: [
        ['1', 'x'],
        ['2', 'y'],
      ],
    });
  });

  test.each([
    ['a,b\n1,2\n3,4\nTotal,6\n', 'totals'],
    ['a,b\n1,2\n,\n', 'only delimiters'],
    ['a,b,\n1,2,\n', 'empty last column'],
    ['a, b\n1, x\n', "delim = ', '"],
    ['a,b\nkg,m\n1,2\n3,4\n', 'units'],
  ])('%j is read as it stands, with a warning', (text, warning) => {
    const { rows, warnings } = read(text);
    expect([rows.length, warnings]).toEqual([text.split('\n').length - 2, [expect.stringContaining(warning)]]);
  });

  test('keeps a # that starts no comment', () => {
    expect(read('# languages\nn,name\n1,C#\n2,F#\n').rows).toEqual([
      ['1', 'C#'],
      ['2', 'F#'],
    ]);
  });

  test('has no header when the first row only has a wider number', () => {
    expect(read('1.5\n2\n3\n').rows).toEqual([['1.5'], ['2.0'], ['3.0']]);
  });

  test('that ends within quotes is an error', () => {
    expect(failure(() => read('a,b\n1,x\n2,"cut of')).message).toMatch(/line 3 .*never closed/);
  });
});

describe('an encoding', () => {
  const text = 'ville;prix\r\nOrléans;1,5\r\n';
  const utf16 = (mark: string) => Buffer.from(mark + text, 'utf16le');

  test.each([
    ['Windows-1252', Buffer.from(text, 'latin1')],
    ['UTF-8 with a mark', `\ufeff${text}`],
    ['UTF-16', utf16('\ufeff')],
    ['big-endian UTF-16', utf16('\ufeff').swap16()],
    ['UTF-16 without a mark', utf16('')],
  ])('is detected for %s', (_, contents) => {
    expect(read(contents)).toMatchObject({ names: ['ville', 'prix'], rows: [['Orléans', '1.5']] });
  });

  test('is named in a warning when it is a guess', () => {
    const { rows, warnings } = read(Buffer.from('price\n\x80 5\n', 'latin1'));
    expect(rows).toEqual([['€ 5']]);
    expect(warnings).toEqual([expect.stringContaining('Windows-1252')]);
  });

  test('of another script must be given', () => {
    const moscow = Buffer.from('n,city\n1,\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1');
    expect(failure(() => read(moscow)).message).toMatch(/line 2 .*encoding/);
    expect(read(moscow, "encoding = 'windows-1251'").rows).toEqual([['1', 'Москва']]);
  });

  test('is not changed for one damaged byte in UTF-8', () => {
    const damaged = Buffer.concat([Buffer.from('n,city\n1,Orléans\n2,'), Buffer.of(0xe9)]);
    expect(failure(() => read(damaged)).message).toMatch(/line 3 .*UTF-8/);
  });
});

describe('values', () => {
  const column = (...values: string[]) => {
    const { types, rows, warnings } = read(`n;v\n${values.map((value) => `1;${value}\n`).join('')}`);
    return { type: types[1], values: rows.map((row) => row[1]), warnings };
  };

  test.each([
    [['03/04/2024', '25/04/2024'], 'DATE', ['2024-04-03', '2024-04-25']],
    [['03/04/2024', '04/25/2024'], 'DATE', ['2024-03-04', '2024-04-25']],
    [['25.04.2024 13:05', '26.04.2024 01:02:03'], 'TIMESTAMP', ['2024-04-25 13:05:00', '2024-04-26 01:02:03']],
    [['3 Apr 2024', '25 April 2024'], 'DATE', ['2024-04-03', '2024-04-25']],
    [['2024-01-02', '2024-01-02T03:04:05'], 'TIMESTAMP', ['2024-01-02 00:00:00', '2024-01-02 03:04:05']],
    [['2024-01-02 03:04:05.123456789'], 'TIMESTAMP_NS', ['2024-01-02 03:04:05.123456789']],
    [['1.2.3', '1.2.10'], 'VARCHAR', ['1.2.3', '1.2.10']],
    [['1,234.5', '7'], 'DOUBLE', ['1234.5', '7.0']],
    [['1.234,5', '7,25'], 'DOUBLE', ['1234.5', '7.25']],
    [['+31', '0x1F', '1_000'], 'VARCHAR', ['+31', '0x1F', '1_000']],
    [['9007199254740993', '0.5'], 'DECIMAL(38,1)', ['9007199254740993.0', '0.5']],
    [['0.5', '0.12345678901234567891'], 'DECIMAL(38,20)', ['0.50000000000000000000', '0.12345678901234567891']],
    [['1.000000000000000056e-01', 'NaN'], 'DOUBLE', ['0.1', 'nan']],
    [['1', '1e999'], 'VARCHAR', ['1', '1e999']],
  ])('%j are %s', (texts, type, values) => {
    expect(column(...texts)).toEqual({ type, values, warnings: [] });
  });

  test('that leave a doubt get a warning with the option that settles it', () => {
    expect(column('03/04/2024')).toMatchObject({
      values: ['2024-04-03'],
      warnings: [expect.stringContaining('dateformat')],
    });
    expect(column('1,234')).toMatchObject({
      values: ['1,234'],
      warnings: [expect.stringContaining('decimal_separator')],
    });
  });

  test('take the habits of their neighbours', () => {
    const { rows, warnings } = read('a;b;c;d\n03/04/2024;04/25/2024;1,234;0,5\n');
    expect([rows, warnings]).toEqual([[['2024-03-04', '2024-04-25', '1.234', '0.5']], []]);
  });

  test('beside decimal commas have points between thousands', () => {
    expect(read('a;b\n0,5;1.200\n')).toMatchObject({
      rows: [['0.5', '1200']],
      warnings: [expect.stringContaining('thousands')],
    });
  });

  test('beside grouped fractions may be grouped integers', () => {
    expect(read('a;b\n1,234.5;1,200\n')).toMatchObject({ types: ['DOUBLE', 'BIGINT'], rows: [['1234.5', '1200']] });
  });

  test('are the nearest doubles, however many digits they have', () => {
    const numbers = fc.sample(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: -6, max: 14 })), {
      seed: 1,
      numRuns: 20_000,
    });
    const texts = numbers.flatMap(([a, b, power]) => {
      const value = (Math.sin(a + b / 7) || 1) * 10 ** power;
      return [String(value), value.toPrecision(17), value.toPrecision(18)];
    });
    const result = db.readCsv(Buffer.from(`v\n${texts.join('\n')}`)).execute();
    expect(String(result.columns[0].type)).toBe('DOUBLE');
    expect(result.toRows().flat()).toEqual(texts.map(Number));
  });
});

test('the prompt of sniff_csv reads the file alike', () => {
  const path = save('.csv', Buffer.from('Title\r\nville;prix;jour\r\n"Orl;éans";1,5;25/04/2024\r\nx;2;\r\n', 'latin1'));
  const [found] = db.run(`FROM sniff_csv('${path}')`).toObjects();
  expect(found).toMatchObject({ Delimiter: ';', Quote: '"', SkipRows: 1, HasHeader: true, DateFormat: '%d/%m/%Y' });
  expect(answer(db, found.Prompt as string)).toEqual(answer(db, `FROM '${path}'`));
});

test('rejected rows are listed with their lines and causes', () => {
  const path = save('.csv', 'a,b\n1,"x\ny"\nq,y\n3,4,5\n7\n8,z\n');
  const sql = `FROM read_csv('${path}', columns = {a: 'INT', b: 'VARCHAR'}, store_rejects = true)`;
  expect(db.run(sql).toRows()).toEqual([
    [1, 'x\ny'],
    [8, 'z'],
  ]);
  const rejects = 'SELECT line, error_type, csv_line, file_path FROM reject_errors JOIN reject_scans USING (scan_id)';
  expect(db.run(`${rejects} ORDER BY line`).toRows()).toEqual([
    [4, 'CAST', 'q,y', path],
    [5, 'TOO MANY COLUMNS', '3,4,5', path],
    [6, 'MISSING COLUMNS', '7', path],
  ]);
});
