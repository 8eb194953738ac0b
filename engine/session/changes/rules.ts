import { formatter } from '../../casts/format.js';
import { findColumn, type IndexEntry, sameName, type TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import type { Catalog, RowChange, Snapshot } from '../../catalog/snapshot.js';
import { required, SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { printExpression } from '../../sql/print.js';
import type { IndexKey } from '../../storage/key-index.js';
import type { RowSelection, TableData } from '../../storage/table-data.js';
import { ascendsFrom } from '../../storage/table-index.js';
import { INTEGER } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { Attempt } from '../attempt.js';
import { indexesOf, keyOfColumns, plainColumnsOf } from '../table-relation.js';
import { RowBinder } from './row-expression.js';

export type ForeignKey = ast.Constraint & { readonly kind: 'foreignKey' };

export interface UniqueKey {
  readonly key: IndexKey;
  /** What an error calls its parts. */
  readonly names: readonly string[];
  readonly primary: boolean;
}

/** Checks rows against the constraints of one table. Constraints hold at the end of a statement, not row by row. */
export class TableRules {
  readonly table: TableEntry;
  #binder: RowBinder | undefined;

  constructor(
    readonly attempt: Attempt,
    readonly located: Located<TableEntry>,
    readonly catalog: Catalog,
  ) {
    this.table = located.entry;
  }

  get binder(): RowBinder {
    return (this.#binder ??= new RowBinder(
      this.table,
      this.attempt.namesWithin(this.located.database, this.table.schema),
    ));
  }

  uniqueKeys(): UniqueKey[] {
    const { table } = this;
    const declared = table.constraints.flatMap((each) =>
      each.kind === 'primaryKey' || each.kind === 'unique'
        ? [{ key: keyOfColumns(table, each.columns), names: each.columns, primary: each.kind === 'primaryKey' }]
        : [],
    );
    const indexes = indexesOf(table, this.catalog).filter((index) => index.unique);
    return [...declared, ...indexes.map((index) => this.keyOfIndex(index))];
  }

  keyOfIndex(index: IndexEntry): UniqueKey {
    const names = plainColumnsOf(index);
    if (names) return { key: keyOfColumns(this.table, names), names, primary: false };
    const key = this.binder.key(`index ${index.id}`, index.keys);
    return { key, names: index.keys.map((each) => printExpression(each)), primary: false };
  }

  /** Checks the changes to this table that led from one snapshot to another. */
  checkChanges(before: Snapshot, after: Snapshot, changes: readonly RowChange[]): void {
    const oldLength = before.findData(this.table.id)?.length ?? 0;
    if (changes.some((change) => change.kind === 'append')) this.checkRows(after, oldLength);
    for (const change of changes) {
      if (change.kind === 'append') continue;
      const columns = change.kind === 'update' ? change.columns : undefined;
      if (columns) this.checkRows(after, change.positions, columns);
      if (oldLength > 0) this.#checkReferences(before, after, change.positions, columns);
    }
  }

  /** Checks new or updated rows, against the constraints that involve the `changed` columns. */
  checkRows(state: Snapshot, rows: RowSelection, changed?: readonly number[]): void {
    const data = state.data(this.table.id);
    for (const constraint of this.table.constraints) {
      if (constraint.kind === 'notNull') this.#checkNotNull(data, rows, constraint.column, changed);
      else if (constraint.kind === 'check') this.#checkCondition(data, rows, constraint.condition, changed);
      else if (constraint.kind === 'foreignKey') this.#checkForeignKey(state, rows, constraint, changed);
    }
    for (const unique of this.uniqueKeys())
      if (overlaps(unique.key.columns, changed)) this.checkUnique(data, rows, unique);
  }

  checkUnique(data: TableData, rows: RowSelection, unique: UniqueKey): void {
    const { key } = unique;
    if (typeof rows === 'number' && ascendsFrom(data, key, rows)) return;
    data.forEachRow(key.columns, rows, (values, position) => {
      const parts = key.compute ? key.compute(values) : values;
      if (data.find(key, parts, position) !== undefined) throw this.#duplicate(unique, parts);
    });
  }

  /** Fails early when new rows have a key that another transaction has committed since `base`. */
  checkAgainstLater(data: TableData, from: number, base: TableData, head: TableData): void {
    for (const unique of this.uniqueKeys()) {
      const { key } = unique;
      data.forEachRow(key.columns, from, (values) => {
        const parts = key.compute ? key.compute(values) : values;
        if ((head.find(key, parts) ?? -1) >= base.length) throw this.#duplicate(unique, parts);
      });
    }
  }

  #duplicate({ key, names, primary }: UniqueKey, parts: readonly Value[]): SmewError {
    const kind = primary ? 'the primary key' : 'a unique constraint';
    return violation(`Duplicate key "${describeKey(key, names, parts)}" violates ${kind} of "${this.table.name}"`);
  }

  #checkNotNull(data: TableData, rows: RowSelection, name: string, changed?: readonly number[]): void {
    const column = findColumn(this.table.columns, name);
    if (overlaps([column], changed) && data.hasNull(column, rows)) {
      throw violation(`NOT NULL constraint failed: ${this.table.name}.${name}`);
    }
  }

  #checkCondition(data: TableData, rows: RowSelection, condition: ast.Expression, changed?: readonly number[]): void {
    const { reads, compute } = this.binder.bind(condition, 'CHECK constraints', INTEGER);
    if (!overlaps(reads, changed)) return;
    data.forEachRow(reads, rows, (values) => {
      if (compute(values) !== 0) return;
      throw violation(`CHECK constraint failed on table ${this.table.name}: ${printExpression(condition)}`);
    });
  }

  #checkForeignKey(state: Snapshot, rows: RowSelection, constraint: ForeignKey, changed?: readonly number[]): void {
    const own = keyOfColumns(this.table, constraint.columns);
    if (!overlaps(own.columns, changed)) return;
    const parent = referencedTable(this.table, constraint, this.catalog);
    const names = referencedColumns(constraint);
    const key = keyOfColumns(parent, names);
    const parentData = state.data(parent.id);
    state.data(this.table.id).forEachRow(own.columns, rows, (parts) => {
      if (parts.includes(null) || parentData.find(key, parts) !== undefined) return;
      throw violation(
        `Violates a foreign key of "${this.table.name}": "${parent.name}" has no key "${describeKey(key, names, parts)}"`,
      );
    });
  }

  /** Checks that no row of any table refers to a key that the rows at `positions` had and that is now gone. */
  #checkReferences(before: Snapshot, after: Snapshot, positions: Uint32Array, changed?: readonly number[]): void {
    const { table } = this;
    for (const { child, constraint } of referencesTo(table, this.catalog)) {
      const names = referencedColumns(constraint);
      const key = keyOfColumns(table, names);
      if (!overlaps(key.columns, changed)) continue;
      const childKey = keyOfColumns(child, constraint.columns);
      const [childData, data] = [after.data(child.id), after.data(table.id)];
      before.data(table.id).forEachRow(key.columns, positions, (parts) => {
        if (childData.find(childKey, parts) === undefined || data.find(key, parts) !== undefined) return;
        throw violation(
          `Violates a foreign key: "${child.name}" still refers to the key "${describeKey(key, names, parts)}" of "${table.name}"`,
        );
      });
    }
  }
}

/** The foreign keys that point at a table, its own among them. */
export function referencesTo(table: TableEntry, catalog: Catalog): { child: TableEntry; constraint: ForeignKey }[] {
  return [table, ...catalog.dependentsOf(table.id)].flatMap((child) =>
    child.kind === 'table'
      ? child.constraints.flatMap((constraint) =>
          constraint.kind === 'foreignKey' && sameName(constraint.referencedTable[0], table.name)
            ? [{ child, constraint }]
            : [],
        )
      : [],
  );
}

function referencedTable(child: TableEntry, constraint: ForeignKey, catalog: Catalog): TableEntry {
  const entry = catalog.find('table', child.schema, constraint.referencedTable[0]);
  return required(entry?.kind === 'table' ? entry : undefined, 'The table that a foreign key refers to');
}

export function referencedColumns(constraint: ForeignKey): readonly string[] {
  return required(constraint.referencedColumns, 'The column list of a foreign key');
}

function overlaps(columns: readonly number[], changed: readonly number[] | undefined): boolean {
  return !changed || columns.some((column) => changed.includes(column));
}

function describeKey({ types }: IndexKey, names: readonly string[], parts: readonly Value[]): string {
  return names.map((name, part) => `${name}: ${formatter(types[part])(parts[part])}`).join(', ');
}

function violation(reason: string): SmewError {
  return new SmewError('Constraint', reason);
}
