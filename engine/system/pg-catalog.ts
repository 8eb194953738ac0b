import { fill } from './filler.js';

function classRows(kind: string, facts: Readonly<Record<string, string>>): string {
  const { rows = '0', indexes = '0', columns = '0', checks = '0', key = 'false', temporary = 'temporary' } = facts;
  return `SELECT ${kind}_oid AS oid, ${kind}_name AS relname, schema_oid AS relnamespace,
    ${fill('0', 'reltype reloftype relowner relam relfilenode reltablespace relpages')}, ${rows}::FLOAT AS reltuples,
    ${fill('0', 'relallvisible reltoastrelid reltoastidxid')}, ${indexes} > 0 AS relhasindex, false AS relisshared,
    if(${temporary}, 't', 'p') AS relpersistence, '${facts.letter}' AS relkind, ${columns}::BIGINT AS relnatts,
    ${checks}::BIGINT AS relchecks, false AS relhasoids, ${key} AS relhaspkey,
    ${fill('false', 'relhasrules relhastriggers relhassubclass relrowsecurity')}, true AS relispopulated,
    NULL AS relreplident, false AS relispartition, ${fill('0', 'relrewrite relfrozenxid')},
    ${fill('NULL', 'relminmxid relacl reloptions relpartbound')} FROM duckdb_${kind === 'index' ? 'indexe' : kind}s()`;
}

function descriptions(oid: string, source: string, part = '0'): string {
  return `SELECT ${oid} AS objoid, database_oid::VARCHAR AS classoid, ${part} AS objsubid, comment AS description
    FROM duckdb_${source}() WHERE NOT coalesce(database_name = 'system', false)`;
}

/** The views of PostgreSQL's catalog that its clients read, as queries by view name. */
export const PG_CATALOG: Readonly<Record<string, string>> = {
  pg_am: "SELECT 0 AS oid, 'art' AS amname, NULL AS amhandler, 'i' AS amtype",
  pg_attrdef: `SELECT column_index AS oid, table_oid AS adrelid, column_index AS adnum, column_default AS adbin
    FROM duckdb_columns() WHERE column_default IS NOT NULL`,
  pg_attribute: `SELECT table_oid AS attrelid, column_name AS attname, data_type_id AS atttypid, 0 AS attstattarget,
    NULL AS attlen, column_index AS attnum, 0 AS attndims, -1 AS attcacheoff,
    if(data_type LIKE 'DECIMAL%', numeric_precision * 1000 + numeric_scale, -1) AS atttypmod, false AS attbyval,
    ${fill('NULL', 'attstorage attalign')}, NOT is_nullable AS attnotnull, column_default IS NOT NULL AS atthasdef,
    false AS atthasmissing, ${fill("''", 'attidentity attgenerated')}, false AS attisdropped, true AS attislocal,
    ${fill('0', 'attinhcount attcollation')}, ${fill('NULL', 'attcompression attacl attoptions attfdwoptions attmissingval')}
    FROM duckdb_columns()`,
  pg_class: [
    classRows('table', {
      letter: 'r',
      rows: 'estimated_size',
      indexes: 'index_count',
      columns: 'column_count',
      checks: 'check_constraint_count',
      key: 'has_primary_key',
    }),
    classRows('view', { letter: 'v', columns: 'column_count' }),
    classRows('sequence', { letter: 'S' }),
    classRows('index', { letter: 'i', temporary: "database_name = 'temp'" }),
  ].join(' UNION ALL '),
  pg_collation: `SELECT NULL::BIGINT AS oid, collname FROM pragma_collations() WHERE false`,
  pg_constraint: `SELECT table_oid * 1000000 + constraint_index AS oid, constraint_text AS conname,
    schema_oid AS connamespace, if(constraint_type = 'NOT NULL', 'x', lower(constraint_type[1])) AS contype,
    ${fill('false', 'condeferrable condeferred')}, true AS convalidated, table_oid AS conrelid,
    ${fill('0', 'contypid conindid conparentid confrelid')}, ${fill('NULL', 'confupdtype confdeltype confmatchtype')},
    true AS conislocal, 0 AS coninhcount, false AS connoinherit, constraint_column_indexes AS conkey,
    ${fill('NULL', 'confkey conpfeqop conppeqop conffeqop conexclop')}, expression AS conbin FROM duckdb_constraints()`,
  pg_database: `SELECT database_oid AS oid, database_name AS datname, true AS datallowconn, false AS datistemplate
    FROM duckdb_databases()`,
  pg_depend: 'FROM duckdb_dependencies()',
  pg_description: [
    descriptions('table_oid', 'tables'),
    descriptions('table_oid', 'columns', 'column_index'),
    descriptions('view_oid', 'views'),
    descriptions('index_oid', 'indexes'),
    descriptions('sequence_oid', 'sequences'),
    descriptions('type_oid', 'types'),
    descriptions('function_oid', 'functions'),
  ].join(' UNION ALL '),
  pg_enum: `SELECT NULL AS oid, type_oid AS enumtypid, unnest(generate_series(1, len(labels)))::INTEGER AS enumsortorder,
    unnest(labels) AS enumlabel FROM duckdb_types() WHERE labels IS NOT NULL`,
  pg_index: `SELECT index_oid AS indexrelid, table_oid AS indrelid, ${fill('0', 'indnatts indnkeyatts')},
    is_unique AS indisunique, is_primary AS indisprimary, false AS indisexclusion, true AS indimmediate,
    false AS indisclustered, true AS indisvalid, false AS indcheckxmin, ${fill('true', 'indisready indislive')},
    false AS indisreplident, NULL::INTEGER[] AS indkey, ${fill('NULL::BIGINT[]', 'indcollation indclass')},
    NULL::INTEGER[] AS indoption, expressions AS indexprs, NULL AS indpred FROM duckdb_indexes()`,
  pg_indexes: `SELECT schema_name AS schemaname, table_name AS tablename, index_name AS indexname, NULL AS "tablespace",
    sql AS indexdef FROM duckdb_indexes()`,
  pg_namespace: `SELECT oid, schema_name AS nspname, 0 AS nspowner, NULL AS nspacl FROM duckdb_schemas()
    WHERE database_name = current_database()`,
  pg_prepared_statements: `SELECT name, statement, NULL AS prepare_time, parameter_types, result_types,
    ${fill('NULL', 'from_sql generic_plans custom_plans')} FROM duckdb_prepared_statements()`,
  pg_proc: `SELECT f.function_oid AS oid, function_name AS proname, s.oid AS pronamespace, ${fill('NULL', 'proowner prolang')},
    ${fill('0', 'procost prorows')}, varargs AS provariadic, 0 AS prosupport,
    if(function_type = 'aggregate', 'a', 'f') AS prokind, ${fill('false', 'prosecdef proleakproof proisstrict')},
    function_type = 'table' AS proretset, if(has_side_effects, 'v', 'i') AS provolatile, 'u' AS proparallel,
    len(parameters) AS pronargs, 0 AS pronargdefaults, return_type AS prorettype, parameter_types AS proargtypes,
    ${fill('NULL', 'proallargtypes proargmodes')}, parameters AS proargnames,
    ${fill('NULL', 'proargdefaults protrftypes prosrc probin')}, macro_definition AS prosqlbody,
    ${fill('NULL', 'proconfig proacl')}, function_type = 'aggregate' AS proisagg
    FROM duckdb_functions() f LEFT JOIN duckdb_schemas() s USING (database_name, schema_name)`,
  pg_sequence: `SELECT sequence_oid AS seqrelid, 0 AS seqtypid, start_value AS seqstart, increment_by AS seqincrement,
    max_value AS seqmax, min_value AS seqmin, 0 AS seqcache, cycle AS seqcycle FROM duckdb_sequences()`,
  pg_sequences: `SELECT schema_name AS schemaname, sequence_name AS sequencename, 'duckdb' AS sequenceowner,
    0 AS data_type, start_value, min_value, max_value, increment_by, cycle, 0 AS cache_size, last_value
    FROM duckdb_sequences()`,
  pg_settings: `SELECT name, value AS setting, description AS short_desc,
    CASE input_type WHEN 'VARCHAR' THEN 'string' WHEN 'BOOLEAN' THEN 'bool' WHEN 'DOUBLE' THEN 'real' ELSE 'integer' END AS vartype
    FROM duckdb_settings()`,
  pg_tables: `SELECT schema_name AS schemaname, table_name AS tablename, 'duckdb' AS tableowner, NULL AS "tablespace",
    index_count > 0 AS hasindexes, ${fill('false', 'hasrules hastriggers')} FROM duckdb_tables()`,
  pg_tablespace: `SELECT 0 AS oid, 'pg_default' AS spcname, 0 AS spcowner, ${fill('NULL', 'spcacl spcoptions')}`,
  pg_type: `SELECT coalesce(map_to_pg_oid(type_name), type_oid) AS oid, format_pg_type(logical_type, type_name) AS typname,
    schema_oid AS typnamespace, 0 AS typowner, type_size AS typlen, false AS typbyval,
    if(logical_type = 'ENUM', 'e', 'b') AS typtype,
    CASE WHEN type_category IS NULL OR type_category = 'VARIANT' THEN 'X' ELSE type_category[1] END AS typcategory,
    false AS typispreferred, true AS typisdefined,
    ${fill('NULL', 'typdelim typrelid typsubscript typelem typarray typinput typoutput typreceive typsend typmodin typmodout typanalyze')},
    'd' AS typalign, 'p' AS typstorage,
    ${fill('NULL', 'typnotnull typbasetype typtypmod typndims typcollation typdefaultbin typdefault typacl')}
    FROM duckdb_types() WHERE type_oid IS NOT NULL`,
  pg_views: `SELECT schema_name AS schemaname, view_name AS viewname, 'duckdb' AS viewowner, sql AS definition
    FROM duckdb_views()`,
};
