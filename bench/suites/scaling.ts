// How Smew's time on TPC-H changes with the threads and with the data. DuckDB shows what a second core can give.
import { type Connection, connect } from 'smew';
import { loadingSql, tpcData, tpchScale } from '../support/data.js';
import { openDuckDB } from '../support/duckdb.js';
import { geometricMean, printTable, timeInTurns } from '../support/measure.js';
import { type Suite, THREADS } from '../support/suite.js';

type Run = 'two threads' | 'one thread' | 'a tenth' | 'DuckDB, two' | 'DuckDB, one';

export const scaling: Suite = async ({ quick, only }) => {
  const scale = tpchScale(quick);
  const [small, large] = [await tpcData('tpch', scale / 10), await tpcData('tpch', scale)];
  const [smallDb, largeDb] = [small, large].map((data) => {
    const db = connect({ threads: THREADS });
    db.run(loadingSql(data));
    return db;
  });
  const duckdb = await openDuckDB();
  await duckdb.connection.run(loadingSql(large));
  const onDuckDB = (threads: number, sql: string) => (): unknown =>
    duckdb.connection.run(`SET threads = ${threads}; ${sql}`);
  const on = (db: Connection, threads: number, sql: string) => (): unknown =>
    db.run(`SET threads = ${threads}; ${sql}`);
  const rows: ({ query: string } & Record<Run, number>)[] = [];
  for (const [query, sql] of Object.entries(large.queries)) {
    if (only && !only.has(query)) continue;
    const contenders = {
      'two threads': on(largeDb, 2, sql),
      'one thread': on(largeDb, 1, sql),
      'a tenth': on(smallDb, 2, small.queries[query]),
      'DuckDB, two': onDuckDB(2, sql),
      'DuckDB, one': onDuckDB(1, sql),
    };
    await timeInTurns(contenders, quick ? 1 : 3);
    rows.push({ query, ...(await timeInTurns(contenders, quick ? 1 : 5)) });
  }
  duckdb.close();
  printTable(`TPC-H SF${scale}, milliseconds`, rows);
  const over = (other: Run, run: Run = 'two threads'): number =>
    geometricMean(rows.map((row) => row[run] / row[other]));
  return [
    { name: `TPC-H SF${scale}, two threads`, peer: 'one thread', ratio: over('one thread'), target: 1 / 1.6 },
    {
      name: `TPC-H SF${scale}, DuckDB on two threads`,
      peer: 'DuckDB on one',
      ratio: over('DuckDB, one', 'DuckDB, two'),
    },
    { name: `TPC-H SF${scale}`, peer: 'a tenth of the data', ratio: over('a tenth'), target: 12 },
  ];
};
