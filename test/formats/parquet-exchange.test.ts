import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openOracle } from '../support/oracle.js';
import { FLAT_COLUMNS, sampleTable } from './sample-table.js';
import { workspace } from './workspace.js';

const { db, path, rows, answer, python } = workspace();
const oracle = await openOracle();
afterAll(() => oracle.close());

const SAMPLE = sampleTable(600);
beforeAll(async () => {
  db.run(`CREATE TABLE sample AS ${SAMPLE}`);
  await oracle.run(`CREATE TABLE sample AS ${SAMPLE}; COPY sample TO '${path('duckdb.parquet')}'`);
});

const OPTIONS = [
  'COMPRESSION snappy, ROW_GROUP_SIZE 250',
  'COMPRESSION zstd, PARQUET_VERSION v2',
  'COMPRESSION gzip, DICTIONARY_SIZE_LIMIT 100000',
  'COMPRESSION brotli, PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0',
  'COMPRESSION lz4',
  'COMPRESSION uncompressed',
];

describe.each(OPTIONS.map((options, i) => [options, i] as const))('with %s', (options, i) => {
  test('we read what DuckDB writes', async () => {
    const file = path(`theirs${i}.parquet`);
    await oracle.run(`COPY sample TO '${file}' (${options})`);
    expect(answer(`FROM '${file}'`)).toEqual(await oracle.query(`FROM '${file}'`));
  });

  test('DuckDB and we read what we write', async () => {
    const file = path(`ours${i}.parquet`);
    db.run(`COPY sample TO '${file}' (${options})`);
    const expected = await oracle.query(`FROM '${path('duckdb.parquet')}'`);
    expect(await oracle.query(`FROM '${file}'`)).toEqual(expected);
    expect(answer(`FROM '${file}'`)).toEqual(expected);
  });
});

test('pyarrow finds the same in our files as in those of DuckDB', () => {
  OPTIONS.forEach((options, i) => db.run(`COPY sample TO '${path(`for-arrow${i}.parquet`)}' (${options})`));
  const differences = python(`
import pyarrow.parquet as pq
expected = pq.read_table('duckdb.parquet')
for i in range(${OPTIONS.length}):
    table = pq.read_table(f'for-arrow{i}.parquet')
    table.validate(full=True)
    same = lambda name: table[name].equals(expected[name]) or name == 'double' and str(table[name].to_pylist()) == str(expected[name].to_pylist())
    print([name for name in expected.column_names if not same(name)])`);
  expect(differences.split(/\s+/)).toEqual(OPTIONS.map(() => '[]'));
});

test('we read what pyarrow writes, in small pages of each version and encoding', async () => {
  const names = python(`
import pyarrow.parquet as pq
table = pq.read_table('duckdb.parquet')
each = lambda encoding, names: dict(use_dictionary=False, column_encoding={name: encoding for name in names.split()})
variants = dict(
    outgrown_dictionary=dict(dictionary_pagesize_limit=500, write_page_checksum=True),
    second_version=dict(data_page_version='2.0', compression='zstd', row_group_size=250),
    deltas=each('DELTA_BINARY_PACKED', 'int big safe ubig day moment list.list.element'),
    prefixes=each('DELTA_BYTE_ARRAY', 'text long label bytes wide id'),
    lengths=each('DELTA_LENGTH_BYTE_ARRAY', 'text label bytes'),
    streams=each('BYTE_STREAM_SPLIT', 'float double int big wide'),
    old=dict(use_deprecated_int96_timestamps=True, use_compliant_nested_type=False, compression='lz4'),
)
for name, options in variants.items():
    pq.write_table(table, name + '.parquet', data_page_size=700, write_batch_size=97, **options)
    print(name)`);
  for (const name of names.split(/\s+/)) {
    // DuckDB reads split streams only of floats.
    const twin = name === 'streams' ? 'deltas' : name;
    expect(answer(`FROM '${path(name)}.parquet'`), name).toEqual(await oracle.query(`FROM '${path(twin)}.parquet'`));
  }
});

test('our statistics are those of DuckDB', async () => {
  db.run(`COPY sample TO '${path('statistics.parquet')}'`);
  const listing = (file: string) => `
    SELECT path_in_schema, type, num_values, stats_min_value, stats_max_value, stats_null_count
    FROM parquet_metadata('${path(file)}') WHERE path_in_schema <> 'long' AND path_in_schema NOT LIKE '%,%'`;
  expect(await oracle.query(listing('statistics.parquet'))).toEqual(await oracle.query(listing('duckdb.parquet')));
});

test.each(['parquet_metadata', 'parquet_schema', 'parquet_file_metadata', 'parquet_kv_metadata'])(
  '%s is as in DuckDB',
  async (name) => {
    await oracle.run(`COPY sample TO '${path('described.parquet')}' (KV_METADATA {a: 'b'}, FIELD_IDS 'auto')`);
    const query = `FROM ${name}('${path('described.parquet')}')`;
    const { names, rows: expected } = await oracle.query(query);
    expect(answer(query)).toMatchObject({ names, rows: expected });
  },
);

test('skipping row groups changes no answer', () => {
  const file = path('pruned.parquet');
  db.run(`COPY sample TO '${file}' (ROW_GROUP_SIZE 100, DICTIONARY_SIZE_LIMIT 100)`);
  for (const column of FLAT_COLUMNS.map((name) => `"${name}"`)) {
    const [[type, ...probes]] = rows(
      `SELECT any_value(typeof(${column})), min(${column}), max(${column}), arg_max(${column}, i) FROM sample`,
    );
    for (const condition of ['=', '<=', '>='].flatMap((operator) =>
      probes.map((probe) => `${column} ${operator} '${probe}'::${type}`),
    )) {
      const count = (table: string) => rows(`SELECT count(*), sum(i) FROM ${table} WHERE ${condition}`);
      expect(count(`'${file}'`), condition).toEqual(count('sample'));
    }
  }
});

test("each reads the other's Bloom filters alike", async () => {
  const query =
    "SELECT i % 50 * 2 AS n, repeat('ab', i % 50 * 2) AS s, (i % 50 * 2)::INTEGER AS m FROM range(1000) t(i)";
  db.run(`COPY (${query}) TO '${path('bloom-ours.parquet')}'`);
  await oracle.run(`COPY (${query}) TO '${path('bloom-theirs.parquet')}'`);
  const probes = Array.from({ length: 24 }, (_, i) => [`'n', ${i}`, `'m', ${i}`, `'s', '${'ab'.repeat(i)}'`]).flat();
  const probing = (file: string) =>
    probes
      .map((probe) => `SELECT bloom_filter_excludes FROM parquet_bloom_probe('${path(file)}', ${probe})`)
      .join(' UNION ALL ');
  const expected = (await oracle.query(probing('bloom-theirs.parquet'))).rows;
  expect(new Set(expected.flat())).toEqual(new Set(['true', 'false']));
  expect(rows(probing('bloom-theirs.parquet'))).toEqual(expected);
  expect((await oracle.query(probing('bloom-ours.parquet'))).rows).toEqual(expected);
});

const VARIANTS = `FROM (VALUES
  ('{"z":1,"b":[1,2.5,null,"x"],"a":{"y":"s","x":null}}'::JSON::VARIANT), (NULL), ({b: ['p', 'q'], z: 7}::VARIANT),
  ({z: 'other', extra: true}::VARIANT), (12.50::VARIANT), (repeat('é', 70)::VARIANT), ([1, 2]::VARIANT),
  (DATE '2020-01-02'::VARIANT), (TIMESTAMP '2020-01-02 03:04:05.6'::VARIANT), (range(300)::VARIANT), (1.5::FLOAT::VARIANT),
  ('\\xAA'::BLOB::VARIANT), (md5('a')::UUID::VARIANT), ((-123456789012345678901.5)::VARIANT), (5::UTINYINT::VARIANT)) t(v)`;

test.each(['', "(SHREDDING {v: 'STRUCT(z INTEGER, b VARCHAR[])'})", "(SHREDDING {v: 'INTEGER[]'})"])(
  'VARIANT goes both ways %s',
  async (options) => {
    db.run(`COPY (${VARIANTS}) TO '${path('variant-ours.parquet')}' ${options}`);
    await oracle.run(`COPY (${VARIANTS}) TO '${path('variant-theirs.parquet')}' ${options}`);
    const reading = (file: string) => `SELECT v, v.z, v IS NULL FROM '${path(file)}'`;
    const expected = (await oracle.query(reading('variant-theirs.parquet'))).rows;
    expect(rows(reading('variant-theirs.parquet'))).toEqual(expected);
    expect((await oracle.query(reading('variant-ours.parquet'))).rows).toEqual(expected);
    expect(rows(reading('variant-ours.parquet'))).toEqual(expected);
  },
);

test.each(['v1', 'v2', 'both', 'none'])('GEOMETRY goes both ways as GeoParquet %s', async (version) => {
  const shapes = "SELECT unnest(['POINT(1 2)', 'LINESTRING Z(0 0 1, -3 4 5)', NULL, 'POLYGON EMPTY'])::GEOMETRY AS g";
  db.run(`COPY (${shapes}) TO '${path('geo-ours.parquet')}' (GEOPARQUET_VERSION '${version}')`);
  await oracle.run(`COPY (${shapes}) TO '${path('geo-theirs.parquet')}' (GEOPARQUET_VERSION '${version}')`);
  const expected = await oracle.query(`FROM '${path('geo-theirs.parquet')}'`);
  expect(answer(`FROM '${path('geo-theirs.parquet')}'`)).toEqual(expected);
  expect(await oracle.query(`FROM '${path('geo-ours.parquet')}'`)).toEqual(expected);
});

test('the types that Parquet lacks come back as they do in DuckDB', async () => {
  const query = `SELECT 2::HUGEINT ** 3 AS p, 170141183460469231731687303715884105727 AS h, 'b'::ENUM('a', 'b') AS e, '0101'::BIT AS bits,
    TIMETZ '01:02:03+05' AS tz, '2020-01-02 03:04:05'::TIMESTAMP_S AS s, INTERVAL '1 year 2 days 3.004 seconds' AS span,
    [1, 2]::INTEGER[2] AS pair, union_value(n := 2)::UNION(s VARCHAR, n INTEGER) AS u, '{"a": 1}'::JSON AS j, NULL AS nothing,
    [{id: md5('a')::UUID, e: 'a'::ENUM('a')}] AS deep`;
  db.run(`COPY (${query}) TO '${path('lacking-ours.parquet')}'`);
  await oracle.run(`COPY (${query}) TO '${path('lacking-theirs.parquet')}'`);
  const expected = await oracle.query(`FROM '${path('lacking-theirs.parquet')}'`);
  expect(await oracle.query(`FROM '${path('lacking-ours.parquet')}'`)).toEqual(expected);
  expect(rows(`FROM '${path('lacking-ours.parquet')}'`)).toEqual(expected.rows);
});

test('DuckDB reads what we encrypt', async () => {
  const addKey = "PRAGMA add_parquet_key('k', '0123456789abcdef01234567')";
  db.run(
    `${addKey}; COPY sample TO '${path('secret.parquet')}' (ENCRYPTION_CONFIG {footer_key: 'k'}, ROW_GROUP_SIZE 250)`,
  );
  await oracle.run(addKey);
  const query = `FROM read_parquet('${path('secret.parquet')}', encryption_config = {footer_key: 'k'})`;
  expect(answer(query)).toEqual(await oracle.query(`FROM '${path('duckdb.parquet')}'`));
  // DuckDB cannot decrypt a nested column that is bound to its file.
  const flat = `SELECT ${FLAT_COLUMNS.map((name) => `"${name}"`).join(', ')}`;
  expect(await oracle.query(`${flat} ${query}`)).toEqual(
    await oracle.query(`${flat} FROM '${path('duckdb.parquet')}'`),
  );
});

test('threads share the row groups of a large file, whose columns have several pages', async () => {
  const large = "SELECT i, nullif(i % 1000, 7) AS k, 'row ' || i * 7919 AS s, [i, i % 3] AS l FROM range(130000) t(i)";
  db.run(`SET threads = 2; COPY (${large}) TO '${path('large.parquet')}'`);
  const totals = (table: string) =>
    `SELECT count(k), sum(i * k), max(s), sum(length(s) * (i % 11)), sum(l[1] * l[2]) FROM ${table}`;
  const expected = (await oracle.query(totals(`(${large})`))).rows;
  expect(rows(totals(`'${path('large.parquet')}'`))).toEqual(expected);
  expect((await oracle.query(totals(`'${path('large.parquet')}'`))).rows).toEqual(expected);
});
