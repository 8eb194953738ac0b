import { SmewError } from '../errors/error.js';
import type { LoadingPlace } from '../storage/load.js';
import type { Spill } from '../storage/row-group.js';
import type { TableData } from '../storage/table-data.js';
import { Claims } from './claims.js';
import { MOST_LOGGED_VALUES } from './commit-record.js';
import type { AttachedDatabase } from './database.js';
import type { SequenceEntry } from './entry.js';
import type { Change, Snapshot } from './snapshot.js';

/** One transaction's view of one database: the snapshot in which it began, with its own changes on top. */
export class Workspace {
  state: Snapshot;
  readonly changes: Change[] = [];
  /** The sequences that it drew values from. */
  readonly sequences = new Set<SequenceEntry>();
  /** The version of the database that its commit made. */
  committedAs: number | undefined;
  #claims: Claims | undefined;
  #claimedCount = 0;

  constructor(
    readonly database: AttachedDatabase,
    readonly base: Snapshot,
    readonly version: number,
    /** False for a lone query, which others then need not remember their changes for. */
    public mayWrite: boolean,
  ) {
    this.state = base;
  }

  /** Gathered only when there is another transaction to ask for them. */
  get claims(): Claims {
    this.#claims ??= new Claims(this.base);
    while (this.#claimedCount < this.changes.length) this.#claims.add(this.changes[this.#claimedCount++]);
    return this.#claims;
  }

  apply(change: Change): void {
    for (const rival of this.database.rivalsOf(this)) this.#check(change, rival);
    this.state = this.state.apply(change);
    const isLarge = change.kind === 'update' && change.positions.length > MOST_LOGGED_VALUES;
    this.changes.push(isLarge ? this.#lighten(change) : change);
  }

  /** Where the new segments of a large change go, unless they are to stay in memory. */
  spill(): Spill | undefined {
    const { file, overflow } = this.database;
    return file ? (segment) => file.store.spill(segment) : overflow?.spillFor(this.state);
  }

  /** Where the rows of a load go. */
  loadingPlace(): LoadingPlace {
    const { file, overflow } = this.database;
    return { room: overflow?.roomIn(this.state) ?? 0, store: file?.store ?? overflow?.open() };
  }

  /** From now on it is no rival of others, unless it has committed. */
  end(): void {
    this.mayWrite = false;
    if (this.committedAs === undefined && this.changes.length > 0) this.reset();
  }

  /** Returns a function that undoes every change made from now on. */
  savepoint(): () => void {
    const { state } = this;
    const count = this.changes.length;
    return () => this.reset(state, count);
  }

  /** Goes back to the state after the first `count` changes. */
  reset(state = this.base, count = 0): void {
    this.state = state;
    this.changes.length = count;
    this.#claims = undefined;
    this.#claimedCount = 0;
  }

  /** Makes the changes again on a later snapshot, where its new rows follow those that others have added since. */
  rebase(head: Snapshot): { state: Snapshot; changes: Change[] } {
    const committed = this.database.rivalsOf(this).filter((rival) => rival.committedAs !== undefined);
    let state = head;
    const changes = this.changes.map((change) => {
      for (const rival of committed) this.#check(change, rival);
      if ('table' in change && !state.findData(change.table))
        throw conflict('another transaction has dropped the table');
      const moved = this.#move(change, head);
      state = state.apply(moved);
      return moved;
    });
    return { state, changes };
  }

  /** Keeps a large update out of memory: its groups go to the file, and its values are read from them if need be. */
  #lighten({ table, positions, columns }: Change & { readonly kind: 'update' }): Change {
    const spill = this.spill();
    const updated = this.state.data(table);
    // The last group waits, since the statement's next batch may change it again.
    const data = spill ? updated.spilled(spill, positions[positions.length - 1]) : updated;
    this.state = this.state.withData(table, data);
    return updateAsIn(data, table, positions, columns);
  }

  #move(change: Change, head: Snapshot): Change {
    if (change.kind !== 'delete' && change.kind !== 'update') return change;
    const length = this.base.findData(change.table)?.length ?? 0;
    const shift = (head.findData(change.table)?.length ?? 0) - length;
    if (shift === 0) return change;
    return { ...change, positions: change.positions.map((each) => (each < length ? each : each + shift)) };
  }

  #check(change: Change, rival: Workspace): void {
    const reason = rival.claims.clash(change, this.base, rival.committedAs !== undefined);
    if (reason) throw conflict(reason);
  }
}

function updateAsIn(data: TableData, table: number, positions: Uint32Array, columns: readonly number[]): Change {
  return {
    kind: 'update',
    table,
    positions,
    columns,
    get values() {
      return columns.map((column) => Array.from(positions, (position) => data.read(position, [column])[0]));
    },
  };
}

function conflict(reason: string): SmewError {
  return new SmewError('Transaction', `Write conflict: ${reason}. Roll back and try again`);
}
