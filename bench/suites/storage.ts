import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect } from 'smew';
import { checkSameRows } from '../support/compare.js';
import { type DataSet, loadingSql, tpcData, tpchScale } from '../support/data.js';
import { openDuckDB } from '../support/duckdb.js';
import { elapsed, median, printTable } from '../support/measure.js';
import { type Ratio, type Suite, THREADS } from '../support/suite.js';

/** Our figure and the peer's, in milliseconds or megabytes. */
interface Figure extends Omit<Ratio, 'ratio'> {
  readonly ours: number;
  readonly theirs: number;
}

const KEY = 'a key for the benchmark';

/** Database files: their size, loading, commits, work by key, and cold queries with and without encryption. */
export const storage: Suite = async ({ quick, only }) => {
  const folder = mkdtempSync(join(tmpdir(), 'smew-storage-'));
  const wants = (part: string): boolean => only?.has(part) ?? true;
  const figures: Figure[] = [];
  try {
    if (wants('commits')) figures.push(...(await smallChanges(folder, quick ? 500 : 10_000)));
    if (wants('file') || wants('cold')) {
      const scale = tpchScale(quick);
      const data = await tpcData('tpch', scale);
      figures.push(...(await loading(folder, data, `TPC-H SF${scale}`)));
      if (wants('cold')) figures.push(...coldRuns(folder, data, `TPC-H SF${scale}`, quick ? 1 : 3));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  printTable(
    'Database files, milliseconds or megabytes',
    figures.map(({ name, peer, ours, theirs }) => ({ name, Smew: ours, peer, "peer's": theirs })),
  );
  return figures.map(({ name, peer, ours, theirs, target }) => ({ name, peer, ratio: ours / theirs, target }));
};

/** Each statement has new text and is a transaction of its own. */
async function smallChanges(folder: string, count: number): Promise<Figure[]> {
  const smew = connect(join(folder, 'commits.smew'), { threads: THREADS });
  const duckdb = await openDuckDB(join(folder, 'commits.duckdb'));
  const keyed = 100 * count;
  const setUp = `CREATE TABLE log(n INTEGER, note VARCHAR); CREATE TABLE keyed(id INTEGER PRIMARY KEY, v INTEGER);
    INSERT INTO keyed SELECT i, i FROM range(${keyed}) r(i)`;
  smew.run(setUp);
  await duckdb.connection.run(setUp);
  const race = async (name: string, times: number, sqlOf: (n: number) => string, target?: number): Promise<Figure> => {
    const statements = Array.from({ length: times }, (_, n) => sqlOf(n));
    const ours = await elapsed(() => statements.forEach((sql) => smew.run(sql)));
    const theirs = await elapsed(async () => {
      for (const sql of statements) await duckdb.connection.run(sql);
    });
    return { name: `${times.toLocaleString('en')} ${name}`, peer: 'DuckDB', ours, theirs, target };
  };
  const figures = [
    await race('one-row commits', count, (n) => `INSERT INTO log VALUES (${n}, 'note ${n}')`, 1),
    await race('look-ups by key', count / 5, (n) => `FROM keyed WHERE id = ${(n * 7919) % keyed}`),
    await race('updates by key', count / 5, (n) => `UPDATE keyed SET v = v + 1 WHERE id = ${(n * 7919) % keyed}`),
  ];
  const totals = 'SELECT count(*), sum(n), max(note), (SELECT sum(v) FROM keyed) FROM log';
  checkSameRows('Small changes', smew.run(totals).toTextRows(), await duckdb.textRows(totals), []);
  smew.close();
  duckdb.close();
  return figures;
}

async function loading(folder: string, data: DataSet, title: string): Promise<Figure[]> {
  const paths = ['tpch.smew', 'tpch.duckdb'].map((name) => join(folder, name));
  const ours = await elapsed(() => load(paths[0], data));
  const theirs = await elapsed(async () => {
    const duckdb = await openDuckDB(paths[1]);
    await duckdb.connection.run(loadingSql(data));
    duckdb.close();
  });
  const [ourSize, theirSize] = paths.map((path) => statSync(path).size / 1e6);
  return [
    { name: `${title}, file size`, peer: 'DuckDB', ours: ourSize, theirs: theirSize, target: 1.3 },
    { name: `${title}, Parquet into a file`, peer: 'DuckDB', ours, theirs },
  ];
}

function load(path: string, data: DataSet, encryptionKey?: string): void {
  const db = connect(path, { threads: THREADS, encryptionKey });
  db.run(loadingSql(data));
  db.close();
}

/** A new process opens the file and runs each query once. The system's cache has the file. */
function coldRuns(folder: string, data: DataSet, title: string, runs: number): Figure[] {
  load(join(folder, 'encrypted.smew'), data, KEY);
  const smew = (
    name: string,
    key?: string,
  ): string => `const { connect } = await import('smew'); const start = performance.now();
    const db = connect(${JSON.stringify(join(folder, name))}, ${JSON.stringify({ threads: THREADS, encryptionKey: key })});
    const counts = queries.map((sql) => db.run(sql).rowCount);`;
  const duckdb = `const { DuckDBInstance } = await import('@duckdb/node-api'); const start = performance.now();
    const db = await (await DuckDBInstance.create(${JSON.stringify(join(folder, 'tpch.duckdb'))}, { threads: '${THREADS}' })).connect();
    const counts = []; for (const sql of queries) counts.push((await db.run(sql)).rowCount);`;
  const scripts = [smew('tpch.smew'), smew('encrypted.smew', KEY), duckdb];
  const rounds = Array.from({ length: runs }, () =>
    scripts.map((script) => runApart(script, Object.values(data.queries))),
  );
  if (new Set(rounds.flat().map(({ counts }) => String(counts))).size > 1)
    throw new Error('The cold runs gave different numbers of rows');
  const [plain, encrypted, theirs] = scripts.map((_, i) => median(rounds.map((round) => round[i].time)));
  return [
    { name: `${title}, cold from a file`, peer: 'DuckDB', ours: plain, theirs },
    { name: `${title}, cold and encrypted`, peer: 'Smew, not encrypted', ours: encrypted, theirs: plain, target: 1.15 },
  ];
}

function runApart(script: string, queries: readonly string[]): { time: number; counts: number[] } {
  const input = `const queries = ${JSON.stringify(queries)}; ${script} console.log(JSON.stringify({ time: performance.now() - start, counts }));`;
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module'], { cwd, input, encoding: 'utf8' })) as {
    time: number;
    counts: number[];
  };
}
