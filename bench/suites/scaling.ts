// How Smew's time on TPC-H changes with the threads and with the data.
import { type Connection, connect } from 'smew';
import { loadingSql, tpcData } from '../support/data.js';
import { geometricMean, printTable, timeInTurns } from '../support/measure.js';
import { type Suite, THREADS } from '../support/suite.js';

export const scaling: Suite = async ({ quick, only }) => {
  const scale = quick ? 0.1 : 1;
  const [small, large] = [await tpcData('tpch', scale / 10), await tpcData('tpch', scale)];
  const [smallDb, largeDb] = [small, large].map((data) => {
    const db = connect({ threads: THREADS });
    db.run(loadingSql(data));
    return db;
  });
  const on = (db: Connection, threads: number, sql: string) => (): unknown =>
    db.run(`SET threads = ${threads}; ${sql}`);
  const rows: ({ query: string } & Record<'two threads' | 'one thread' | 'a tenth', number>)[] = [];
  for (const [query, sql] of Object.entries(large.queries)) {
    if (only && !only.has(query)) continue;
    const contenders = {
      'two threads': on(largeDb, 2, sql),
      'one thread': on(largeDb, 1, sql),
      'a tenth': on(smallDb, 2, small.queries[query]),
    };
    await timeInTurns(contenders, quick ? 1 : 3);
    rows.push({ query, ...(await timeInTurns(contenders, quick ? 1 : 5)) });
  }
  printTable(`TPC-H SF${scale}, milliseconds`, rows);
  const over = (other: 'one thread' | 'a tenth'): number =>
    geometricMean(rows.map((row) => row['two threads'] / row[other]));
  return [
    { name: `TPC-H SF${scale}, two threads`, peer: 'one thread', ratio: over('one thread'), target: 1 / 1.6 },
    { name: `TPC-H SF${scale}`, peer: 'a tenth of the data', ratio: over('a tenth'), target: 12 },
  ];
};
