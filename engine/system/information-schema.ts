import { fill } from './filler.js';

const NO_TEXT = 'NULL::VARCHAR';
const TABLE = 'database_name AS table_catalog, schema_name AS table_schema';
const CONSTRAINT = 'database_name AS constraint_catalog, schema_name AS constraint_schema, constraint_name';

function tableRows(name: string, type: string, insertable: string, commitAction: string): string {
  return `SELECT ${TABLE}, ${name} AS table_name, ${type} AS table_type,
    ${fill(NO_TEXT, 'self_referencing_column_name reference_generation')},
    ${fill(NO_TEXT, 'user_defined_type_catalog user_defined_type_schema user_defined_type_name')},
    '${insertable}' AS is_insertable_into, 'NO' AS is_typed, ${commitAction} AS commit_action, comment AS TABLE_COMMENT`;
}

/** The SQL standard's catalog, as queries by view name. */
export const INFORMATION_SCHEMA: Readonly<Record<string, string>> = {
  schemata: `SELECT database_name AS catalog_name, schema_name, 'duckdb' AS schema_owner,
    ${fill(NO_TEXT, 'default_character_set_catalog default_character_set_schema default_character_set_name')},
    sql AS sql_path FROM duckdb_schemas()`,
  tables: `${tableRows('table_name', "if(temporary, 'LOCAL TEMPORARY', 'BASE TABLE')", 'YES', "if(temporary, 'PRESERVE', NULL)")}
    FROM duckdb_tables() UNION ALL ${tableRows('view_name', "'VIEW'", 'NO', 'NULL')} FROM duckdb_views()`,
  views: `SELECT ${TABLE}, view_name AS table_name, sql AS view_definition, 'NONE' AS check_option,
    ${fill("'NO'", 'is_updatable is_insertable_into is_trigger_updatable is_trigger_deletable is_trigger_insertable_into')}
    FROM duckdb_views()`,
  columns: `SELECT ${TABLE}, table_name, column_name, column_index AS ordinal_position, column_default,
    if(is_nullable, 'YES', 'NO') AS is_nullable, data_type, character_maximum_length,
    NULL::INTEGER AS character_octet_length, numeric_precision, numeric_precision_radix, numeric_scale,
    NULL::INTEGER AS datetime_precision, ${NO_TEXT} AS interval_type, NULL::INTEGER AS interval_precision,
    ${['character_set', 'collation', 'domain', 'udt', 'scope'].map((each) => fill(NO_TEXT, `${each}_catalog ${each}_schema ${each}_name`)).join(', ')},
    NULL::BIGINT AS maximum_cardinality, ${NO_TEXT} AS dtd_identifier,
    ${fill('NULL::BOOLEAN', 'is_self_referencing is_identity')},
    ${fill(NO_TEXT, 'identity_generation identity_start identity_increment identity_maximum identity_minimum')},
    NULL::BOOLEAN AS identity_cycle, ${fill(NO_TEXT, 'is_generated generation_expression')},
    NULL::BOOLEAN AS is_updatable, comment AS COLUMN_COMMENT FROM duckdb_columns()`,
  character_sets: `SELECT ${fill(NO_TEXT, 'character_set_catalog character_set_schema')}, 'UTF8' AS character_set_name,
    'UCS' AS character_repertoire, 'UTF8' AS form_of_use, current_database() AS default_collate_catalog,
    'pg_catalog' AS default_collate_schema, 'ucs_basic' AS default_collate_name`,
  table_constraints: `SELECT ${CONSTRAINT}, ${TABLE}, table_name,
    if(constraint_type = 'NOT NULL', 'CHECK', constraint_type) AS constraint_type,
    ${fill("'NO'", 'is_deferrable initially_deferred')}, ${fill("'YES'", 'enforced nulls_distinct')} FROM duckdb_constraints()`,
  check_constraints: `SELECT ${CONSTRAINT}, constraint_text AS check_clause
    FROM duckdb_constraints() WHERE constraint_type = 'CHECK'`,
  key_column_usage: `SELECT ${CONSTRAINT}, ${TABLE}, table_name, unnest(constraint_column_names) AS column_name,
    unnest(generate_series(1, len(constraint_column_names))) AS ordinal_position,
    if(constraint_type = 'FOREIGN KEY', ordinal_position, NULL) AS position_in_unique_constraint
    FROM duckdb_constraints() WHERE constraint_type IN ('PRIMARY KEY', 'UNIQUE', 'FOREIGN KEY')`,
  constraint_column_usage: `SELECT ${TABLE}, table_name, unnest(constraint_column_names) AS column_name, ${CONSTRAINT},
    constraint_type, constraint_text FROM duckdb_constraints() WHERE constraint_type <> 'NOT NULL'`,
  constraint_table_usage: `SELECT ${TABLE}, table_name, ${CONSTRAINT}, constraint_type
    FROM duckdb_constraints() WHERE constraint_type <> 'NOT NULL'`,
  referential_constraints: `SELECT f.database_name AS constraint_catalog, f.schema_name AS constraint_schema,
    f.constraint_name, k.database_name AS unique_constraint_catalog, k.schema_name AS unique_constraint_schema,
    k.constraint_name AS unique_constraint_name, 'NONE' AS match_option, ${fill("'NO ACTION'", 'update_rule delete_rule')}
    FROM duckdb_constraints() f JOIN duckdb_constraints() k ON k.schema_oid = f.schema_oid
      AND k.table_name = f.referenced_table AND k.constraint_column_names = f.referenced_column_names
    WHERE k.constraint_type IN ('PRIMARY KEY', 'UNIQUE')`,
};
