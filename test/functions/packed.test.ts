// Functions that read a stored column's bytes must give what DuckDB gives, as they do for decoded values.
import { connect } from 'smew';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openOracle } from '../support/oracle.js';

const TABLE = `
  CREATE TABLE t AS
  SELECT i, s, l, CASE WHEN i % 11 > 0 THEN {a: s, l: l, x: i / 4, b: encode(s), c: 1, d: NULL::INT, e: 3, f: 4, g: s, h: i} END AS r,
    string_split(s, 'a') AS words,
    CASE WHEN i % 7 > 0 THEN '@AZ[\`az{'[i % 8 + 1:] || i END AS p,
    CASE i % 5
      WHEN 0 THEN json_object('k', s, 'list', l, 'n', i, 'o', {k: i / 8})
      WHEN 1 THEN ' { "n" : -' || i || ' , "list" : [ {"k": "]\\""} , 12345678901234567890, ] , "n": 0 } '
      WHEN 2 THEN '{"\\u006b": "caf\\u00e9", "o": {"k": null}, "n": ' || i || '.5e1}'
      WHEN 3 THEN '[' || i || ', {"k": true}]'
    END AS text,
    text::JSON AS doc
  FROM (
    SELECT i,
      CASE WHEN i % 13 > 0 THEN ['', 'ab', 'é🦆', 'aab', repeat('ba', 40)][i % 5 + 1] || i || ['', 'ab', 'é'][i % 3 + 1] END AS s,
      CASE WHEN i % 17 > 0 THEN [CASE WHEN (i + n) % 4 > 0 THEN (n - 5) * i * i * 999983 END FOR n IN range(i % 20)] END AS l
    FROM range(6000) t(i)
  )`;

const CALLS = [
  'length(s), strlen(s)',
  'substring(s, 2, 3), substring(s, 1, 0), substring(s, 9, 20), left(s, 2), left(s, 0)',
  "s NOT LIKE '%b1%', s LIKE '%ba%'",
  "contains(s, 'ab'), contains(s, ''), contains(s, '🦆1'), instr(s, '1'), instr(s, 'é'), instr(s, '')",
  "starts_with(s, 'a'), prefix(s, 'é'), suffix(s, '5ab'), suffix(s, '')",
  "s LIKE 'ab%ab', s LIKE '%a%1%b', s NOT LIKE '%é', s LIKE '5é', s LIKE '%', s LIKE '%%1%1%', s LIKE 'a%b1%1ab'",
  'substring(s, 3), substring(s, 0, 2), substring(s, -2), right(s, 2), right(s, 0), right(s, 99), right(s, -1), left(s, -1)',
  "split_part(s, 'a', 1), split_part(s, 'a', 2), split_part(s, 'ab', 3), split_part(s, '🦆', 2), split_part(s, 'b', 41)",
  "upper(s), lower(s), upper(p), lower(p), p ILIKE '%aZ%', p NOT ILIKE '@a%1', p ILIKE '%É%', s ILIKE '%É'",
  "length(upper(right(p, 7))), lower(p) LIKE '%az[%', left(upper(p), 3) = '@AZ', substring(s, 2, 2) IN ('b1', '🦆2', '')",
  "s = '15', s <> 'ab1ab', s < 'ab16ab', s <= 'ab16ab', s > 'é🦆2é', s >= 'é🦆2é', s > '', 'ab' < s",
  "s IN ('15', 'ab1ab', 'é🦆2é'), s NOT IN ('15', NULL), s IS DISTINCT FROM '15'",
  'len(l), l[1], l[9], l[17], l[-1], l[-12], l[100]',
  'words[1], words[3], words[-2], array_length(words)',
  'r.a, r.l, r.x, r.b, r.d, r.g, r.h',
  'r.l[2], length(r.a), r, l[0], l[i % 3]',
  ...['doc', 'text'].flatMap((json) => [
    `${json} ->> 'k', ${json} -> 'n', ${json} ->> '$.o.k', ${json} -> '$.list[1]', ${json} ->> '$.list[0].k', ${json} -> 1`,
    `${json} -> '$.list[#-1]', ${json} -> '/o/k', json_exists(${json}, 'k'), json_type(${json}, 'n'), json_array_length(${json}, 'list')`,
  ]),
  `json_transform(doc, '{"k": "VARCHAR", "o": {"k": "DOUBLE"}}')`,
  'json_valid(s), json_valid(text)',
  "CASE WHEN json_valid(s) THEN s ->> '$' END",
];

const db = connect();
const oracle = await openOracle();

beforeAll(async () => {
  db.run(TABLE);
  await oracle.run(TABLE);
});

afterAll(() => {
  db.close();
  oracle.close();
});

async function expectOracleRows(sql: string): Promise<void> {
  expect(db.run(sql).toTextRows()).toEqual((await oracle.query(sql)).rows);
}

test.each(CALLS)('%s', async (calls) => {
  for (const rows of ['t', 't WHERE i % 7 <> 3']) await expectOracleRows(`SELECT i, ${calls} FROM ${rows} ORDER BY i`);
});

test.each(["s < 'b'", "s <> 'b'", "s = ''", "s IN ('', '15')", "s NOT LIKE 'b%'", "s < '2' OR lower(p) <> 'x'"])(
  'a NULL does not pass %s',
  (condition) =>
    expectOracleRows(`SELECT count(*), count(*) FILTER (NOT (${condition})) FROM t WHERE i = 0 OR ${condition}`),
);

test.each(['0 * i', 'i % 13', 'i // 3'])('the least and greatest text for each %s', async (key) => {
  const calls = "min(s), max(s), min(p), max(left(p, 2)), max(s || 'x'), min(s) FILTER (i > 5000), max(DISTINCT s)";
  await expectOracleRows(`SELECT ${key}, ${calls} FROM t GROUP BY 1 ORDER BY 1`);
});

test('a malformed document is an error even where its fault lies after the path', () => {
  db.run(`CREATE TABLE broken AS SELECT '{"a": ' || i || if(i = 5000, ', }}', '}') AS text FROM range(6000) t(i)`);
  expect(() => db.run("SELECT max(text ->> 'a') FROM broken")).toThrow('Malformed JSON');
});
