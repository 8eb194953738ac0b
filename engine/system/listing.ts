import type { AttachedDatabase } from '../catalog/database.js';
import type { Entry, EntryKind, EntryOf } from '../catalog/entry.js';
import type { Located } from '../catalog/resolver.js';
import type { TableFunction, TypePattern } from '../functions/record.js';
import { parseTypeName } from '../sql/parse.js';
import { typeFromName } from '../types/from-name.js';
import { type Field, mapType, VARCHAR } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { chunkOf } from '../vector/build.js';
import { chunkSource } from '../vector/source.js';
import { systemOf, type SystemSession } from './context.js';

/** A row by column name. A column that is left out is NULL. */
export type ListingRow = Readonly<Record<string, Value | undefined>>;

interface Listing {
  readonly name: string;
  readonly description: string;
  readonly parameters?: Readonly<Record<string, TypePattern>>;
  /** The arguments in the example. */
  readonly sample?: string;
  /** Names separated by commas, each followed by its type unless that is VARCHAR. `TEXT_MAP` maps text to text. */
  readonly columns: string;
  rows(session: SystemSession, ...values: never[]): readonly ListingRow[];
}

/** A table function whose rows are worked out when it is bound. */
export function listing({ name, description, parameters = {}, sample = '', columns, rows }: Listing): TableFunction {
  let fields: Field[] | undefined;
  return {
    kind: 'table',
    name,
    description,
    example: `${name}(${sample})`,
    signatures: [
      {
        parameters,
        open(call) {
          const known = (fields ??= columns.split(',').map(parseField));
          const found = rows(systemOf(call.session), ...call.arguments.map(({ value }) => value as never));
          const values = found.map((row) => known.map((field) => row[field.name] ?? null));
          return chunkSource(
            name,
            known,
            values.length > 0
              ? [
                  chunkOf(
                    known.map(({ type }) => type),
                    values,
                  ),
                ]
              : [],
          );
        },
      },
    ],
  };
}

function parseField(text: string): Field {
  const [name, type] = text.trim().split(' ');
  if (type === 'TEXT_MAP') return { name, type: mapType(VARCHAR, VARCHAR) };
  return { name, type: type ? typeFromName(parseTypeName(type)) : VARCHAR };
}

/** The databases in order of name. */
export function databasesOf({ resolver }: SystemSession): AttachedDatabase[] {
  return resolver.databases
    .all()
    .filter(({ hidden }) => !hidden)
    .sort(byName);
}

/** The entries of a kind in all databases, in order of database, schema and name. */
export function entriesOf<Kind extends EntryKind>(session: SystemSession, kind: Kind): Located<EntryOf<Kind>>[] {
  return databasesOf(session).flatMap((database) =>
    session.resolver
      .catalogOf(database)
      .ofKind(kind)
      .sort((a: Entry, b: Entry) => byName({ name: a.schema }, { name: b.schema }) || byName(a, b))
      .map((entry) => ({ database, entry })),
  );
}

function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  const [first, second] = [a.name.toLowerCase(), b.name.toLowerCase()];
  return first < second ? -1 : Number(first > second);
}

export const PLACE_COLUMNS = 'database_name, database_oid BIGINT, schema_name, schema_oid BIGINT';

/** The columns that most listings of entries share. */
export function placeOf({ resolver }: SystemSession, { database, entry }: Located): ListingRow {
  return {
    database_name: database.name,
    database_oid: database.id,
    schema_name: entry.schema,
    schema_oid: resolver.catalogOf(database).find('schema', '', entry.schema)?.id,
    comment: entry.comment,
    tags: [],
    internal: false,
    temporary: database.temporary,
  };
}

/** Where built-in objects are said to be. */
export const SYSTEM_PLACE: ListingRow = {
  database_name: 'system',
  database_oid: 0,
  schema_name: 'main',
  schema_oid: 1,
  tags: [],
  internal: true,
};
