import type { Field } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { chunkOf } from '../../vector/build.js';
import { chunkSource } from '../../vector/source.js';
import type { Attempt } from '../attempt.js';
import { planInsert } from '../changes/insert.js';
import { planCreateTableAs } from '../definitions/create-table.js';
import type { Task } from '../request.js';
import { embed } from '../table-relation.js';
import { selectAll } from './query.js';

/** Rows that a statement leaves in a temporary table, such as the lines that a CSV reader rejected. */
export interface LateRows {
  readonly table: string;
  readonly columns: readonly Field[];
  readonly rows: () => readonly Value[][];
}

export function* appendLateRows(attempt: Attempt): Task<void> {
  for (const { table, columns, rows } of attempt.lateRows.splice(0)) {
    const types = columns.map((column) => column.type);
    const source = chunkSource(table, columns, [chunkOf(types, rows())]);
    const query = selectAll(embed({ kind: 'table', source }, table));
    const name = ['temp', 'main', table];
    const planned = attempt.resolver.find('table', name)
      ? planInsert({ kind: 'insert', table: { kind: 'table', name }, source: query }, attempt)
      : planCreateTableAs({ kind: 'createTableAs', name: [table], temporary: true, query }, attempt);
    yield* planned.run();
  }
}
