import type { Resolver } from '../catalog/resolver.js';
import type * as ast from '../sql/ast/index.js';
import { parseQuery } from '../sql/parse.js';
import { quoteString } from '../sql/print.js';

const RELATIONS = `(
  SELECT database_name, schema_name, table_name AS name, table_oid, temporary FROM duckdb_tables()
  UNION ALL SELECT database_name, schema_name, view_name, view_oid, temporary FROM duckdb_views())`;

const QUERIES: Readonly<Record<ast.Show['subject'], string>> = {
  tables: `SELECT name FROM ${RELATIONS} WHERE in_search_path(database_name, schema_name) ORDER BY name ASC`,
  allTables: `SELECT r.database_name AS database, r.schema_name AS schema, r.name,
    list(column_name ORDER BY column_index ASC) AS column_names, list(data_type ORDER BY column_index ASC) AS column_types,
    r.temporary FROM ${RELATIONS} r JOIN duckdb_columns() USING (database_name, table_oid) GROUP BY ALL ORDER BY ALL ASC`,
  databases: 'SELECT database_name FROM duckdb_databases() WHERE NOT internal ORDER BY database_name ASC',
  schemas: `SELECT database_name, schema_name, (database_name, schema_name) = (current_database(), current_schema()) AS "current"
    FROM duckdb_schemas() WHERE database_name NOT IN ('system', 'temp') ORDER BY ALL ASC`,
  variables: 'FROM duckdb_variables() ORDER BY name ASC',
};

/** The query behind SHOW TABLES and its kin. */
export function showQuery({ subject, from }: ast.Show, resolver: Resolver): ast.Query {
  if (!from) return parseQuery(QUERIES[subject]);
  const { database, schema } = resolver.schema(from);
  const wholeDatabase = from.length === 1 && resolver.databases.find(from[0]) === database;
  const inSchema = wholeDatabase ? '' : `AND schema_name = ${quoteString(schema)}`;
  return parseQuery(
    `SELECT name FROM ${RELATIONS} WHERE database_name = ${quoteString(database.name)} ${inSchema} ORDER BY name ASC`,
  );
}
