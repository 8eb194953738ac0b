import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import type { Attempt } from '../attempt.js';
import { columnIndex } from '../changes/target.js';
import { findObject } from './drop.js';

export function comment({ object, name, text, offset }: ast.Comment, attempt: Attempt): void {
  const isColumn = object === 'column';
  if (isColumn && name.length < 2)
    throw new SmewError('Parser', 'Name the column with its table: table.column', { offset });
  const [kind, owner] = isColumn ? (['table', name.slice(0, -1)] as const) : ([object, name] as const);
  const found = findObject(kind, owner, attempt);
  if (!found) throw attempt.resolver.missing(kind, owner, offset);
  const workspace = attempt.transaction.write(found.database);
  const { entry } = found;
  const comment = text ?? undefined;
  if (!isColumn || !('columns' in entry)) return workspace.apply({ kind: 'put', entry: { ...entry, comment } });
  const current = entry.kind === 'view' ? attempt.viewColumns({ database: found.database, entry }) : entry.columns;
  const column = columnIndex({ name: entry.name, columns: current }, name[name.length - 1]);
  workspace.apply({ kind: 'put', entry: { ...entry, columns: current.with(column, { ...current[column], comment }) } });
}
