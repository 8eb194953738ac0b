import { writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { workspace } from './workspace.js';

const { db, path, rows, answer, python } = workspace();

describe('a workbook from openpyxl', () => {
  beforeAll(() => {
    python(`
from datetime import date, datetime, time, timedelta
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904
def save(name, sheets, epoch=None):
    book = Workbook()
    if epoch: book.epoch = epoch
    book.active.sheet_state = 'hidden'
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows: sheet.append(row)
    book.active = 1
    book.save(name)
kinds = [
    ['Name', 'Unit price', 'ok', 'day', 'moment', 'clock', 'span', 'code'],
    ['a & <b> 🦆', 1.5, True, date(2024, 2, 29), datetime(2024, 2, 29, 13, 14, 15, 678000), time(9, 30), timedelta(hours=30), '007'],
    [' padded ', 3, False, date(1900, 1, 1), date(1999, 12, 31), None, timedelta(minutes=1), '1e3'],
]
save('book.xlsx', {
    'Kinds': kinds,
    'Report': [['Sales, 2024'], [], [None, 'city', 'sum'], [None, 'Oslo', 1], [], [None, 'Bern', 2, 'note']],
    'Mixed': [['n']] + [[i] for i in range(3000)] + [['n/a'], [2.5]],
    'Faults': [['a', 'b'], [1, '=A2*2'], [2, '#DIV/0!'], [3, 4]],
    'Bare': [[1, 'x'], [2, 'y']],
})
save('mac.xlsx', {'Kinds': kinds[:2]}, CALENDAR_MAC_1904)`);
  });
  const read = (options: string) => `FROM read_xlsx('${path('book.xlsx')}', ${options})`;

  test('gives its first visible sheet, with the types of the cells', () => {
    expect(answer(`FROM '${path('book.xlsx')}'`)).toEqual({
      names: ['Name', 'Unit price', 'ok', 'day', 'moment', 'clock', 'span', 'code'],
      types: ['VARCHAR', 'DOUBLE', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'TIME', 'INTERVAL', 'VARCHAR'],
      rows: [
        ['a & <b> 🦆', '1.5', 'true', '2024-02-29', '2024-02-29 13:14:15.678', '09:30:00', '30:00:00', '007'],
        [' padded ', '3.0', 'false', '1900-01-01', '1999-12-31 00:00:00', null, '00:01:00', '1e3'],
      ],
    });
  });

  test('may count days from 1904', () => {
    expect(rows(`FROM '${path('mac.xlsx')}'`)).toEqual(rows(`FROM '${path('book.xlsx')}' LIMIT 1`));
  });

  test('loses no row or column to a title, a margin or a blank row', () => {
    const result = db.run(read("sheet = 'report'"));
    expect(result.toObjects()).toEqual([
      { city: 'Oslo', sum: 1, D3: null },
      { city: 'Bern', sum: 2, D3: 'note' },
    ]);
    expect(result.warnings).toEqual([expect.stringContaining('skipped row 1 as a title')]);
    expect(rows(read("sheet = 'Report', stop_at_empty = true"))).toEqual([['Oslo', '1.0', null]]);
  });

  test('gives exactly the cells of a range', () => {
    expect(rows(read("sheet = 'Report', range = 'C3:C7'"))).toEqual([['1.0'], [null], ['2.0'], [null]]);
    expect(answer(read("sheet = 'Report', range = 'B6:C'"))).toMatchObject({
      names: ['B', 'C'],
      rows: [['Bern', '2.0']],
    });
    expect(() => rows(read("range = 'C3:A1'"))).toThrow('is not a range of cells');
  });

  test('lets its last cell decide the type of a column', () => {
    const result = db.run(`${read("sheet = 'Mixed'")} OFFSET 2999`);
    expect(result.toRows()).toEqual([['2999'], ['n/a'], ['2.5']]);
    expect(result.warnings).toEqual([expect.stringMatching(/"n" as VARCHAR, since A3002/)]);
    expect(rows(`${read("sheet = 'Mixed', ignore_errors = true")} OFFSET 2999`)).toEqual([['2999.0'], [null], ['2.5']]);
  });

  test('warns of errors and of formulas that were never computed', () => {
    const result = db.run(read("sheet = 'Faults'"));
    expect(result.toColumns().b).toEqual([null, null, 4]);
    expect(result.warnings).toEqual([expect.stringContaining('B2 (a formula with no result) and 1 more')]);
  });

  test('follows the options for names and types', () => {
    expect(answer(read("sheet = 'Bare'")).names).toEqual(['A1', 'B1']);
    expect(answer(read("sheet = 'Bare', header = true")).names).toEqual(['1', 'x']);
    expect(answer(read('normalize_names = true')).names[1]).toBe('unit_price');
    expect(rows(read('all_varchar = true'))[1].slice(1, 4)).toEqual(['3', 'false', '1900-01-01']);
    expect(answer(read("range = 'Z1:Z2', empty_as_varchar = true")).types).toEqual(['VARCHAR']);
  });

  test('names its sheets when the one asked for is missing or empty', () => {
    expect(() => rows(read("sheet = 'Kind'"))).toThrow(
      "no sheet named 'Kind'. The option sheet can be 'Sheet', 'Kinds'",
    );
    expect(() => rows(read("sheet = 'Sheet'"))).toThrow('is empty');
  });
});

describe('a workbook that we write', () => {
  test('has real numbers and dates, and no formula', () => {
    db.run(`COPY (SELECT '=1+1' AS "=name", '@x' AS at, 1.25 AS n, 9007199254740993 AS big, true AS ok, DATE '2024-02-29' AS day,
      TIMESTAMP '2024-02-29 13:14:15' AS moment, TIME '09:30' AS clock, NULL AS none, DATE '1815-06-18' AS old)
      TO '${path('ours.xlsx')}' (SHEET 'P&L')`);
    const printed = python(`
from openpyxl import load_workbook
for row in load_workbook('ours.xlsx')['P&L']: print('|'.join(f'{cell.data_type} {cell.value}' for cell in row))`);
    const [header, row] = printed.split(/\r?\n/);
    expect(header).toMatch(/^s =name\|s at\|/);
    expect(row).toBe(
      's =1+1|s @x|n 1.25|s 9007199254740993|b True|d 2024-02-29 00:00:00|d 2024-02-29 13:14:15|d 09:30:00|n None|s 1815-06-18',
    );
  });

  test('comes back with any text, and with its rows of NULLs', () => {
    const query = `SELECT CASE WHEN i % 7 > 0 THEN ['', ' <&"> ', '_x0041_', chr(13) || chr(10) || chr(1), '🦆'][i % 5 + 1] END AS s,
      CASE WHEN i % 7 > 0 THEN i / 7 END AS n, CASE WHEN i % 7 > 0 THEN TIMESTAMP '2020-01-01' + to_milliseconds(i * 1234567) END AS t
      FROM range(2101) t(i)`;
    db.run(`COPY (${query}) TO '${path('round.xlsx')}'`);
    expect(answer(`FROM '${path('round.xlsx')}'`)).toEqual(answer(query));
  });

  test('refuses what a sheet cannot hold', () => {
    const copy =
      (query: string, options = 'HEADER') =>
      () =>
        db.run(`COPY (${query}) TO '${path('refused.xlsx')}' (${options})`);
    expect(copy("SELECT repeat('a', 40000) AS s")).toThrow('at most 32767 characters');
    expect(copy('FROM range(3)', 'SHEET_ROW_LIMIT 3')).toThrow('at most 3 rows');
    expect(copy('SELECT 1', "SHEET 'a/b'")).toThrow('The name of a sheet');
  });
});

describe('a workbook made by hand', () => {
  function readSheet(sheetData: string, strings = '') {
    const relationships = (...each: string[][]) =>
      `<Relationships>${each.map(([kind, target]) => `<Relationship Id="${kind}" Type="x/${kind}" Target="${target}"/>`).join('')}</Relationships>`;
    const parts = {
      '_rels/.rels': relationships(['officeDocument', '/book/main.xml']),
      'book/main.xml': '<x:workbook><x:sheet name="S" rel:id="worksheet"/></x:workbook>',
      'book/_rels/main.xml.rels': relationships(['worksheet', '../Sheet.xml'], ['sharedStrings', 'strings.xml']),
      'book/strings.xml': `<sst>${strings}</sst>`,
      'sheet.xml': `<x:worksheet>${sheetData}</x:worksheet>`,
    };
    const bytes = zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
    return db.sql`FROM read_xlsx(${bytes}, header = false)`.toTextRows();
  }

  test('may have prefixes, rich text, phonetic guides, ISO dates and no addresses', () => {
    const strings = '<si><r><t>東</t></r><r><t>京&#128512;</t></r><rPh><t>とう</t></rPh></si>';
    const cells =
      '<x:c t="s"><x:v>0</x:v></x:c><x:c t="d"><x:v>2024-02-29</x:v></x:c><x:c t="str"><x:f>A1</x:f><x:v>kept</x:v></x:c>';
    expect(readSheet(`<x:row>${cells}</x:row>`, strings)).toEqual([['東京😀', '2024-02-29', 'kept']]);
  });

  test.each(
    [
      ['<row><c r="B1" t="s"><v>5</v></c></row>', 'cell B1 refers to a string'],
      ['<row r="2000000"/>', 'beyond the edge'],
      ['<row><c></row>', 'XML is malformed'],
      ['<row><c t="str"><v>&outside;</v></c></row>', 'XML is malformed'],
      ['<a>'.repeat(200), 'nested more than 128'],
      [' '.repeat(5 << 20), 'more than 4 MiB'],
      ['<a/>'.repeat(9 << 20), 'unpacks to more than 500 times'],
    ].map(([xml, fault]) => [fault, xml]),
  )('is refused with: %s', (fault, xml) => {
    expect(() => readSheet(xml)).toThrow(fault);
  });

  test('is told from an old .xls', () => {
    writeFileSync(path('old.xlsx'), Buffer.from('d0cf11e0a1b11ae1', 'hex'));
    expect(() => rows(`FROM '${path('old.xlsx')}'`)).toThrow('Save it as .xlsx');
  });
});
