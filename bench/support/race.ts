import { type Connection, connect } from 'smew';
import { checkSameRows } from './compare.js';
import { type DuckDB, openDuckDB } from './duckdb.js';
import { geometricMean, printTable, timeInTurns } from './measure.js';
import { type BenchOptions, type Ratio, THREADS } from './suite.js';

export interface Race {
  readonly title: string;
  /** Run by both engines first. */
  readonly setUp: string;
  readonly queries: Readonly<Record<string, string>>;
  /** Makes a query whose small answer stands for a large one's. */
  readonly digest?: (sql: string, columns: readonly { name: string; type: string }[]) => string;
  readonly meanTarget?: number;
  readonly worstTarget?: number;
}

/** Times the same queries in Smew and in DuckDB, to a result held in each engine's own form, and compares the answers. */
export async function race(
  { title, setUp, queries, digest, meanTarget, worstTarget }: Race,
  options: BenchOptions,
): Promise<Ratio[]> {
  const smew = connect(':memory:', { threads: THREADS });
  const duckdb = await openDuckDB();
  smew.run(setUp);
  await duckdb.connection.run(setUp);
  const rows = [];
  for (const [query, sql] of Object.entries(queries)) {
    if (options.only && !options.only.has(query)) continue;
    const contenders = { Smew: (): unknown => smew.run(sql), DuckDB: (): unknown => duckdb.connection.run(sql) };
    const cold = await timeInTurns(contenders, 1);
    const warm = await timeInTurns(contenders, options.quick ? 1 : cold.Smew + cold.DuckDB < 600 ? 5 : 3);
    const columns = smew.sql(sql).columns.map(({ name, type }) => ({ name, type: String(type) }));
    await checkAnswer(`${title} ${query}`, digest?.(sql, columns) ?? sql, smew, duckdb);
    rows.push({
      query,
      ...warm,
      ratio: warm.Smew / warm.DuckDB,
      'Smew cold': cold.Smew,
      'DuckDB cold': cold.DuckDB,
      'cold ratio': cold.Smew / cold.DuckDB,
    });
  }
  smew.close();
  duckdb.close();
  printTable(`${title}, milliseconds`, rows);
  const worst = rows.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  return [
    {
      name: `${title}, geometric mean`,
      peer: 'DuckDB',
      ratio: geometricMean(rows.map((row) => row.ratio)),
      target: meanTarget,
    },
    { name: `${title}, first runs`, peer: 'DuckDB', ratio: geometricMean(rows.map((row) => row['cold ratio'])) },
    { name: `${title}, worst (${worst.query})`, peer: 'DuckDB', ratio: worst.ratio, target: worstTarget },
  ];
}

async function checkAnswer(name: string, sql: string, smew: Connection, duckdb: DuckDB): Promise<void> {
  const result = smew.run(sql);
  const floats = result.columns.map(({ type }) => ['DOUBLE', 'FLOAT'].includes(String(type)));
  checkSameRows(name, result.toTextRows(), await duckdb.textRows(sql), floats);
}

/** A digest for any result: its row count, and for each column a total of its numbers or of its texts' lengths. */
export function totals(sql: string, columns: readonly { name: string; type: string }[]): string {
  const parts = columns.map(({ type }, i) =>
    /INT|DECIMAL|DOUBLE|FLOAT/.test(type)
      ? `sum(c${i}) FILTER (isfinite(c${i}::DOUBLE))`
      : `sum(length(c${i}::VARCHAR))`,
  );
  return `SELECT count(*), ${parts.join(', ')} FROM (${sql}) result(${columns.map((_, i) => `c${i}`).join(', ')})`;
}
