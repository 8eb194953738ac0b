export const TABLES = `
  CREATE MACRO pick(i, salt, n) AS ((i * 2654435761 + salt * 40503) * (i % 89 + salt) % 1000003 % n)::INTEGER;
  CREATE TABLE facts AS SELECT
    i AS id,
    nullif(pick(i, 1, 7), 6) AS few,
    nullif(pick(i, 2, 20000), 17) - 5000 AS dense,
    pick(i, 3, 30000) * 1000003::BIGINT AS sparse,
    CASE WHEN i % 997 = 0 THEN 9007199254740000 + pick(i, 4, 2000) ELSE pick(i, 4, 2000) END AS wide,
    (pick(i, 5, 100000) / 100 - 300)::DECIMAL(9, 2) AS money,
    CASE i % 503 WHEN 0 THEN 'nan' WHEN 1 THEN '-inf' WHEN 2 THEN NULL ELSE (pick(i, 6, 5000) - 2500) / 8 END AS real,
    CASE WHEN i % 11 > 0 THEN ['ash', 'birch', '', 'žluť', '😀', '～'][pick(i, 7, 6) + 1] END AS label,
    CASE WHEN i % 13 > 0 THEN 'the same start ' || pick(i, 8, 90000) || repeat('é', i % 3) END AS phrase,
    DATE '2020-01-01' + pick(i, 9, 900) AS day,
    [pick(i, 10, 5), nullif(i % 3, 0)] AS list
  FROM range(100000) t(i);
  CREATE TABLE dimensions AS SELECT
    i AS key, nullif(i % 900, 5) AS repeated, i * 1000003 AS sparse, 'the same start ' || i AS phrase, i * 40 AS low, i * 40 + i % 70 AS high
  FROM range(2500) t(i);`;

/** A one-row answer that depends on every value of every row, in any order. */
export function digestOf(sql: string, columnCount: number) {
  const names = Array.from({ length: columnCount }, (_, i) => `c${i}`);
  const row = names.map((name) => `coalesce(${name}::VARCHAR, '?')`).join(" || '|' || ");
  return `SELECT count(*), sum(('0x' || left(md5(${row}), 8))::BIGINT) FROM (${sql}) result(${names})`;
}

export const QUERIES = [
  'SELECT id FROM facts QUALIFY row_number() OVER (PARTITION BY few, label ORDER BY real DESC NULLS FIRST, id) <= 90',
  'SELECT id, rank() OVER w AS r, dense_rank() OVER w FROM facts WINDOW w AS (PARTITION BY day ORDER BY real) QUALIFY r < 4',
  'SELECT id, count(*) OVER w FROM facts WINDOW w AS (PARTITION BY day ORDER BY few DESC) QUALIFY dense_rank() OVER w = 2',
  'SELECT id FROM facts QUALIFY rank() OVER (ORDER BY wide DESC) IN (1, 7)',
  'SELECT DISTINCT ON (dense) id FROM facts ORDER BY dense, money NULLS FIRST, id',
  "SELECT id FROM facts WHERE real >= 100 AND day < DATE '2021-01-01' OR label IN ('ash', '😀') AND money <> 0",
  'SELECT wide * wide::HUGEINT, money * money * money, id // few, dense % few, 1 - real FROM facts WHERE id % 4 = 0',
  "SELECT CASE WHEN label > 'b' THEN upper(label) WHEN few = 1 THEN phrase END, coalesce(few, dense, 0), few > 2 AND dense > 0 FROM facts WHERE id % 5 = 0",
  'SELECT few, label, count(*), count(phrase), sum(money), min(real), max(real), max(wide), min(day), min(phrase) FROM facts GROUP BY ALL',
  'SELECT dense, sum(wide), sum(9007199254740 * id), min(few), bool_or(few = 1) FROM facts GROUP BY ALL',
  'SELECT sparse, count(*) FROM facts GROUP BY ALL',
  'SELECT wide, count(*) FROM facts GROUP BY ALL',
  'SELECT real, count(*) FROM facts GROUP BY ALL',
  'SELECT phrase, max(id) FROM facts GROUP BY ALL',
  'SELECT list, count(*) FROM facts GROUP BY ALL',
  'SELECT DISTINCT few, dense, label FROM facts',
  'SELECT few, count(DISTINCT dense), sum(DISTINCT money) FILTER (id % 2 = 0), count(DISTINCT phrase), median(dense), round(stddev(money), 6) FROM facts GROUP BY ALL',
  'SELECT day, list(id ORDER BY label DESC, id), first(id ORDER BY id) FROM facts GROUP BY ALL',
  'SELECT few, label, grouping(few, label), sum(id) FROM facts GROUP BY CUBE (few, label)',
  'SELECT id, key, d.phrase FROM facts JOIN dimensions d ON dense = key',
  'SELECT id, key FROM facts f LEFT JOIN dimensions d USING (sparse) WHERE id % 3 = 0',
  'SELECT id, key FROM (FROM facts WHERE id % 3 = 0) FULL JOIN dimensions ON dense = repeated AND id % 5 <> key % 5',
  'SELECT id, key FROM facts RIGHT JOIN dimensions USING (phrase)',
  'SELECT id, key FROM facts JOIN dimensions ON dense IS NOT DISTINCT FROM repeated',
  'SELECT a.id, b.id FROM facts a JOIN facts b ON a.phrase = b.phrase AND a.few = b.few AND a.id < b.id',
  'SELECT key FROM dimensions d WHERE NOT EXISTS (FROM facts WHERE dense = repeated AND id > key * 50)',
  'SELECT id, dense IN (SELECT repeated FROM dimensions), dense > ANY (SELECT key FROM dimensions WHERE key % 7 = few) FROM facts WHERE id % 9 = 0',
  'SELECT a.id, b.id FROM facts a LEFT JOIN facts b ON a.dense = b.id AND a.label IS NOT DISTINCT FROM b.label',
  'SELECT id, key FROM facts JOIN dimensions ON id BETWEEN low AND high',
  'SELECT id, key FROM (FROM facts WHERE id % 3 = 0) ASOF LEFT JOIN dimensions ON few = key % 7 AND id >= low',
  'SELECT id, rank() OVER w, lag(phrase, 2) OVER w, sum(money) OVER w FROM facts WINDOW w AS (PARTITION BY label ORDER BY day, id) QUALIFY id % 7 = 0',
  'SELECT id, max(real) OVER w, count(DISTINCT few) OVER w, median(dense) OVER w, max(label) OVER w FROM facts WHERE id < 20000 WINDOW w AS (ORDER BY id ROWS BETWEEN 70 PRECEDING AND 9 FOLLOWING)',
  'SELECT id, sum(dense) OVER (PARTITION BY few ORDER BY day DESC RANGE INTERVAL 3 DAYS PRECEDING EXCLUDE TIES) FROM facts QUALIFY id % 7 = 0',
];

export const ORDERED_QUERIES = [
  'SELECT id, label FROM facts WHERE few = 2',
  'SELECT id FROM facts WHERE few = 1 UNION ALL SELECT key FROM dimensions UNION ALL SELECT id FROM facts WHERE few = 3',
  'SELECT id FROM facts WHERE few = 2 LIMIT 100 OFFSET 9000',
  'SELECT id FROM facts ORDER BY real DESC, id',
  'SELECT id FROM facts ORDER BY label NULLS FIRST, phrase DESC, id',
  'SELECT id FROM facts ORDER BY phrase, id DESC',
  'SELECT id FROM facts ORDER BY list, wide, sparse, id',
  'SELECT id FROM facts ORDER BY phrase DESC NULLS FIRST, id LIMIT 50 OFFSET 7680',
  'SELECT id FROM facts ORDER BY money, id DESC LIMIT 20',
];
