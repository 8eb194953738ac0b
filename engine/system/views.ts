import type { ViewEntry } from '../binder/context.js';
import { MAIN_SCHEMA } from '../catalog/entry.js';
import { SYSTEM_DATABASE } from '../catalog/resolver.js';
import type { QualifiedName } from '../sql/ast/index.js';
import { parseQuery } from '../sql/parse.js';
import { INFORMATION_SCHEMA } from './information-schema.js';
import { PG_CATALOG } from './pg-catalog.js';

/** The schemas that every database seems to have, which hold only built-in views. */
export const SYSTEM_SCHEMAS: readonly string[] = ['information_schema', 'pg_catalog'];

const SQLITE_MASTER = `
  SELECT 'table' AS type, table_name AS name, table_name AS tbl_name, 0 AS rootpage, sql FROM duckdb_tables()
  UNION ALL SELECT 'view', view_name, view_name, 0, sql FROM duckdb_views()
  UNION ALL SELECT 'index', index_name, table_name, 0, sql FROM duckdb_indexes()`;

const MAIN: Readonly<Record<string, string>> = {
  sqlite_master: SQLITE_MASTER,
  sqlite_schema: SQLITE_MASTER,
  sqlite_temp_master: SQLITE_MASTER,
  sqlite_temp_schema: SQLITE_MASTER,
  duckdb_columns: 'FROM duckdb_columns()',
  duckdb_constraints: 'FROM duckdb_constraints()',
  duckdb_databases: 'FROM duckdb_databases() WHERE NOT internal',
  duckdb_indexes: 'FROM duckdb_indexes()',
  duckdb_schemas: 'FROM duckdb_schemas() WHERE NOT internal',
  duckdb_tables: 'FROM duckdb_tables()',
  duckdb_types: 'FROM duckdb_types()',
  duckdb_views: 'FROM duckdb_views()',
  pragma_database_list: `SELECT database_oid AS seq, database_name AS name, path AS file
    FROM duckdb_databases() WHERE NOT internal ORDER BY seq`,
};

const SCHEMAS = new Map([
  [MAIN_SCHEMA, MAIN],
  ['pg_catalog', PG_CATALOG],
  ['information_schema', INFORMATION_SCHEMA],
]);

const parsed = new Map<string, ViewEntry>();

export function systemViewNames(schema = MAIN_SCHEMA): string[] {
  return Object.keys(SCHEMAS.get(schema.toLowerCase()) ?? {});
}

/** A built-in view. Those of `main` and `pg_catalog` need no schema before their name. */
export function findSystemView(qualified: QualifiedName): ViewEntry | undefined {
  const [name, written] = qualified.map((part) => part.toLowerCase()).reverse();
  const isPlain = written === undefined || (qualified.length === 2 && written === SYSTEM_DATABASE);
  for (const schema of isPlain ? [MAIN_SCHEMA, 'pg_catalog'] : [written]) {
    const views = SCHEMAS.get(schema);
    if (!views || !Object.hasOwn(views, name)) continue;
    const key = `${schema}.${name}`;
    const view = parsed.get(key) ?? { kind: 'view', catalog: SYSTEM_DATABASE, schema, query: parseQuery(views[name]) };
    parsed.set(key, view);
    return view;
  }
  return undefined;
}
