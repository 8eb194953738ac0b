import type * as ast from '../sql/ast/index.js';
import type { Field, LogicalType } from '../types/logical-type.js';
import type { Sequence } from './sequence.js';

interface EntryBase {
  /** Stays the same through ALTER, and is the `oid` of the catalog functions. */
  readonly id: number;
  /** The schema that holds it; '' for a schema. */
  readonly schema: string;
  readonly name: string;
  readonly comment?: string;
  /** The ids of the entries that cannot be dropped while this one exists. */
  readonly dependencies: readonly number[];
}

export interface SchemaEntry extends EntryBase {
  readonly kind: 'schema';
}

export interface ColumnEntry extends Field {
  readonly default?: ast.Expression;
  /** A generated column is computed whenever its row is written, and stored like any other. */
  readonly generated?: ast.Expression;
  readonly comment?: string;
}

export interface TableEntry extends EntryBase {
  readonly kind: 'table';
  readonly columns: readonly ColumnEntry[];
  /** Column names are spelt as in `columns`. A foreign key has its columns, and names a table of the same schema. */
  readonly constraints: readonly ast.Constraint[];
}

export interface ViewEntry extends EntryBase {
  readonly kind: 'view';
  readonly query: ast.Query;
  readonly columnAliases?: readonly string[];
  /** As they were when the view was made. */
  readonly columns: readonly ColumnEntry[];
}

export interface IndexEntry extends EntryBase {
  readonly kind: 'index';
  readonly table: number;
  readonly unique: boolean;
  readonly keys: readonly ast.Expression[];
}

export interface SequenceEntry extends EntryBase {
  readonly kind: 'sequence';
  readonly sequence: Sequence;
  /** The id of the entry that it is dropped with. */
  readonly owner?: number;
}

export interface TypeEntry extends EntryBase {
  readonly kind: 'type';
  readonly type: LogicalType;
}

export interface MacroEntry extends EntryBase {
  readonly kind: 'macro' | 'tableMacro';
  readonly overloads: readonly ast.MacroOverload[];
}

/** An immutable object of the catalog. */
export type Entry = SchemaEntry | TableEntry | ViewEntry | IndexEntry | SequenceEntry | TypeEntry | MacroEntry;

export type EntryKind = Entry['kind'];

export type EntryOf<Kind extends EntryKind> = Entry & { readonly kind: Kind };

export const MAIN_SCHEMA = 'main';

export const KIND_NAMES: Readonly<Record<EntryKind, string>> = {
  schema: 'Schema',
  table: 'Table',
  view: 'View',
  index: 'Index',
  sequence: 'Sequence',
  type: 'Type',
  macro: 'Macro',
  tableMacro: 'Table macro',
};

/** Names an entry's place in a database. Tables and views share their names; case does not count. */
export function entryKey(kind: EntryKind, schema: string, name: string): string {
  return `${kind === 'view' ? 'table' : kind}:${schema.length}:${schema}${name}`.toLowerCase();
}

export function keyOfEntry({ kind, schema, name }: Entry): string {
  return entryKey(kind, schema, name);
}

export function sameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

/** The position of a column, or -1. */
export function findColumn(columns: readonly { readonly name: string }[], name: string): number {
  return columns.findIndex((column) => sameName(column.name, name));
}

/** Ids below this are those of built-in objects. */
let lastId = 20_000;

export function newEntryId(): number {
  return ++lastId;
}

/** Makes sure that an id read from a file is never given out again. */
export function reserveEntryId(id: number): void {
  lastId = Math.max(lastId, id);
}
