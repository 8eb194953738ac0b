import { required } from '../errors/error.js';
import type { RowGroup } from '../storage/row-group.js';
import { type RowUpdate, TableData } from '../storage/table-data.js';
import { type Entry, entryKey, type EntryKind, type EntryOf, keyOfEntry, MAIN_SCHEMA, newEntryId } from './entry.js';
import { PersistentMap } from './persistent-map.js';

/** A change to the rows of the table whose id is `table`. Positions ascend. */
export type RowChange =
  | { readonly kind: 'append'; readonly table: number; readonly groups: readonly RowGroup[] }
  | { readonly kind: 'delete'; readonly table: number; readonly positions: Uint32Array }
  | ({ readonly kind: 'update'; readonly table: number } & RowUpdate);

/** One step of a transaction. The same steps are applied as it runs, when it commits and when the log is replayed. */
export type Change =
  | RowChange
  /** Adds or replaces an entry. `constrains` is a table whose rows it was checked against. */
  | { readonly kind: 'put'; readonly entry: Entry; readonly constrains?: number }
  | { readonly kind: 'rename'; readonly from: Entry; readonly entry: Entry }
  | { readonly kind: 'drop'; readonly entry: Entry }
  /** Gives a table other columns. */
  | { readonly kind: 'reshape'; readonly table: number; readonly data: TableData };

/** The entries of a database at one moment. It is the same object for as long as only rows change. */
export class Catalog {
  #all: readonly Entry[] | undefined;
  #dependents: Map<number, Entry[]> | undefined;

  constructor(readonly entries = new PersistentMap<Entry>()) {}

  /** Asking for a table or a view finds either. */
  find(kind: EntryKind, schema: string, name: string): Entry | undefined {
    return this.entries.get(entryKey(kind, schema, name));
  }

  /** In order of creation. */
  all(): readonly Entry[] {
    return (this.#all ??= this.entries.values().sort((a, b) => a.id - b.id));
  }

  ofKind<Kind extends EntryKind>(kind: Kind): EntryOf<Kind>[] {
    return this.all().filter((entry): entry is EntryOf<Kind> => entry.kind === kind);
  }

  byId(id: number): Entry | undefined {
    return this.all().find((entry) => entry.id === id);
  }

  dependentsOf(id: number): readonly Entry[] {
    if (!this.#dependents) {
      const dependents = (this.#dependents = new Map<number, Entry[]>());
      const dependent = this.entries.values().filter((entry) => entry.dependencies.length > 0);
      for (const entry of dependent.sort((a, b) => a.id - b.id)) {
        for (const each of entry.dependencies) dependents.set(each, [...(dependents.get(each) ?? []), entry]);
      }
    }
    return this.#dependents.get(id) ?? [];
  }
}

/** All of a database at one moment: its catalog and its tables' rows. Immutable, so taking one costs nothing. */
export class Snapshot {
  constructor(
    readonly catalog = new Catalog(),
    readonly tables = new PersistentMap<TableData>(),
  ) {}

  findData(table: number): TableData | undefined {
    return this.tables.get(String(table));
  }

  data(table: number): TableData {
    return required(this.findData(table), 'The data of a table');
  }

  withData(table: number, data: TableData | undefined): Snapshot {
    return new Snapshot(this.catalog, this.tables.with(String(table), data));
  }

  apply(change: Change): Snapshot {
    switch (change.kind) {
      case 'append':
        return this.withData(change.table, this.data(change.table).append(change.groups));
      case 'delete':
        return this.withData(change.table, this.data(change.table).remove(change.positions));
      case 'update':
        return this.withData(change.table, this.data(change.table).update(change));
      case 'reshape':
        return this.withData(change.table, change.data);
      case 'put': {
        const { entry } = change;
        const next = this.#withEntry(entry, entry);
        if (entry.kind !== 'table' || this.findData(entry.id)) return next;
        return next.withData(entry.id, new TableData(entry.columns.map((column) => column.type)));
      }
      case 'rename':
        return this.#withEntry(change.from, undefined).#withEntry(change.entry, change.entry);
      case 'drop':
        return this.#withEntry(change.entry, undefined).withData(change.entry.id, undefined);
    }
  }

  #withEntry(place: Entry, entry: Entry | undefined): Snapshot {
    return new Snapshot(new Catalog(this.catalog.entries.with(keyOfEntry(place), entry)), this.tables);
  }
}

export function emptySnapshot(): Snapshot {
  const entry = { kind: 'schema', id: newEntryId(), schema: '', name: MAIN_SCHEMA, dependencies: [] } as const;
  return new Snapshot().apply({ kind: 'put', entry });
}
