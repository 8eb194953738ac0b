import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { THREADS } from './suite.js';

export interface DuckDB {
  readonly connection: DuckDBConnection;
  /** A query's values as `toTextRows` gives them. */
  textRows(sql: string): Promise<(string | null)[][]>;
  close(): void;
}

export async function openDuckDB(path = ':memory:', settings: Record<string, string> = {}): Promise<DuckDB> {
  const instance = await DuckDBInstance.create(path, { threads: String(THREADS), ...settings });
  const connection = await instance.connect();
  return {
    connection,
    async textRows(sql) {
      const reader = await connection.runAndReadAll(`SELECT COLUMNS(*)::VARCHAR FROM (${sql}\n)`);
      return reader.getRows() as (string | null)[][];
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
