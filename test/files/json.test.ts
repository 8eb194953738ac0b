import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { openOracle } from '../support/oracle.js';
import { answer, failure, scratchFolder, tinyConnection } from './support.js';

const { save } = scratchFolder();
const db = connect();

const call = (text: string, options = '') => `FROM read_json('${save('.json', text)}'${options && `, ${options}`})`;

describe.each([30_000, 100_000])('after %i lines', (count) => {
  const lines = '{"a":1}\n'.repeat(count);
  const file = (last: string) => `'${save('.ndjson', lines + last)}'`;

  test('a fraction and a key still count', () => {
    const expected = { names: ['a', 'b'], types: ['DOUBLE', 'BIGINT'] };
    expect(answer(db, `FROM ${file('{"a":1.5,"b":2}')} OFFSET ${count}`)).toEqual({
      ...expected,
      rows: [['1.5', '2']],
    });
    expect(answer(db, `FROM ${file('{"a":1.5,"b":2}')} LIMIT 1`)).toMatchObject(expected);
    expect(db.run(`SELECT sum(b) FROM ${file('{"b":2}')}`).toRows()).toEqual([[2]]);
  });

  test('a fault is placed', () => {
    expect(failure(() => db.run(`SELECT count(*) FROM ${file('{"a":1,}}\n')}`)).message).toContain(
      `line ${count + 1} `,
    );
  });
});

const people = Array.from({ length: 30 }, (_, id) => ({
  id,
  tags: [{ id: 1 }, { id: 2 }],
  note: '},\n{"id":',
  at: { x: id / 2 },
}));
const sparse = Array.from({ length: 40 }, (_, i) => `{"m":{"k${i}":${i}}}`).join('\n');

test.each([
  [JSON.stringify(people)],
  [JSON.stringify(people, null, 2)],
  [people.map((each) => JSON.stringify(each)).join('\r\n')],
  [people.map((each) => JSON.stringify(each, null, 1)).join('\n')],
  [people.map((each) => JSON.stringify(each.tags)).join('\n')],
  [sparse],
  ['{"a":1,"b":null,"c":[],"d":{},"e":[null],"A":2,"":3,"x":18446744073709551615}'],
  ['{"u":"550e8400-e29b-41d4-a716-446655440000","t":"12:00:01","s":"2020/01/02","d":"25-02-2020"}'],
  ['{"a":"2020-01-01T10:00:00Z","b":"2020-01-01T10:00:00+02:00"}'],
  [String.raw`{"a\u0062":"\ud83d\ude00\n","c":""}` + '\n{"ab":"é","c":null}\nnull'],
  ['{"a":1}\n{"a":"x"}\n{"a":[1.5]}'],
  ['[1, 2, null]'],
  ['{"a":1}\n5'],
  ['[]'],
  [''],
  ['{"a":{"b":{"c":1}}}', 'maximum_depth = 2'],
  ['{"a":1}\n{"a', 'ignore_errors = true'],
  ['{"a":"x","b":1}\n{"a":"7"}\n{"a":2}', "columns = {a: 'INT'}, ignore_errors = true"],
  ['{"a":{"b":1,"z":2},"t":5}', "columns = {a: 'STRUCT(b INT, c INT)', t: 'VARCHAR'}"],
  ['{"d":"31.01.2024"}', "dateformat = '%d.%m.%Y'"],
  ['{"a":1}', 'records = false'],
  ['[{"a":1}]', "format = 'newline_delimited'"],
])('document %# is read as DuckDB reads it', async (text, options = '') => {
  const oracle = await openOracle();
  const expected = await oracle.query(call(text, options));
  oracle.close();
  expect(answer(db, call(text, options))).toEqual(expected);
  expect(answer(tinyConnection(), call(text, options))).toEqual(expected);
});

test('no number is rounded', () => {
  const text = '{"a":9007199254740993,"b":123456789012345678901234,"c":0.12345678901234567891}\n{"a":0.5,"b":1,"c":1}';
  expect(answer(db, call(text)).rows[0]).toEqual([
    '9007199254740993.0',
    '123456789012345678901234',
    '0.12345678901234567891',
  ]);
});

test('the files of a call share every key', () => {
  const files = [save('.json', '{"a":1,"s":{"x":1}}'), save('.json', '[{"b":true,"s":{"y":"z"}}]')];
  expect(db.readJson(files).toObjects()).toEqual([
    { a: 1, s: { x: 1, y: null }, b: null },
    { a: null, s: { x: null, y: 'z' }, b: true },
  ]);
});

test.each([
  ['[{"a":1},\n{"a":2}', '', /line 2 .*expected|line 2 .*ends/],
  ['[{"a":1},\n', '', /never closed/],
  ['{"a":1}\n{"a":1,"a":2}', '', /line 2 .*"a" twice/],
  ['{"a":1}\n{"a":"x"}', "columns = {a: 'INT'}", /line 2 .*"a".*'x'/],
  ['{"a":\n1}', "format = 'newline_delimited'", /past its line/],
  [`{"a":"${'x'.repeat(2000)}"}`, 'maximum_object_size = 1000', /maximum_object_size/],
  ['['.repeat(100_000), '', /1000 levels/],
])('bad document %# is refused with its place', (text, options, message) => {
  expect(failure(() => db.run(call(text, options))).message).toMatch(message);
});
