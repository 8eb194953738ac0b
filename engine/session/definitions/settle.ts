import type { TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import { INTEGER } from '../../types/logical-type.js';
import type { Attempt } from '../attempt.js';
import { RowBinder } from '../changes/row-expression.js';
import { dependenciesOn } from './place.js';
import { checkStorable } from './storable.js';

/** Checks that every expression of a table's definition binds, and gives the table with its dependencies. */
export function settleTable({ database, entry }: Located<TableEntry>, attempt: Attempt): TableEntry {
  const conditions = entry.constraints.map((constraint) =>
    constraint.kind === 'check' ? constraint.condition : undefined,
  );
  for (const each of [...entry.columns.map((column) => column.default ?? column.generated), ...conditions])
    if (each) checkStorable(each, database);
  const catalog = attempt.resolver.catalogOf(database);
  const usedBefore = attempt.used.length;
  const binder = new RowBinder(entry, attempt.namesWithin(database, entry.schema));
  for (const column of entry.columns) binder.default(column);
  binder.generated();
  const related = entry.dependencies.filter((id) => {
    const other = catalog.byId(id);
    return other?.kind === 'sequence' && other.owner === entry.id;
  });
  for (const constraint of entry.constraints) {
    if (constraint.kind === 'check') binder.bind(constraint.condition, 'CHECK constraints', INTEGER);
    if (constraint.kind !== 'foreignKey' || constraint.referencedTable[0] === entry.name) continue;
    const parent = catalog.find('table', entry.schema, constraint.referencedTable[0]);
    if (parent) related.push(parent.id);
  }
  const dependencies = new Set([...related, ...dependenciesOn(attempt.used.slice(usedBefore), { database })]);
  return { ...entry, dependencies: [...dependencies] };
}
