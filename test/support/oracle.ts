import { DuckDBInstance } from '@duckdb/node-api';

export interface Answer {
  names: string[];
  types: string[];
  rows: (string | null)[][];
}

/** A fresh in-memory DuckDB, to compare answers with. */
export async function openOracle() {
  const instance = await DuckDBInstance.create(':memory:');
  const connection = await instance.connect();
  await connection.run("SET TimeZone = 'UTC'");
  return {
    connection,
    async run(sql: string) {
      await connection.run(sql);
    },
    /** A query's columns, and its values as `toTextRows` gives them. */
    async query(sql: string): Promise<Answer> {
      const described = (await connection.runAndReadAll(`DESCRIBE ${sql}\n`)).getRows();
      const text = await connection.runAndReadAll(`SELECT COLUMNS(*)::VARCHAR FROM (${sql}\n)`);
      return {
        names: described.map((row) => String(row[0])),
        types: described.map((row) => String(row[1])),
        rows: text.getRows() as (string | null)[][],
      };
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
