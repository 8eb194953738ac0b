import type { ColumnEntry, Entry, TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import type { Catalog } from '../../catalog/snapshot.js';
import type { Workspace } from '../../catalog/workspace.js';
import { SmewError } from '../../errors/error.js';
import { type PackedSegment, packSegment } from '../../storage/segment.js';
import { TableData } from '../../storage/table-data.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valueArray } from '../../vector/read.js';
import type { RowGroup } from '../../storage/row-group.js';
import type { Attempt } from '../attempt.js';
import { RowBinder, type RowExpression } from '../changes/row-expression.js';
import { TableRules } from '../changes/rules.js';
import { columnIndex } from '../changes/target.js';
import { settleTable } from './settle.js';

/** Where a column of the altered table comes from: an old column, or a function of the old row. */
export type ColumnOrigin = number | Pick<RowExpression, 'reads' | 'compute'>;

/** One ALTER TABLE: the table as it was, and the ways to replace it. */
export class TableAlteration {
  readonly table: TableEntry;
  readonly workspace: Workspace;
  readonly catalog: Catalog;
  readonly binder: RowBinder;

  constructor(
    readonly located: Located<TableEntry>,
    readonly attempt: Attempt,
  ) {
    this.table = located.entry;
    this.workspace = attempt.transaction.write(located.database);
    this.catalog = this.workspace.state.catalog;
    this.binder = new RowBinder(this.table, attempt.namesWithin(located.database, this.table.schema));
  }

  column(name: string): ColumnEntry & { readonly index: number } {
    const index = columnIndex(this.table, name);
    return { ...this.table.columns[index], index };
  }

  /** The table with one column changed. */
  withColumn(index: number, change: Partial<ColumnEntry>): TableEntry {
    return { ...this.table, columns: this.table.columns.with(index, { ...this.table.columns[index], ...change }) };
  }

  /** Replaces the definition, leaving the rows as they are. */
  redefine(table: TableEntry): void {
    this.workspace.apply({ kind: 'put', entry: this.#settle(table), constrains: table.id });
  }

  /** Replaces the definition, and checks every row against it. */
  constrain(table: TableEntry): void {
    this.redefine(table);
    const { state } = this.workspace;
    new TableRules(this.attempt, { ...this.located, entry: table }, state.catalog).checkRows(state, 0);
  }

  /** Replaces the definition and the columns. Those that stay as they are, are not copied. */
  reshape(table: TableEntry, origins: readonly ColumnOrigin[]): void {
    const types = table.columns.map((column) => column.type);
    const spill = this.workspace.spill() ?? ((segment: PackedSegment) => segment);
    const groups = this.workspace.state.data(table.id).groups.map((group) => {
      this.attempt.checkInterrupt();
      return group.withSegments(
        origins.map((origin, column) =>
          typeof origin === 'number' ? group.segments[origin] : spill(computeSegment(group, origin, types[column])),
        ),
      );
    });
    this.workspace.apply({ kind: 'reshape', table: table.id, data: new TableData(types, groups) });
    if (origins.every((origin) => typeof origin === 'number')) this.redefine(table);
    else this.constrain(table);
  }

  /** The origins that keep every column. */
  unchanged(): ColumnOrigin[] {
    return [...this.table.columns.keys()];
  }

  #settle(entry: TableEntry): TableEntry {
    return settleTable({ ...this.located, entry }, this.attempt);
  }
}

function computeSegment(
  group: RowGroup,
  { reads, compute }: Exclude<ColumnOrigin, number>,
  type: LogicalType,
): PackedSegment {
  const inputs = reads.map((column) => group.segments[column].values());
  const values: Value[] = valueArray(group.count);
  for (let offset = 0; offset < group.count; offset++) {
    if (group.isLive(offset)) values[offset] = compute(inputs.map((input) => input[offset]));
  }
  return packSegment(vectorOf(type, values));
}

/** Other entries hold names, which a rename or a change of columns would leave dangling. */
export function checkNoDependents(
  entry: Entry,
  catalog: Catalog,
  allow: (dependent: Entry) => boolean = () => false,
): void {
  const dependent = catalog
    .dependentsOf(entry.id)
    .find((each) => !allow(each) && !(entry.kind === 'sequence' && entry.owner === each.id));
  if (!dependent) return;
  throw new SmewError(
    'Dependency',
    `Cannot alter "${entry.name}" in this way, because ${dependent.kind} "${dependent.name}" depends on it. Drop that first`,
  );
}
