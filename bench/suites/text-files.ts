import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'smew';
import { checkSameRows } from '../support/compare.js';
import { quote, tpcData, tpchScale } from '../support/data.js';
import { openDuckDB } from '../support/duckdb.js';
import { printTable, time } from '../support/measure.js';
import { totals } from '../support/race.js';
import { type Ratio, type Suite, THREADS } from '../support/suite.js';

async function inFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'smew-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

interface Job {
  readonly sql: string;
  /** A query whose rows show that the statement did its work. */
  readonly outcome: string;
  readonly target?: number;
}

function jobsIn(folder: string): Record<string, Job> {
  const [csv, json, csvCopy, jsonCopy] = ['in.csv', 'in.json', 'out.csv', 'out.json'].map((name) =>
    quote(join(folder, name)),
  );
  const grouping = (file: string): Job => {
    const sql = `SELECT l_returnflag, l_shipmode, sum(l_quantity), count(*) FROM ${file} GROUP BY ALL`;
    return { sql, outcome: sql };
  };
  return {
    'load-csv': { sql: `CREATE OR REPLACE TABLE loaded AS FROM ${csv}`, outcome: 'FROM loaded', target: 1.5 },
    'group-csv': grouping(csv),
    'write-csv': { sql: `COPY part TO ${csvCopy}`, outcome: `FROM ${csvCopy}` },
    'load-json': { sql: `CREATE OR REPLACE TABLE loaded AS FROM ${json}`, outcome: 'FROM loaded' },
    'group-json': grouping(json),
    'write-json': { sql: `COPY part TO ${jsonCopy}`, outcome: `FROM ${jsonCopy}` },
  };
}

/** TPC-H lineitem as CSV, read with no options. JSON, and the writing of both, take a sixth of its rows. */
export const textFiles: Suite = (options) =>
  inFolder(async (folder) => {
    const scale = tpchScale(options.quick);
    const lineitem = quote((await tpcData('tpch', scale)).tables.get('lineitem') as string);
    const smew = connect(':memory:', { threads: THREADS });
    const duckdb = await openDuckDB();
    const makePart = `CREATE TABLE part AS FROM ${lineitem} LIMIT ${1e6 * scale}`;
    smew.run(makePart);
    await duckdb.connection.run(makePart);
    await duckdb.connection.run(`COPY (FROM ${lineitem}) TO ${quote(join(folder, 'in.csv'))}`);
    await duckdb.connection.run(`COPY part TO ${quote(join(folder, 'in.json'))}`);

    const rows = [];
    const ratios: Ratio[] = [];
    for (const [name, { sql, outcome, target }] of Object.entries(jobsIn(folder))) {
      if (options.only && !options.only.has(name)) continue;
      const ours = await time(() => smew.run(sql).rowCount, 1);
      const digest = totals(
        outcome,
        smew.sql(outcome).columns.map((column) => ({ ...column, type: String(column.type) })),
      );
      const answer = smew.run(digest).toTextRows();
      smew.run('DROP TABLE IF EXISTS loaded');
      const theirs = await time(() => duckdb.connection.run(sql), 1);
      checkSameRows(
        name,
        answer,
        await duckdb.textRows(digest),
        answer[0].map(() => true),
      );
      await duckdb.connection.run('DROP TABLE IF EXISTS loaded');
      const ratio = ours.warm / theirs.warm;
      rows.push({
        name,
        Smew: ours.warm,
        DuckDB: theirs.warm,
        ratio,
        'Smew cold': ours.cold,
        'DuckDB cold': theirs.cold,
      });
      ratios.push({ name: `Text files, ${name}`, peer: 'DuckDB', ratio, target });
    }
    smew.close();
    duckdb.close();
    printTable(`TPC-H SF${scale} lineitem as text, milliseconds`, rows);
    return ratios;
  });

const MEGABYTE = 1e6;
const MEMORY_TARGET = 500 * MEGABYTE;
const BLOCK_ROWS = 200_000;
const SHOPS = 1000;

const GROUPING = `
  import { connect } from 'smew';
  const start = performance.now();
  const sql = 'SELECT shop, count(*) AS sales, sum(price * quantity), max(day) FROM read_csv($path) GROUP BY shop';
  const groups = connect({ threads: ${THREADS} }).run(sql, { path: process.argv[1] }).toObjects();
  const rows = groups.reduce((sum, group) => sum + group.sales, 0);
  const peak = 1024 * process.resourceUsage().maxRSS;
  console.log(JSON.stringify({ groups: groups.length, rows, peak, seconds: (performance.now() - start) / 1000 }));
`;

/** The peak resident memory of a process that groups a 5 GB CSV file. */
export const largeCsv: Suite = (options) =>
  inFolder(async (folder) => {
    const path = join(folder, 'sales.csv');
    const line = (_: unknown, i: number): string =>
      `${i},shop ${i % SHOPS},2024-0${1 + (i % 9)}-1${i % 10},${i % 50},${(i % 9973) / 100},"note ${i}, which is in quotes"\n`;
    const block = Buffer.from(Array.from({ length: BLOCK_ROWS }, line).join(''));
    const blocks = Math.ceil(((options.quick ? 200 : 5000) * MEGABYTE) / block.length);
    appendFileSync(path, 'id,shop,day,quantity,price,note\n');
    for (let i = 0; i < blocks; i++) appendFileSync(path, block);
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', GROUPING, path], {
      cwd: import.meta.dirname,
      encoding: 'utf8',
    });
    const { groups, rows, peak, seconds } = JSON.parse(printed) as Record<string, number>;
    if (groups !== SHOPS || rows !== blocks * BLOCK_ROWS) throw new Error(`Got ${rows} rows in ${groups} groups`);
    const size = statSync(path).size / MEGABYTE;
    printTable('Grouping a large CSV file', [
      { 'file, MB': size, rows, seconds, 'peak resident, MB': peak / MEGABYTE },
    ]);
    return [{ name: 'Memory to group a large CSV file', peer: '500 MB', ratio: peak / MEMORY_TARGET, target: 1 }];
  });
