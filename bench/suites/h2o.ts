// The group-by and join questions of the H2O db-benchmark, over data of its shape.
import { dataSet, loadingSql } from '../support/data.js';
import { race, totals } from '../support/race.js';
import type { Suite } from '../support/suite.js';

const GROUP_QUERIES = {
  group1: 'SELECT id1, sum(v1) AS v1 FROM g GROUP BY id1',
  group2: 'SELECT id1, id2, sum(v1) AS v1 FROM g GROUP BY id1, id2',
  group3: 'SELECT id3, sum(v1) AS v1, avg(v3) AS v3 FROM g GROUP BY id3',
  group4: 'SELECT id4, avg(v1) AS v1, avg(v2) AS v2, avg(v3) AS v3 FROM g GROUP BY id4',
  group5: 'SELECT id6, sum(v1) AS v1, sum(v2) AS v2, sum(v3) AS v3 FROM g GROUP BY id6',
  group6: 'SELECT id4, id5, quantile_cont(v3, 0.5) AS median_v3, stddev(v3) AS sd_v3 FROM g GROUP BY id4, id5',
  group7: 'SELECT id3, max(v1) - min(v2) AS range_v1_v2 FROM g GROUP BY id3',
  group8:
    'SELECT id6, v3 FROM (SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) AS place FROM g WHERE v3 IS NOT NULL) WHERE place <= 2',
  group9: 'SELECT id2, id4, pow(corr(v1, v2), 2) AS r2 FROM g GROUP BY id2, id4',
  group10: 'SELECT id1, id2, id3, id4, id5, id6, sum(v3) AS v3, count(*) AS count FROM g GROUP BY ALL',
};

const JOIN_QUERIES = {
  join1: 'SELECT x.*, small.id4 AS small_id4, v2 FROM x JOIN small USING (id1)',
  join2:
    'SELECT x.*, medium.id1 AS medium_id1, medium.id4 AS medium_id4, medium.id5 AS medium_id5, v2 FROM x JOIN medium USING (id2)',
  join3:
    'SELECT x.*, medium.id1 AS medium_id1, medium.id4 AS medium_id4, medium.id5 AS medium_id5, v2 FROM x LEFT JOIN medium USING (id2)',
  join4:
    'SELECT x.*, medium.id1 AS medium_id1, medium.id2 AS medium_id2, medium.id4 AS medium_id4, v2 FROM x JOIN medium USING (id5)',
  join5:
    'SELECT x.*, big.id1 AS big_id1, big.id2 AS big_id2, big.id4 AS big_id4, big.id5 AS big_id5, big.id6 AS big_id6, v2 FROM x JOIN big USING (id3)',
};

function generatingSql(rows: number): string {
  const [few, some] = [Math.max(10, rows / 1e6), rows / 1e3];
  const labels = (count: number): string =>
    ['id1', 'id2', 'id3']
      .slice(0, count)
      .map((id, i) => `'id' || ${id} AS id${i + 4}`)
      .join(', ');
  // Nine in ten of each side's keys have a match on the other.
  return `
    CREATE MACRO pick(i, salt, n) AS (1 + hash(i * 16 + salt) % n::UBIGINT)::INTEGER;
    CREATE MACRO amount(i, salt) AS (hash(i * 16 + salt) % 100000000) / 1e6;
    CREATE MACRO shuffled(n, shift) AS TABLE SELECT i, (i + 1 + shift)::INTEGER AS key FROM range(n) t(i) ORDER BY hash(i + shift);
    CREATE TABLE g AS SELECT
      printf('id%03d', pick(i, 1, 100)) AS id1, printf('id%03d', pick(i, 2, 100)) AS id2, printf('id%010d', pick(i, 3, ${rows / 100})) AS id3,
      pick(i, 4, 100) AS id4, pick(i, 5, 100) AS id5, pick(i, 6, ${rows / 100}) AS id6,
      pick(i, 7, 5) AS v1, pick(i, 8, 15) AS v2, amount(i, 9) AS v3 FROM range(${rows}) t(i);
    CREATE TABLE x AS SELECT pick(i, 1, ${few}) AS id1, pick(i, 2, ${some}) AS id2, key AS id3, ${labels(3)}, amount(i, 3) AS v1 FROM shuffled(${rows}, 0);
    CREATE TABLE small AS SELECT key AS id1, ${labels(1)}, amount(i, 4) AS v2 FROM shuffled(${few}, ${few / 10});
    CREATE TABLE medium AS SELECT pick(i, 5, ${few}) AS id1, key AS id2, ${labels(2)}, amount(i, 6) AS v2 FROM shuffled(${some}, ${some / 10});
    CREATE TABLE big AS SELECT pick(i, 7, ${few}) AS id1, pick(i, 8, ${some}) AS id2, key AS id3, ${labels(3)}, amount(i, 9) AS v2 FROM shuffled(${rows}, ${rows / 10});`;
}

export const h2o: Suite = async (options) => {
  const rows = options.quick ? 1e5 : 1e7;
  const data = await dataSet(`h2o-${rows}`, async (duckdb) => {
    await duckdb.connection.run(generatingSql(rows));
    return { ...GROUP_QUERIES, ...JOIN_QUERIES };
  });
  return race(
    {
      title: `H2O, ${rows / 1e6}M rows`,
      setUp: loadingSql(data),
      queries: data.queries,
      digest: totals,
      meanTarget: 1.2,
    },
    options,
  );
};
