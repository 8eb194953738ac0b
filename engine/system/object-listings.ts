import { MAIN_SCHEMA } from '../catalog/entry.js';
import type { FunctionRecord } from '../functions/record.js';
import { BUILTIN_TYPE_NAMES } from '../types/from-name.js';
import type { LogicalType, TypeId } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { definitionSql } from './definition-sql.js';
import { databasesOf, entriesOf, listing, type ListingRow, PLACE_COLUMNS, placeOf, SYSTEM_PLACE } from './listing.js';
import { TYPE_FACTS } from './type-facts.js';
import { SYSTEM_SCHEMAS } from './views.js';

const CONSTRUCTED_TYPES: readonly TypeId[] = ['ARRAY', 'ENUM', 'LIST', 'MAP', 'STRUCT', 'UNION'];

function typeRow(name: string, id: TypeId): ListingRow {
  const [oid, size, category] = TYPE_FACTS[id];
  const hasLongName = id === 'TIMESTAMPTZ' || id === 'TIMETZ';
  const logical = hasLongName ? typeToString({ id }) : id;
  return { type_name: name, type_oid: oid, type_size: size, logical_type: logical, type_category: category };
}

function userTypeRow(name: string, type: LogicalType): ListingRow {
  return { ...typeRow(name, type.id), labels: type.id === 'ENUM' ? type.labels : null };
}

export const objectListings: readonly FunctionRecord[] = [
  listing({
    name: 'duckdb_databases',
    description: 'Lists the attached databases, with their files and ciphers.',
    columns: `database_name, database_oid BIGINT, path, comment, tags TEXT_MAP, internal BOOLEAN, type, readonly BOOLEAN,
      encrypted BOOLEAN, cipher, options TEXT_MAP`,
    rows(session) {
      const common = { tags: [], options: [], type: 'smew', readonly: false, encrypted: false };
      const attached = databasesOf(session).map(({ name, id, path, temporary, readOnly, cipher, hints }) => ({
        ...common,
        database_name: name,
        database_oid: id,
        path,
        internal: temporary,
        readonly: readOnly,
        encrypted: cipher !== undefined,
        cipher,
        options: hints,
      }));
      return [
        ...attached.filter((row) => !row.internal),
        { ...SYSTEM_PLACE, ...common },
        ...attached.filter((row) => row.internal),
      ];
    },
  }),
  listing({
    name: 'duckdb_schemas',
    description: 'Lists the schemas of all attached databases.',
    columns:
      'oid BIGINT, database_name, database_oid BIGINT, schema_name, comment, tags TEXT_MAP, internal BOOLEAN, sql',
    rows(session) {
      const own = entriesOf(session, 'schema').map(({ database, entry }) => ({
        ...placeOf(session, { database, entry }),
        oid: entry.id,
        schema_name: entry.name,
        internal: entry.name === MAIN_SCHEMA,
      }));
      const builtIn = [MAIN_SCHEMA, ...SYSTEM_SCHEMAS].map((name, i) => ({
        ...SYSTEM_PLACE,
        oid: i + 1,
        schema_name: name,
      }));
      return [...own, ...builtIn];
    },
  }),
  listing({
    name: 'duckdb_sequences',
    description: 'Lists the sequences of all attached databases.',
    columns: `${PLACE_COLUMNS}, sequence_name, sequence_oid BIGINT, comment, tags TEXT_MAP, temporary BOOLEAN,
      start_value BIGINT, min_value BIGINT, max_value BIGINT, increment_by BIGINT, cycle BOOLEAN, last_value BIGINT, sql`,
    rows: (session) =>
      entriesOf(session, 'sequence').map(({ database, entry }) => {
        const { start, minimum, maximum, increment, cycle } = entry.sequence.definition;
        return {
          ...placeOf(session, { database, entry }),
          sequence_name: entry.name,
          sequence_oid: entry.id,
          start_value: start,
          min_value: minimum,
          max_value: maximum,
          increment_by: increment,
          cycle,
          last_value: entry.sequence.last,
          sql: definitionSql(entry, session.resolver.catalogOf(database), database.temporary),
        };
      }),
  }),
  listing({
    name: 'duckdb_types',
    description: 'Lists the built-in types under each of their names, and the types that users have made.',
    columns: `${PLACE_COLUMNS}, type_oid BIGINT, type_name, type_size BIGINT, logical_type, type_category, comment,
      tags TEXT_MAP, internal BOOLEAN, labels VARCHAR[]`,
    rows(session) {
      const named = [...BUILTIN_TYPE_NAMES, ...CONSTRUCTED_TYPES.map((id) => [id.toLowerCase(), id] as const)];
      const builtIn = named.map(([name, id]) => {
        const row = { ...SYSTEM_PLACE, ...typeRow(name, id) };
        return name === id.toLowerCase() && id !== 'JSON' ? row : { ...row, type_oid: null };
      });
      const registered = [...session.facts.userTypes].map(([name, type]) => ({
        ...SYSTEM_PLACE,
        ...userTypeRow(type.alias ?? name, type),
        type_oid: null,
        internal: false,
      }));
      const stored = entriesOf(session, 'type').map((located) => ({
        ...placeOf(session, located),
        ...userTypeRow(located.entry.name, located.entry.type),
        type_oid: located.entry.id,
      }));
      return [...stored, ...builtIn, ...registered];
    },
  }),
  listing({
    name: 'duckdb_dependencies',
    description: 'Lists, by their oids, the objects that other objects depend on.',
    columns:
      'classid BIGINT, objid BIGINT, objsubid INTEGER, refclassid BIGINT, refobjid BIGINT, refobjsubid INTEGER, deptype',
    rows: (session) =>
      databasesOf(session)
        .flatMap((database) => session.resolver.catalogOf(database).all())
        .flatMap(({ id, kind, dependencies }) =>
          dependencies.map((objid) => ({
            classid: 0,
            objid,
            objsubid: 0,
            refclassid: 0,
            refobjid: id,
            refobjsubid: 0,
            deptype: kind === 'index' ? 'a' : 'n',
          })),
        ),
  }),
];
