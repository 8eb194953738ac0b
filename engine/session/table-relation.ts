import type * as binder from '../binder/context.js';
import { findColumn, type IndexEntry, type TableEntry } from '../catalog/entry.js';
import type { Located } from '../catalog/resolver.js';
import type { Catalog } from '../catalog/snapshot.js';
import type * as ast from '../sql/ast/index.js';
import { columnKey, type IndexKey } from '../storage/key-index.js';
import { StoredTable } from '../storage/table-source.js';
import { describeColumn } from '../system/table-listings.js';
import { BIGINT, type Field } from '../types/logical-type.js';
import { chunkSource } from '../vector/source.js';
import type { Chunk } from '../vector/vector.js';
import type { Attempt } from './attempt.js';

/** A relation that the session itself puts in the FROM of a query that it builds. */
export class EmbeddedRelation {
  constructor(readonly entry: binder.TableEntry) {}
}

export function embed(entry: binder.TableEntry, alias: string, columnAliases?: readonly string[]): ast.HostTable {
  return { kind: 'hostTable', value: new EmbeddedRelation(entry), alias, columnAliases };
}

/** Rows that are, or by the time the query runs will be, in `chunks`. The last `hiddenCount` columns are not in `*`. */
export function rowsRelation(
  name: string,
  fields: readonly Field[],
  chunks: readonly Chunk[],
  hiddenCount = 0,
): binder.TableEntry {
  const columns = fields.map((field, from) => ({ ...field, from, hidden: from >= fields.length - hiddenCount }));
  return { kind: 'table', source: chunkSource(name, fields, chunks), columns };
}

interface TableShape {
  readonly columns: readonly binder.TableColumn[];
  readonly keys: readonly IndexKey[];
}

const shapes = new WeakMap<Catalog, Map<TableEntry, TableShape>>();

/** A stored table as the binder sees it. */
export function tableRelation(
  { database, entry }: Located<TableEntry>,
  { transaction, lease }: Attempt,
): binder.TableEntry {
  const snapshot = transaction.read(database);
  const { catalog } = snapshot;
  let known = shapes.get(catalog);
  if (!known) shapes.set(catalog, (known = new Map()));
  let shape = known.get(entry);
  if (!shape) known.set(entry, (shape = { columns: bindableColumns(entry), keys: lookupKeys(entry, catalog) }));
  const source = new StoredTable(entry.name, entry.columns, snapshot.data(entry.id), shape.keys, lease);
  return { kind: 'table', catalog: database.name, schema: entry.schema, source, columns: shape.columns };
}

export function indexesOf(table: TableEntry, catalog: Catalog): IndexEntry[] {
  return catalog
    .dependentsOf(table.id)
    .filter((entry): entry is IndexEntry => entry.kind === 'index' && entry.table === table.id);
}

export function keyOfColumns(table: TableEntry, names: readonly string[]): IndexKey {
  return columnKey(
    names.map((name) => findColumn(table.columns, name)),
    table.columns.map((column) => column.type),
  );
}

/** The names of an index's columns, unless it is over expressions. */
export function plainColumnsOf({ keys }: IndexEntry): string[] | undefined {
  const names = keys.flatMap((key) => (key.kind === 'column' && key.path.length === 1 ? key.path : []));
  return names.length === keys.length ? names : undefined;
}

function lookupKeys(table: TableEntry, catalog: Catalog): IndexKey[] {
  const unique = table.constraints.flatMap((each) =>
    each.kind === 'primaryKey' || each.kind === 'unique' ? [each.columns] : [],
  );
  const indexed = indexesOf(table, catalog).map(plainColumnsOf);
  return [...unique, ...indexed].flatMap((names) => (names ? [keyOfColumns(table, names)] : []));
}

function bindableColumns({ columns, constraints }: TableEntry): binder.TableColumn[] {
  const visible = columns.map((column, from) => ({ ...describeColumn(column, constraints), from }));
  return [...visible, { name: 'rowid', type: BIGINT, from: columns.length, hidden: true }];
}
