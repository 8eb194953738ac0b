import type { TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import type { RowChange, Snapshot } from '../../catalog/snapshot.js';
import type { Workspace } from '../../catalog/workspace.js';
import type { Plan } from '../../plan/plan.js';
import { groupsOf, loadGroups } from '../../storage/load.js';
import type { RowGroup } from '../../storage/row-group.js';
import type { RowSelection, RowUpdate, TableData } from '../../storage/table-data.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { chunkOf } from '../../vector/build.js';
import type { Attempt } from '../attempt.js';
import type { Task } from '../request.js';
import { constantRows } from './constant-rows.js';
import type { GeneratedColumn } from './row-expression.js';
import { TableRules } from './rules.js';

export type WriteAction = 'INSERT' | 'UPDATE' | 'DELETE';

/** Writes one statement's changes to one table. `finish` checks the constraints. */
export class TableWriter {
  readonly table: TableEntry;
  readonly types: readonly LogicalType[];
  readonly rules: TableRules;
  /** The number of rows written. */
  count = 0;
  /** Told of each row written: its values before a delete, and after anything else. */
  onRow: ((values: Value[], position: number, action: WriteAction) => void) | undefined;
  readonly #workspace: Workspace;
  readonly #before: Snapshot;
  readonly #changes: RowChange[] = [];
  readonly #generated: readonly GeneratedColumn[];

  constructor(
    readonly attempt: Attempt,
    located: Located<TableEntry>,
  ) {
    this.table = located.entry;
    this.types = this.table.columns.map((column) => column.type);
    this.#workspace = attempt.transaction.write(located.database);
    this.#before = this.#workspace.state;
    this.rules = new TableRules(attempt, located, this.#before.catalog);
    this.#generated = this.table.columns.some((column) => column.generated) ? this.rules.binder.generated() : [];
  }

  get data(): TableData {
    return this.#workspace.state.data(this.table.id);
  }

  /** Inserts the whole rows that a plan gives. */
  *load(plan: Plan): Task<void> {
    const { types } = this;
    const rows = this.attempt.trace ? undefined : constantRows(plan);
    if (rows) return this.insert(groupsOf(types, chunkOf(types, rows)));
    const workspace = this.#workspace;
    let groups: RowGroup[] = [];
    yield* this.attempt.consume(plan, function* (flow, scope) {
      groups = yield* loadGroups(flow, scope, types, workspace.loadingPlace());
    });
    this.insert(groups);
  }

  insert(groups: readonly RowGroup[]): void {
    if (groups.length === 0) return;
    const from = this.data.length;
    // Made before the change, an index outlasts its rollback.
    for (const { key } of this.rules.uniqueKeys()) this.data.index(key);
    this.#apply({ kind: 'append', table: this.table.id, groups });
    this.count += this.data.length - from;
    this.#report(from, 'INSERT');
  }

  /** The positions may come in any order. Of several values for one row, the last counts. */
  update(given: RowUpdate): void {
    if (given.positions.length === 0) return;
    const update = this.#withGenerated(inOrder(given));
    this.#apply({ kind: 'update', table: this.table.id, ...update });
    this.count += given.positions.length;
    this.#report(update.positions, 'UPDATE');
  }

  /** The positions may come in any order, and may repeat. */
  remove(given: Uint32Array): void {
    const { data } = this;
    const { positions: all } = inOrder({ positions: given, columns: [], values: [] });
    const positions = this.#changes.length > 0 ? all.filter((position) => data.isLive(position)) : all;
    if (positions.length === 0) return;
    this.#report(positions, 'DELETE');
    this.#apply({ kind: 'delete', table: this.table.id, positions });
    this.count += positions.length;
  }

  finish(): void {
    const { state, base, database } = this.#workspace;
    const { id } = this.table;
    this.rules.checkChanges(this.#before, state, this.#changes);
    const [seen, latest] = [base.findData(id), database.head.findData(id)];
    if (seen && latest && latest.length > seen.length && latest.types === this.data.types) {
      this.rules.checkAgainstLater(this.data, this.#before.data(id).length, seen, latest);
    }
  }

  #apply(change: RowChange): void {
    this.#workspace.apply(change);
    // The workspace may keep a lighter form of it.
    this.#changes.push(this.#workspace.changes.at(-1) as RowChange);
  }

  #report(rows: RowSelection, action: WriteAction): void {
    const { onRow } = this;
    if (onRow)
      this.data.forEachRow([...this.types.keys()], rows, (values, position) => onRow([...values], position, action));
  }

  #withGenerated(update: RowUpdate): RowUpdate {
    const { data } = this;
    const { positions } = update;
    const columns = [...update.columns];
    const values = [...update.values];
    for (const { column, reads, compute } of this.#generated) {
      if (!reads.some((each) => columns.includes(each))) continue;
      const inputs = reads.map(
        (each) => values[columns.indexOf(each)] ?? Array.from(positions, (position) => data.read(position, [each])[0]),
      );
      values.push(Array.from(positions, (_, row) => compute(inputs.map((input) => input[row]))));
      columns.push(column);
    }
    return { positions, columns, values };
  }
}

export function ascends(positions: ArrayLike<number>): boolean {
  for (let i = 1; i < positions.length; i++) if (positions[i - 1] >= positions[i]) return false;
  return true;
}

function inOrder(update: RowUpdate): RowUpdate {
  const { positions, columns, values } = update;
  if (ascends(positions)) return update;
  const sorted = [...positions.keys()].sort((a, b) => positions[a] - positions[b]);
  const kept = sorted.filter((row, i) => i === sorted.length - 1 || positions[sorted[i + 1]] !== positions[row]);
  return {
    positions: Uint32Array.from(kept, (row) => positions[row]),
    columns,
    values: values.map((column) => kept.map((row) => column[row])),
  };
}
