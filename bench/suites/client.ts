import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { preparePython } from '../../scripts/python.js';
import { printTable, time } from '../support/measure.js';
import type { Ratio, Suite } from '../support/suite.js';

const CLIENT = fileURLToPath(new URL('../../dist/smew.js', import.meta.url));
/** The package's own command starts Python first, which is no part of DuckDB's time. */
const FIND_DUCKDB =
  "import duckdb_cli, os, shutil; print(shutil.which('duckdb', path=os.path.dirname(duckdb_cli.__file__)))";

/** Whole processes, from their start to the end of their output. */
export const client: Suite = async ({ quick }) => {
  const duckdb = execFileSync(preparePython('bench'), ['-c', FIND_DUCKDB], { encoding: 'utf8' }).trim();
  const rows = `SELECT i, 'name ' || i AS s, DATE '2020-01-01' + (i % 999)::INT AS d FROM range(${quick ? 1e5 : 1e6}) t(i)`;
  const works = {
    'Start the client and answer': { args: ['-csv', '-c', 'SELECT 42 AS x'], runs: quick ? 3 : 9 },
    'Write rows as CSV': { args: ['-csv', '-c', rows], runs: 3 },
    'Write rows as JSON': { args: ['-json', '-c', rows], runs: 3 },
  };
  const run = (program: string, args: readonly string[]): Buffer =>
    execFileSync(program, args, { maxBuffer: Infinity });
  const table = [
    {
      work: 'Start Node alone',
      Smew: (await time(() => run(process.execPath, ['-e', '0']), 9)).warm,
      DuckDB: undefined as number | undefined,
    },
  ];
  const ratios: Ratio[] = [];
  for (const [work, { args, runs }] of Object.entries(works)) {
    const ours = await time(() => run(process.execPath, [CLIENT, '-no-init', ...args]), runs);
    const theirs = await time(() => run(duckdb, ['-no-init', ...args]), runs);
    if (!ours.result.equals(theirs.result)) throw new Error(`The clients' output differs: ${work}`);
    table.push({ work, Smew: ours.warm, DuckDB: theirs.warm });
    ratios.push({ name: work, peer: "DuckDB's client", ratio: ours.warm / theirs.warm });
  }
  printTable('The terminal client, milliseconds', table);
  return ratios;
};
