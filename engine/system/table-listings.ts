import { type ColumnEntry, findColumn, type TableEntry, type ViewEntry } from '../catalog/entry.js';
import { type Located, splitName } from '../catalog/resolver.js';
import type { FunctionRecord } from '../functions/record.js';
import type * as ast from '../sql/ast/index.js';
import { printExpression } from '../sql/print.js';
import { visit } from '../sql/walk.js';
import { VARCHAR } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import type { SystemSession } from './context.js';
import { constraintSql, definitionSql, indexKeySql } from './definition-sql.js';
import { entriesOf, listing, type ListingRow, PLACE_COLUMNS, placeOf } from './listing.js';
import { numericFacts, TYPE_FACTS } from './type-facts.js';
import { findSystemView } from './views.js';

type Relation = Located<TableEntry> | Located<ViewEntry>;

interface ColumnFacts extends ColumnEntry {
  readonly notNull: boolean;
  readonly key: 'PRI' | 'UNI' | undefined;
  readonly defaultText: string | undefined;
}

export function describeColumn(column: ColumnEntry, constraints: readonly ast.Constraint[]): ColumnFacts {
  const { name, generated, type } = column;
  const has = (kind: ast.Constraint['kind']): boolean =>
    constraints.some(
      (each) =>
        each.kind === kind &&
        ('columns' in each ? each.columns.includes(name) : 'column' in each && each.column === name),
    );
  const defaultText = generated
    ? `CAST(${printExpression(generated)} AS ${typeToString(type)})`
    : column.default && printExpression(column.default);
  return {
    ...column,
    notNull: has('notNull'),
    key: has('primaryKey') ? 'PRI' : has('unique') ? 'UNI' : undefined,
    defaultText,
  };
}

function columnsOf(session: SystemSession, { database, entry }: Relation): ColumnFacts[] {
  if (entry.kind === 'table') return entry.columns.map((column) => describeColumn(column, entry.constraints));
  return session.viewColumns({ database, entry }).map((column) => describeColumn(column, []));
}

function columnsNamed(session: SystemSession, text: string | null): ColumnFacts[] {
  const name = splitName(text ?? '');
  const found = session.resolver.find('table', name);
  if (found) return columnsOf(session, found as Relation);
  const view = findSystemView(name);
  if (!view) throw session.resolver.missing('table', name);
  const database = session.resolver.database('temp');
  const entry = {
    kind: 'view',
    id: 0,
    schema: 'main',
    name: '',
    dependencies: [],
    query: view.query,
    columns: [],
  } as const;
  return columnsOf(session, { database, entry });
}

const CONSTRAINT_KINDS = {
  notNull: ['NOT NULL', 'not_null'],
  check: ['CHECK', 'check'],
  primaryKey: ['PRIMARY KEY', 'pkey'],
  unique: ['UNIQUE', 'key'],
  foreignKey: ['FOREIGN KEY', 'fkey'],
} as const;

function constrainedColumns(constraint: ast.Constraint, table: TableEntry): readonly string[] {
  if (constraint.kind !== 'check') return constraint.kind === 'notNull' ? [constraint.column] : constraint.columns;
  const names: string[] = [];
  visit(constraint.condition, {
    expression(each) {
      const column = each.kind === 'column' ? table.columns[findColumn(table.columns, each.path[0])] : undefined;
      if (column) names.push(column.name);
    },
  });
  return names;
}

function constraintRow(constraint: ast.Constraint, table: TableEntry): ListingRow {
  const names = constrainedColumns(constraint, table);
  const [type, suffix] = CONSTRAINT_KINDS[constraint.kind];
  const foreign = constraint.kind === 'foreignKey' ? constraint : undefined;
  const referenced = foreign?.referencedColumns ?? [];
  return {
    constraint_type: type,
    constraint_text: constraintSql(constraint, table),
    expression: constraint.kind === 'check' ? printExpression(constraint.condition) : null,
    constraint_column_indexes: names.map((name) => findColumn(table.columns, name)),
    constraint_column_names: names,
    constraint_name: [table.name, ...[...names, ...referenced].map((name) => name.toLowerCase()), suffix].join('_'),
    referenced_table: foreign?.referencedTable[0],
    referenced_column_names: referenced,
  };
}

const TABLE_COLUMNS = `${PLACE_COLUMNS}, table_name, table_oid BIGINT`;

function tablePlace(session: SystemSession, relation: Relation): ListingRow {
  return { ...placeOf(session, relation), table_name: relation.entry.name, table_oid: relation.entry.id };
}

export const tableListings: readonly FunctionRecord[] = [
  listing({
    name: 'duckdb_tables',
    description: 'Lists the tables of all attached databases.',
    columns: `${TABLE_COLUMNS}, comment, tags TEXT_MAP, internal BOOLEAN, temporary BOOLEAN, has_primary_key BOOLEAN,
      estimated_size BIGINT, column_count BIGINT, index_count BIGINT, check_constraint_count BIGINT, sql`,
    rows: (session) =>
      entriesOf(session, 'table').map((table) => {
        const { database, entry } = table;
        const snapshot = session.resolver.transaction.read(database);
        const count = (...kinds: string[]): number =>
          entry.constraints.filter(({ kind }) => kinds.includes(kind)).length;
        const indexes = snapshot.catalog.dependentsOf(entry.id).filter(({ kind }) => kind === 'index');
        return {
          ...tablePlace(session, table),
          has_primary_key: count('primaryKey') > 0,
          estimated_size: snapshot.data(entry.id).liveCount,
          column_count: entry.columns.length,
          index_count: indexes.length + count('primaryKey', 'unique', 'foreignKey'),
          check_constraint_count: count('check'),
          sql: definitionSql(entry, snapshot.catalog, database.temporary),
        };
      }),
  }),
  listing({
    name: 'duckdb_views',
    description: 'Lists the views of all attached databases.',
    columns: `${PLACE_COLUMNS}, view_name, view_oid BIGINT, comment, tags TEXT_MAP, internal BOOLEAN, temporary BOOLEAN,
      column_count BIGINT, sql, is_bound BOOLEAN`,
    rows: (session) =>
      entriesOf(session, 'view').map(({ database, entry }) => ({
        ...placeOf(session, { database, entry }),
        view_name: entry.name,
        view_oid: entry.id,
        column_count: entry.columns.length,
        sql: definitionSql(entry, session.resolver.catalogOf(database), database.temporary),
        is_bound: true,
      })),
  }),
  listing({
    name: 'duckdb_columns',
    description: 'Lists the columns of all tables and views.',
    columns: `${TABLE_COLUMNS}, column_name, column_index INTEGER, comment, internal BOOLEAN, column_default,
      is_nullable BOOLEAN, data_type, data_type_id BIGINT, character_maximum_length INTEGER, numeric_precision INTEGER,
      numeric_precision_radix INTEGER, numeric_scale INTEGER`,
    rows: (session) =>
      [...entriesOf(session, 'table'), ...entriesOf(session, 'view')].flatMap((relation) => {
        const place = tablePlace(session, relation);
        const columns =
          relation.entry.kind === 'view'
            ? relation.entry.columns.map((each) => describeColumn(each, []))
            : columnsOf(session, relation);
        return columns.map(({ name, type, comment, defaultText, notNull }, i) => ({
          ...place,
          ...numericFacts(type),
          column_name: name,
          column_index: i + 1,
          comment,
          column_default: defaultText,
          is_nullable: !notNull,
          data_type: typeToString(type),
          data_type_id: TYPE_FACTS[type.id][0],
        }));
      }),
  }),
  listing({
    name: 'duckdb_constraints',
    description: 'Lists the constraints of all tables.',
    columns: `${TABLE_COLUMNS}, constraint_index BIGINT, constraint_type, constraint_text, expression,
      constraint_column_indexes BIGINT[], constraint_column_names VARCHAR[], constraint_name, referenced_table,
      referenced_column_names VARCHAR[]`,
    rows: (session) =>
      entriesOf(session, 'table').flatMap((table) =>
        table.entry.constraints.map((constraint, i) => ({
          ...tablePlace(session, table),
          ...constraintRow(constraint, table.entry),
          constraint_index: i,
        })),
      ),
  }),
  listing({
    name: 'duckdb_indexes',
    description: 'Lists the indexes that CREATE INDEX has made.',
    columns: `${PLACE_COLUMNS}, index_name, index_oid BIGINT, table_name, table_oid BIGINT, comment, tags TEXT_MAP,
      is_unique BOOLEAN, is_primary BOOLEAN, expressions, sql`,
    rows: (session) =>
      entriesOf(session, 'index').map(({ database, entry }) => {
        const catalog = session.resolver.catalogOf(database);
        return {
          ...placeOf(session, { database, entry }),
          index_name: entry.name,
          index_oid: entry.id,
          table_name: catalog.byId(entry.table)?.name,
          table_oid: entry.table,
          is_unique: entry.unique,
          is_primary: false,
          expressions: `[${entry.keys.map(indexKeySql).join(', ')}]`,
          sql: definitionSql(entry, catalog),
        };
      }),
  }),
  listing({
    name: 'pragma_table_info',
    description: 'Lists the columns of a table or view, as SQLite does.',
    parameters: { table: VARCHAR },
    sample: "'information_schema.schemata'",
    columns: 'cid INTEGER, name, type, notnull BOOLEAN, dflt_value, pk BOOLEAN',
    rows: (session, table: string | null) =>
      columnsNamed(session, table).map(({ name, type, notNull, defaultText, key }, cid) => ({
        cid,
        name,
        type: typeToString(type),
        notnull: notNull,
        dflt_value: defaultText,
        pk: key === 'PRI',
      })),
  }),
  listing({
    name: 'pragma_show',
    description: 'Lists the columns of a table or view, as DESCRIBE does.',
    parameters: { table: VARCHAR },
    sample: "'information_schema.schemata'",
    columns: 'column_name, column_type, null, key, default, extra',
    rows: (session, table: string | null) =>
      columnsNamed(session, table).map(({ name, type, notNull, defaultText, key }) => ({
        column_name: name,
        column_type: typeToString(type),
        null: notNull ? 'NO' : 'YES',
        key,
        default: defaultText,
      })),
  }),
];
