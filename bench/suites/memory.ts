// Peak memory, work on more data than the memory limit, and memory over many queries.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'smew';
import { type Engine, type Outcome, runErrand } from '../support/apart.js';
import { checkSameRows } from '../support/compare.js';
import { loadingSql, tpcData, tpchScale } from '../support/data.js';
import { printTable } from '../support/measure.js';
import { type Ratio, type Suite, THREADS } from '../support/suite.js';

const ENGINES: readonly Engine[] = ['Smew', 'DuckDB'];

function checkAnswers(names: readonly string[], ours: Outcome, theirs: Outcome): void {
  ours.answers.forEach(({ rows, floats }, i) => checkSameRows(names[i], rows, theirs.answers[i].rows, floats));
}

export const memory: Suite = async ({ quick }) => {
  const scale = tpchScale(quick);
  const data = await tpcData('tpch', scale);
  const [ours, theirs] = ENGINES.map((engine) =>
    runErrand(engine, { setUp: loadingSql(data), queries: Object.values(data.queries) }),
  );
  checkAnswers(Object.keys(data.queries), ours, theirs);
  printTable(`Peak resident memory to load and query TPC-H SF${scale}, megabytes`, [
    { Smew: ours.peak / 1e6, DuckDB: theirs.peak / 1e6 },
  ]);
  return [
    { name: `TPC-H SF${scale}, peak memory`, peer: 'DuckDB', ratio: ours.peak / theirs.peak, target: 1.5 },
    growthOver(quick ? 500 : 10_000),
  ];
};

const MIXED_QUERIES: readonly ((n: number) => string)[] = [
  (n) => `SELECT ${n} + 1, 'text ${n}'`,
  (n) => `SELECT k, sum(v + ${n}) FROM t GROUP BY k`,
  (n) => `SELECT word, count(*) FROM t WHERE id % 7 = ${n % 7} GROUP BY word ORDER BY 2 DESC, 1 LIMIT 5`,
  (n) => `SELECT count(*) FROM t a JOIN t b ON a.id = b.id + ${n % 100} WHERE a.k = ${n % 50}`,
  (n) => `SELECT max(r) FROM (SELECT rank() OVER (PARTITION BY k ORDER BY v) AS r FROM t WHERE id < ${2000 + n})`,
  (n) => `FROM t WHERE word LIKE '%${n % 1000}' ORDER BY word, id`,
  (n) => `CREATE OR REPLACE TABLE copied AS FROM t WHERE k = ${n % 50}`,
  (n) => `UPDATE copied SET v = v + ${n} WHERE id % 10 = 0`,
];

/** Resident memory in the last tenth of a long run of queries, over that in the third. */
function growthOver(count: number): Ratio {
  const db = connect({ threads: THREADS });
  db.run(
    "CREATE TABLE t AS SELECT id, id % 50 AS k, id * 7919 % 1009 AS v, 'w' || id % 5000 AS word FROM range(140000) r(id)",
  );
  const peaks = Array.from({ length: 10 }, () => 0);
  for (let n = 0; n < count; n++) {
    db.run(MIXED_QUERIES[n % MIXED_QUERIES.length](n)).toRows();
    const tenth = Math.floor((10 * n) / count);
    peaks[tenth] = Math.max(peaks[tenth], process.memoryUsage.rss() / 1e6);
  }
  db.close();
  printTable(`Most resident memory in each tenth of ${count} mixed queries, megabytes`, [
    Object.fromEntries(peaks.map((peak, i) => [i + 1, peak])),
  ]);
  return {
    name: `${count} mixed queries, memory at the end`,
    peer: 'after three tenths',
    ratio: peaks[9] / peaks[2],
    target: 1.1,
  };
}

export const largerThanMemory: Suite = async ({ quick, only }) => {
  const [scale, limit] = quick ? [0.1, 64e6] : [10, 1e9];
  const data = await tpcData('tpch', scale);
  const names = Object.keys(data.queries).filter((name) => only?.has(name) ?? true);
  const folder = mkdtempSync(join(tmpdir(), 'smew-large-'));
  try {
    const [ours, theirs] = ENGINES.map((engine) => {
      const path = join(folder, `tpch.${engine.toLowerCase()}`);
      runErrand(engine, { path, queries: [loadingSql(data)] });
      return runErrand(engine, {
        path,
        setUp: `SET memory_limit = '${limit / 1e6}MB'`,
        queries: names.map((name) => data.queries[name]),
      });
    });
    checkAnswers(names, ours, theirs);
    const title = `TPC-H SF${scale} from a file under ${limit / 1e6} MB`;
    printTable(
      `${title}, milliseconds`,
      names.map((query, i) => ({
        query,
        Smew: ours.times[i],
        DuckDB: theirs.times[i],
        ratio: ours.times[i] / theirs.times[i],
      })),
    );
    printTable('Peak resident memory, megabytes', [{ Smew: ours.peak / 1e6, DuckDB: theirs.peak / 1e6 }]);
    const total = ({ times }: Outcome): number => times.reduce((sum, time) => sum + time, 0);
    return [
      { name: `${title}, total time`, peer: 'DuckDB', ratio: total(ours) / total(theirs), target: 2 },
      { name: `${title}, peak memory`, peer: 'the limit', ratio: ours.peak / limit, target: quick ? undefined : 1.5 },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};
