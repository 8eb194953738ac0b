import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { preparePython } from '../../scripts/python.js';
import { type DuckDB, openDuckDB } from './duckdb.js';

const cache = fileURLToPath(new URL('../../.cache', import.meta.url));

/** Tables as Parquet files, and queries by name. */
export interface DataSet {
  readonly folder: string;
  readonly tables: ReadonlyMap<string, string>;
  readonly queries: Readonly<Record<string, string>>;
}

export function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** A data set from `.cache`, made the first time by `generate`, which creates tables in DuckDB and returns the queries. */
export async function dataSet(
  name: string,
  generate: (duckdb: DuckDB) => Promise<Record<string, string>>,
): Promise<DataSet> {
  const folder = join(cache, name);
  if (!existsSync(folder)) {
    console.error(`Generating ${name}`);
    const draft = `${folder}.draft`;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { recursive: true });
    // The largest data set would take 20 GB in memory.
    const scratch = join(draft, 'tables.duckdb');
    const duckdb = await openDuckDB(scratch, { memory_limit: '6GB' });
    writeFileSync(join(draft, 'queries.json'), JSON.stringify(await generate(duckdb)));
    for (const [table] of await duckdb.textRows('SHOW TABLES'))
      await duckdb.connection.run(`COPY ${table} TO ${quote(join(draft, `${table}.parquet`))}`);
    duckdb.close();
    rmSync(scratch);
    renameSync(draft, folder);
  }
  const files = readdirSync(folder).filter((file) => file.endsWith('.parquet'));
  return {
    folder,
    tables: new Map(files.map((file) => [file.slice(0, -'.parquet'.length), join(folder, file)])),
    queries: JSON.parse(readFileSync(join(folder, 'queries.json'), 'utf8')) as Record<string, string>,
  };
}

/** The scale that the suites share, so that one data set serves them all. */
export function tpchScale(quick: boolean): number {
  return quick ? 0.02 : 1;
}

/** TPC-H or TPC-DS, with the generator and the queries of DuckDB's extension, which PyPI has as a package. */
export function tpcData(benchmark: 'tpch' | 'tpcds', scale: number): Promise<DataSet> {
  return dataSet(`${benchmark}-${scale}`, async (duckdb) => {
    const find = `import duckdb_extension_${benchmark} as m, pathlib; print(next(pathlib.Path(m.__path__[0]).rglob('*.duckdb_extension')))`;
    await duckdb.connection.run(
      `LOAD ${quote(execFileSync(preparePython('bench'), ['-c', find], { encoding: 'utf8' }).trim())}`,
    );
    await duckdb.connection.run(`CALL ${benchmark === 'tpch' ? 'dbgen' : 'dsdgen'}(sf = ${scale})`);
    const queries = await duckdb.textRows(
      `SELECT 'q' || query_nr, query FROM ${benchmark}_queries() ORDER BY query_nr`,
    );
    return Object.fromEntries(queries.map(([name, sql]) => [name, sql?.trim().replace(/;$/, '')]));
  });
}

/** The statements, the same for both engines, that make a data set's tables or views. */
export function loadingSql({ tables }: DataSet, kind: 'TABLE' | 'VIEW' = 'TABLE'): string {
  return [...tables].map(([table, file]) => `CREATE ${kind} ${table} AS FROM read_parquet(${quote(file)});`).join('\n');
}
