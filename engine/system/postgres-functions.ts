import type { FunctionRecord, MacroFunction } from '../functions/record.js';

function macro(name: string, definition: string, sample: string, description: string): MacroFunction {
  return { kind: 'macro', name, definition, description, example: `${name}(${sample})` };
}

/** There are no users or privileges, so everything is allowed. */
function privilege(name: string, ...objects: string[]): MacroFunction {
  const parameters = [...objects.map((object) => `"${object}"`), 'privilege'].join(', ');
  const sample = [...objects.map((object) => `'my_${object}'`), "'usage'"].join(', ');
  return macro(
    name,
    `(${parameters}) AS true, ("user", ${parameters}) AS true`,
    sample,
    'Always true: there are no privileges.',
  );
}

const VISIBLE_OBJECTS = [
  'collation',
  'conversion',
  'function',
  'opclass',
  'operator',
  'opfamily',
  'table',
  'ts_config',
  'ts_dict',
  'ts_parser',
  'ts_template',
  'type',
];

const POSTGRES_TYPE_NAMES = `MAP {'FLOAT': 'float4', 'DOUBLE': 'float8', 'DECIMAL': 'numeric', 'BLOB': 'bytea',
  'TIMESTAMP WITH TIME ZONE': 'timestamptz', 'TIME WITH TIME ZONE': 'timetz', 'SMALLINT': 'int2', 'INTEGER': 'int4',
  'BIGINT': 'int8', 'BOOLEAN': 'bool'}`;

const POSTGRES_TYPE_OIDS = `MAP {'bool': 16, 'binary': 17, 'bigint': 20, 'int16': 21, 'int': 23, 'float': 700,
  'double': 701, 'bpchar': 1043, 'date': 1082, 'time': 1083, 'datetime': 1114, 'timestamptz': 1184,
  'timestamp with time zone': 1184, 'interval': 1186, 'timetz': 1266, 'time with time zone': 1266, 'bit': 1560,
  'dec': 1700, 'guid': 2950}`;

export const postgresFunctions: readonly FunctionRecord[] = [
  {
    ...macro('current_user', "() AS 'duckdb'", '', "Always 'duckdb', as in DuckDB: there are no users."),
    aliases: ['current_role', 'session_user', 'user'],
  },
  macro('current_catalog', '() AS current_database()', '', 'The name of the database that new objects go to.'),
  privilege('has_any_column_privilege', 'table'),
  privilege('has_column_privilege', 'table', 'column'),
  privilege('has_foreign_data_wrapper_privilege', 'fdw'),
  privilege('pg_has_role', 'role'),
  ...['database', 'function', 'language', 'schema', 'sequence', 'server', 'table', 'tablespace'].map((object) =>
    privilege(`has_${object}_privilege`, object),
  ),
  ...VISIBLE_OBJECTS.map((object) =>
    macro(`pg_${object}_is_visible`, '(oid) AS true', '1', 'Always true: no object is hidden.'),
  ),
  ...['inet_client_addr', 'inet_client_port', 'inet_server_addr', 'inet_server_port'].map((name) =>
    macro(name, '() AS NULL', '', 'Always NULL: a connection is within the process.'),
  ),
  ...['obj_description', 'shobj_description'].map((name) =>
    macro(
      name,
      '(object_oid, catalog_name) AS NULL',
      "1, 'pg_class'",
      'Always NULL: the catalog functions have the comments.',
    ),
  ),
  macro(
    'col_description',
    '(table_oid, column_number) AS NULL',
    '1, 1',
    'Always NULL: duckdb_columns() has the comments.',
  ),
  ...['pg_conf_load_time', 'pg_postmaster_start_time'].map((name) =>
    macro(name, '() AS now()', '', 'The current time, since there is no server.'),
  ),
  macro('pg_my_temp_schema', '() AS 0', '', 'Always 0.'),
  macro(
    'pg_is_other_temp_schema',
    '(schema_id) AS false',
    '1',
    'Always false: a session sees only its own temporary schema.',
  ),
  macro(
    'pg_get_expr',
    '(pg_node_tree, relation_oid) AS pg_node_tree',
    "'a + 1', 1",
    'Its first argument, which is SQL text already.',
  ),
  macro(
    'pg_get_viewdef',
    '(oid) AS (SELECT v.sql FROM duckdb_views() v WHERE v.view_oid = oid)',
    '1',
    'The CREATE statement of a view.',
  ),
  macro(
    'pg_get_constraintdef',
    `(constraint_oid, pretty_bool := false) AS (SELECT c.constraint_text FROM duckdb_constraints() c
      WHERE c.table_oid * 1000000 + c.constraint_index = constraint_oid)`,
    '1',
    'The SQL text of a constraint, by its oid in pg_constraint.',
  ),
  macro('pg_size_pretty', '(bytes) AS format_bytes(bytes)', '2048', 'A number of bytes in a unit that suits it.'),
  macro('pg_typeof', '(expression) AS lower(typeof(expression))', '1', "The name of a value's type, in lower case."),
  macro(
    'map_to_pg_oid',
    `(type_name) AS (${POSTGRES_TYPE_OIDS})[type_name]`,
    "'bool'",
    "PostgreSQL's oid for a type name.",
  ),
  macro(
    'format_pg_type',
    `(logical_type, type_name) AS CASE WHEN upper(logical_type) = 'ENUM' THEN lower(type_name)
      ELSE coalesce((${POSTGRES_TYPE_NAMES})[upper(logical_type)], lower(logical_type)) END`,
    "'INTEGER', 'int'",
    "PostgreSQL's name for a type.",
  ),
  macro(
    'format_type',
    `(type_id, typemod) AS (SELECT format_pg_type(t.logical_type, t.type_name) FROM duckdb_types() t WHERE t.type_oid = type_id)
      || CASE WHEN typemod > 0 THEN concat('(', typemod // 1000, ',', typemod % 1000, ')') ELSE '' END`,
    '21, 18003',
    "PostgreSQL's name for the type with an oid, with its precision and scale.",
  ),
];
