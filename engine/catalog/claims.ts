import { PositionSet } from '../storage/position-set.js';
import { type Entry, entryKey, keyOfEntry } from './entry.js';
import type { Change, Snapshot } from './snapshot.js';

/** What a transaction has written, in a form that the changes of others can be checked against. */
export class Claims {
  /** The keys of the entries that it made, changed or dropped. */
  readonly #entries = new Set<string>();
  /** The keys of the schemas that it put entries in. */
  readonly #schemas = new Set<string>();
  /** The ids of the entries that its own depend on. */
  readonly #needed = new Set<number>();
  readonly #dropped = new Set<number>();
  /** The tables whose columns or constraints it changed. */
  readonly #altered = new Set<number>();
  /** For each table whose rows it wrote, the positions of the older rows that it updated or deleted. */
  readonly #rows = new Map<number, PositionSet>();

  constructor(readonly base: Snapshot) {}

  add(change: Change): void {
    switch (change.kind) {
      case 'rename':
      case 'put': {
        const { entry } = change;
        this.#entries.add(keyOfEntry(entry));
        this.#schemas.add(schemaKey(entry));
        for (const id of entry.dependencies) this.#needed.add(id);
        if (change.kind === 'rename') this.#entries.add(keyOfEntry(change.from));
        else if (change.constrains !== undefined) this.#altered.add(change.constrains);
        return;
      }
      case 'drop':
        this.#entries.add(keyOfEntry(change.entry));
        this.#dropped.add(change.entry.id);
        return;
      case 'reshape':
        this.#altered.add(change.table);
        return;
      default: {
        const rows = this.#rows.get(change.table) ?? new PositionSet();
        this.#rows.set(change.table, rows);
        for (const position of olderRows(change, this.base)) rows.add(position);
      }
    }
  }

  /**
   * Why another transaction, which began at `base`, cannot make a change, or nothing if it can. Some clashes count only
   * once this transaction has `committed`: until then, whichever of the two commits first wins.
   */
  clash(change: Change, base: Snapshot, committed: boolean): string | undefined {
    switch (change.kind) {
      case 'put':
      case 'rename':
      case 'drop':
        return this.#entryClash(change, committed);
      case 'reshape':
        return this.#alterClash(change.table, committed);
      default: {
        if (this.#altered.has(change.table)) return 'another transaction has altered the table';

        const rows = this.#rows.get(change.table);
        const shared = rows && olderRows(change, base).some((position) => rows.has(position));
        return shared ? 'another transaction has changed the same row' : undefined;
      }
    }
  }

  #entryClash(change: Change & { readonly entry: Entry }, committed: boolean): string | undefined {
    const { entry } = change;
    const places = change.kind === 'rename' ? [change.from, entry] : [entry];
    const taken = places.find((place) => this.#entries.has(keyOfEntry(place)));
    if (taken) return `another transaction has changed "${taken.name}"`;
    if (change.kind === 'put' && change.constrains !== undefined) {
      const reason = this.#alterClash(change.constrains, committed);
      if (reason) return reason;
    }
    if (entry.kind === 'index' && change.kind === 'put' && this.#altered.has(entry.table))
      return 'another transaction has altered the table';
    if (!committed) return undefined;
    if (change.kind === 'drop') {
      const needed = this.#needed.has(entry.id) || this.#schemas.has(keyOfEntry(entry));
      return needed ? `another transaction has made something that depends on "${entry.name}"` : undefined;
    }
    const lost = this.#entries.has(schemaKey(entry)) || entry.dependencies.some((id) => this.#dropped.has(id));
    return lost ? `another transaction has dropped something that "${entry.name}" depends on` : undefined;
  }

  #alterClash(table: number, committed: boolean): string | undefined {
    if (this.#altered.has(table)) return 'another transaction has altered the table';
    const used = this.#rows.has(table) || this.#needed.has(table);
    return committed && used ? 'another transaction has changed the table' : undefined;
  }
}

function schemaKey(entry: Entry): string {
  return entryKey('schema', '', entry.schema);
}

/** The rows that a change touches, without those that its own transaction added. */
function olderRows(change: Change, base: Snapshot): Uint32Array {
  if (change.kind !== 'delete' && change.kind !== 'update') return new Uint32Array(0);
  const length = base.findData(change.table)?.length ?? 0;
  return change.positions.filter((position) => position < length);
}
