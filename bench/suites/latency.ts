import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { connect } from 'smew';
import { openDuckDB } from '../support/duckdb.js';
import { elapsed, median, printTable } from '../support/measure.js';
import { type Suite, THREADS } from '../support/suite.js';

const TABLE = "CREATE TABLE t AS SELECT i::INTEGER AS id, 'k' || (i % 5) AS kind, i / 4 AS weight FROM range(100) r(i)";

const TINY_QUERIES = [
  (n: number): string => `SELECT ${n} + 1 AS x`,
  (n: number): string => `SELECT kind, weight FROM t WHERE id = ${n % 100} AND weight < ${n}`,
  (n: number): string =>
    `SELECT kind, sum(weight) + ${n} AS total FROM t WHERE id > ${n % 50} GROUP BY kind ORDER BY kind`,
];

const FIRST_QUERY = {
  Smew: "const { connect } = await import('smew'); const rows = connect().sql('SELECT 41 + 1 AS x').toObjects();",
  DuckDB: `const { DuckDBInstance } = await import('@duckdb/node-api');
    const rows = (await (await (await DuckDBInstance.create()).connect()).runAndReadAll('SELECT 41 + 1 AS x')).getRowObjects();`,
};

function firstQueryTime(script: string): number {
  const timed = `const start = performance.now(); ${script} if (rows[0].x === 42) console.log(performance.now() - start);`;
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  return parseFloat(execFileSync(process.execPath, ['--input-type=module', '-e', timed], { cwd, encoding: 'utf8' }));
}

export const latency: Suite = async ({ quick }) => {
  const smew = connect(':memory:', { threads: THREADS });
  const duckdb = await openDuckDB();
  smew.run(TABLE);
  await duckdb.connection.run(TABLE);
  const queries = Array.from({ length: quick ? 600 : 6000 }, (_, n) => TINY_QUERIES[n % TINY_QUERIES.length](n));
  const answers: object[][][] = [[], []];
  const ours = await elapsed(() => queries.forEach((sql) => answers[0].push(smew.sql(sql).toObjects())));
  const theirs = await elapsed(async () => {
    for (const sql of queries) answers[1].push((await duckdb.connection.runAndReadAll(sql)).getRowObjects());
  });
  if (JSON.stringify(answers[0]) !== JSON.stringify(answers[1]))
    throw new Error('The tiny queries have different answers');

  const [ourStart, theirStart] = Object.values(FIRST_QUERY).map((script) =>
    median(Array.from({ length: quick ? 3 : 9 }, () => firstQueryTime(script))),
  );
  printTable('Latency, milliseconds', [
    { work: 'a tiny query', Smew: ours / queries.length, DuckDB: theirs / queries.length },
    { work: 'import and first query', Smew: ourStart, DuckDB: theirStart },
  ]);
  return [
    { name: 'A tiny query with new text', peer: 'DuckDB', ratio: ours / theirs, target: 0.5 },
    { name: 'Import and first query', peer: 'DuckDB', ratio: ourStart / theirStart, target: 1 },
  ];
};
