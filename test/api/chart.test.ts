import { connect } from 'smew';
import { describe, expect, test } from 'vitest';

const db = connect();
const pets = db.from([
  { kind: 'cat', kg: 4, home: 'flat' },
  { kind: 'dog', kg: 21, home: 'farm' },
  { kind: 'cat', kg: 6, home: 'farm' },
  { kind: null, kg: -2, home: 'farm' },
  { kind: 'NULL', kg: null, home: 'flat' },
]);
const many = db.sql(
  'SELECT range AS i, range % 100 AS group, if(range = 77777, 1000, range % 7) AS y FROM range(200000)',
);

const dataOf = (chart, layer = 0) => chart.toVegaLite().layer[layer].data.values;
const fields = (chart, names, layer = 0) =>
  dataOf(chart, layer).map((datum) => names.split(' ').map((name) => datum[name]));
const total = (chart) => dataOf(chart).reduce((sum, { value }) => sum + value, 0);

describe('bar', () => {
  test('counts rows or sums y, greatest first, with NULL apart from its text', () => {
    expect(fields(pets.plot({ kind: 'bar', x: 'kind' }), 'x value')).toEqual([
      ['cat', 2],
      ["'NULL'", 1],
      ['dog', 1],
      ['NULL', 1],
    ]);
    expect(fields(pets.plot({ kind: 'bar', x: 'kind', y: 'kg' }), 'x value')).toEqual([
      ['dog', 21],
      ['cat', 10],
      ['NULL', -2],
    ]);
  });

  test('stacks sums away from zero, and stands means side by side', () => {
    const options = { kind: 'bar', x: 'home', y: 'kg', color: 'kind' };
    expect(fields(pets.plot(options), 'series y2 y').slice(0, 3)).toEqual([
      ['cat', 0, 6],
      ['dog', 6, 27],
      ['NULL', 0, -2],
    ]);
    expect(fields(pets.plot({ ...options, aggregate: 'avg' }), 'y2').flat()).toEqual([0, 0, 0, 0]);
  });

  test('keeps numbers and dates in their order, and says what it leaves out', () => {
    const chart = many.plot({ kind: 'bar', x: 'group', y: 'i' });
    expect(fields(chart, 'x').flat()).toEqual(Array.from({ length: 60 }, (_, i) => String(40 + i)));
    expect(String(chart)).toContain('the top 60 of 100 values of group');
    const days = db.sql("SELECT DATE '2020-01-03' - range::INT AS day FROM range(2)");
    expect(fields(days.plot({ kind: 'bar', x: 'day' }), 'x value')).toEqual([
      ['2020-01-02', 1],
      ['2020-01-03', 1],
    ]);
  });
});

describe('histogram', () => {
  test('has each row in one bin, with a lower edge that belongs to it', () => {
    expect(total(many.plot({ kind: 'histogram', x: 'i', color: 'group' }))).toBe(200000);
    expect(fields(pets.plot({ kind: 'histogram', x: 'kg', bins: 2 }), 'x x2 value')).toEqual([
      [-2, 9.5, 3],
      [9.5, 21, 1],
    ]);
    const tenths = db.sql('SELECT range / 10 AS x FROM range(8)').plot({ kind: 'histogram', x: 'x', binWidth: 0.1 });
    expect(fields(tenths, 'x value')).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7].map((x) => [x, 1]));
  });

  test('leaves out what is not finite, and says so', () => {
    const chart = db.from({ x: [1, NaN, Infinity, null] }).plot({ kind: 'histogram', x: 'x' });
    expect([total(chart), String(chart)]).toEqual([1, expect.stringContaining('3 rows without a value left out')]);
  });
});

test('a line has a point for each x, or bins that keep a spike in sight', () => {
  const series = db.from({ day: [new Date(2e9), new Date(1e9), new Date(2e9)], y: [1, 5, 2] });
  expect(fields(series.plot({ kind: 'line', x: 'day', y: 'y' }), 'x y')).toEqual([
    [1e9, 5],
    [2e9, 1.5],
  ]);
  const band = dataOf(many.plot({ kind: 'line', x: 'i', y: 'y' }));
  expect([band.length, Math.max(...band.map(({ y }) => y))]).toEqual([500, 1000]);
});

test('a scatter plot of many rows counts them all, and keeps a lone one in its place', () => {
  const chart = many.plot({ kind: 'scatter', x: 'i', y: 'y' });
  expect(total(chart)).toBe(200000);
  expect(dataOf(chart)).toContainEqual({ x: 77777, y: 1000, value: 1 });
});

test("a box has Tukey's whiskers and outliers", () => {
  const chart = db.from({ y: [1, 2, 3, 4, 5, 6, 7, 8, 100] }).plot({ kind: 'box', y: 'y' });
  expect([fields(chart, 'y2 y', 0), fields(chart, 'y2 value y', 1), fields(chart, 'y', 3)]).toEqual([
    [[1, 8]],
    [[3, 5, 7]],
    [[100]],
  ]);
});

test('a pie merges its small slices, and comes full circle', () => {
  const chart = many.plot({ kind: 'pie', x: 'group' });
  expect(dataOf(chart)).toHaveLength(10);
  expect(dataOf(chart).at(-1)).toMatchObject({ x: '(91 others)', value: 182000, y: expect.closeTo(1) });
});

const EVERY_KIND = [
  { kind: 'bar', x: 'name', y: 'n', color: 'name', labels: true },
  { kind: 'bar', x: 'n', horizontal: true },
  { kind: 'line', x: 'n', y: 'n', color: 'name' },
  { kind: 'line', x: 'at', y: 'n' },
  { kind: 'scatter', x: 'at', y: 'n', color: 'name' },
  { kind: 'histogram', x: 'n' },
  { kind: 'histogram', x: 'at', color: 'name' },
  { kind: 'box', x: 'name', y: 'n' },
  { kind: 'pie', x: 'name', y: 'n', labels: true },
];

test.each([
  ['no rows', 0, 'range'],
  ['one row', 1, '0'],
  ['only NULLs', 3, 'NULL'],
  ['huge numbers', 3, 'range * 1e300'],
  ['tiny numbers', 3, 'range * 1e-300'],
  ['many rows', 30000, 'range'],
])('every kind draws %s, small and with the text escaped', (_, count, number) => {
  const rows = db.sql(
    `SELECT '<&"' || chr(1) || range % 20 AS name, (${number})::DOUBLE AS n, to_timestamp(range * 1000) AS at FROM range(${count})`,
  );
  for (const options of EVERY_KIND) {
    const chart = rows.plot({ ...options, title: '</text>&' });
    const svg = chart.toSVG();
    expect(svg).not.toMatch(/NaN|Infinity|undefined|<&|\x01/);
    expect(svg).toContain('&lt;/text&gt;&amp;');
    expect(svg.length + JSON.stringify(chart.toVegaLite()).length).toBeLessThan(1_000_000);
  }
});

test.each([
  [undefined, 'one of bar, line'],
  [{ kind: 'area', x: 'kg' }, 'one of bar, line'],
  [{ kind: 'line', x: 'kg' }, 'as "y"'],
  [{ kind: 'bar', x: 'knd' }, 'Did you mean "kind"'],
  [{ kind: 'bar', x: 'kind', colour: 'home' }, 'Did you mean "color"'],
  [{ kind: 'bar', x: 'kind', aggregate: 'avg' }, 'needs a column as "y"'],
  [{ kind: 'scatter', x: 'kind', y: 'kg' }, 'which is VARCHAR'],
  [{ kind: 'histogram', x: 'kg', binWidth: 1e-9 }, 'the most is 1000'],
  [{ kind: 'histogram', x: 'kg', bins: 0 }, 'above 0'],
  [{ kind: 'pie', x: 'kind', y: 'kg' }, 'negative total'],
])('%j is refused', (options, message) => {
  expect(() => pets.plot(options)).toThrow(message);
});
