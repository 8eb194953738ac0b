// How long an async call keeps the event loop waiting, which is also how late it can notice an abort.
import { connect } from 'smew';
import { makeData } from '../objects/work.js';
import { printTable } from '../support/measure.js';
import { type Suite, THREADS } from '../support/suite.js';

const BOUND_MILLISECONDS = 100;

const QUERIES = {
  scan: "SELECT count(*) FROM t WHERE word LIKE '%12%'",
  objects: 'SELECT city, sum(price) FROM sales GROUP BY city',
  group: 'SELECT word, count(*), median(id) FROM t GROUP BY word',
  join: 'SELECT count(*) FROM t a JOIN t b USING (word)',
  sort: 'FROM t ORDER BY word, key',
  window: 'SELECT sum(id) OVER (PARTITION BY key % 3 ORDER BY word) FROM t',
  insert: 'CREATE OR REPLACE TABLE copied AS FROM t',
};

async function longestPause(work: () => Promise<unknown>): Promise<number> {
  let longest = 0;
  let last = performance.now();
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work().finally(() => clearInterval(timer));
  tick();
  return longest;
}

export const pauses: Suite = async ({ quick, only }) => {
  const count = quick ? 100_000 : 1_000_000;
  const db = connect({ threads: THREADS });
  db.register('sales', makeData(count).sales);
  db.run`CREATE TABLE t AS
    SELECT id, id * 7919 % 300007 AS key, 'w' || id * 104729 % 200003 AS word FROM range(${count}) r(id)`;
  const rows = [];
  for (const [work, sql] of Object.entries(QUERIES)) {
    if (!only || only.has(work)) rows.push({ work, pause: await longestPause(() => db.runAsync(sql)) });
  }
  db.close();
  printTable(`The event loop's longest wait in an async call over ${count} rows, milliseconds`, rows);
  const worst = rows.reduce((a, b) => (b.pause > a.pause ? b : a));
  const ratio = worst.pause / BOUND_MILLISECONDS;
  return [
    { name: `Time to notice an abort, worst (${worst.work})`, peer: `${BOUND_MILLISECONDS} ms`, ratio, target: 1 },
  ];
};
