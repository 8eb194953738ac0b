import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { THREADS } from './suite.js';

export type Engine = 'Smew' | 'DuckDB';

/** Statements for a process of their own. */
export interface Errand {
  readonly path?: string;
  /** Not timed. */
  readonly setUp?: string;
  readonly queries: readonly string[];
}

export interface Outcome {
  /** In milliseconds, for each query. */
  readonly times: number[];
  /** Each query's values as text, and which of its columns are floats. */
  readonly answers: { rows: (string | null)[][]; floats: boolean[] }[];
  /** The most resident memory that the process had, in bytes. */
  readonly peak: number;
}

/** Each defines `run`, which gives a function that reads the answer. */
const OPENINGS: Readonly<Record<Engine, string>> = {
  Smew: `const db = (await import('smew')).connect(path, { threads: ${THREADS} });
    const run = (sql) => {
      const result = db.run(sql);
      return () => ({ rows: result.toTextRows(), floats: result.columns.map(({ type }) => /^(DOUBLE|FLOAT)$/.test(type)) });
    };
    const close = () => db.close();`,
  DuckDB: `const instance = await (await import('@duckdb/node-api')).DuckDBInstance.create(path, { threads: '${THREADS}' });
    const db = await instance.connect();
    const run = async (sql) => {
      const result = await db.run(sql);
      return async () => ({ rows: (await result.getRows()).map((row) => row.map((value) => value?.toString() ?? null)), floats: [] });
    };
    const close = () => { db.closeSync(); instance.closeSync(); };`,
};

/** Runs statements in a new process, so that its memory is theirs alone. */
export function runErrand(engine: Engine, { path = ':memory:', setUp, queries }: Errand): Outcome {
  const script = `const { path, setUp, queries } = ${JSON.stringify({ path, setUp, queries })};
    ${OPENINGS[engine]}
    if (setUp) await run(setUp);
    const [times, answers] = [[], []];
    for (const sql of queries) {
      const start = performance.now();
      const read = await run(sql);
      times.push(performance.now() - start);
      answers.push(await read());
    }
    close();
    console.log(JSON.stringify({ times, answers, peak: 1024 * process.resourceUsage().maxRSS }));`;
  return JSON.parse(runScript(script)) as Outcome;
}

/** Runs an ES module in a new process, in the project's folder, and gives what it prints. */
export function runScript(input: string): string {
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  return execFileSync(process.execPath, ['--input-type=module'], { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 30 });
}
