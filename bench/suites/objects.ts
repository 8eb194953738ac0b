// Arrays of objects in, arrays of objects out.
import { connect } from 'smew';
import { alasql, arquero, duckdbNode, duckdbWasm, polars } from '../objects/peers.js';
import { checksum, type Contender, groupByHand, makeData, QUERIES, type Work } from '../objects/work.js';
import { geometricMean, printTable, time, timeInTurns } from '../support/measure.js';
import { type Suite, THREADS } from '../support/suite.js';

export const objects: Suite = async ({ quick, only }) => {
  const data = makeData(quick ? 50_000 : 1_000_000);
  const db = connect(':memory:', { threads: THREADS });
  const smew: Contender = (work) => db.sql(QUERIES[work], { ...data }).toObjects();
  const expected = new Map<Work, number>();
  const measure = async (name: string, contender: Contender, work: Work, runs: number): Promise<number> => {
    const { warm, result } = await time(() => contender(work, data), quick ? 1 : runs);
    const sum = checksum(result, work === 'sort');
    if (!expected.has(work)) expected.set(work, sum);
    if (!(Math.abs(sum / (expected.get(work) as number) - 1) < 1e-9))
      throw new Error(`${name} and Smew disagree on "${work}"`);
    return warm;
  };

  const works = (Object.keys(QUERIES) as Work[]).filter((work) => !only || only.has(work));
  const ours = new Map<Work, number>();
  for (const work of works) ours.set(work, await measure('Smew', smew, work, 7));
  const [byHand, byAlasql] = [(): object[] => groupByHand(data), alasql()];
  await measure('Smew', smew, 'group', 1);
  await measure('The loop', byHand, 'group', 1);
  await measure('AlaSQL', byAlasql, 'group', 1);
  const group = await timeInTurns(
    { Smew: () => smew('group', data), 'a loop': byHand, AlaSQL: () => byAlasql('group', data) },
    quick ? 3 : 21,
  );
  printTable('Filter and group over JS objects, milliseconds', [group]);

  const peers = {
    DuckDB: await duckdbNode(),
    'DuckDB-Wasm': await duckdbWasm(),
    Polars: polars(),
    Arquero: await arquero(),
  };
  const rows = [];
  for (const work of works) {
    const times: Record<string, number> = {};
    for (const [name, contender] of Object.entries(peers)) times[name] = await measure(name, contender, work, 1);
    rows.push({
      work,
      Smew: ours.get(work),
      ...times,
      ratio: (ours.get(work) as number) / Math.min(...Object.values(times)),
    });
  }
  printTable(`${data.sales.length} JS objects in, objects out, milliseconds`, rows);
  return [
    {
      name: 'JS objects, filter and group',
      peer: 'a hand-written loop',
      ratio: group.Smew / group['a loop'],
      target: 1.5,
    },
    { name: 'JS objects, filter and group', peer: 'AlaSQL', ratio: group.Smew / group.AlaSQL, target: 1 },
    {
      name: 'JS objects in and out, geometric mean',
      peer: 'the best of four',
      ratio: geometricMean(rows.map((row) => row.ratio)),
      target: 0.2,
    },
  ];
};
