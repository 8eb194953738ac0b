import { findColumn, sameName, type TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { type LogicalType, sameType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Attempt } from '../attempt.js';
import type { ForeignKey } from '../changes/rules.js';
import { columnIndexes } from '../changes/target.js';
import { unqualified } from './columns.js';

const NESTED_TYPES: ReadonlySet<string> = new Set(['LIST', 'ARRAY', 'STRUCT', 'MAP', 'UNION', 'VARIANT']);
const UNORDERED_KEY_TYPES: ReadonlySet<string> = new Set([...NESTED_TYPES, 'INTERVAL']);

export function checkKeyType(name: string, type: LogicalType): void {
  if (!UNORDERED_KEY_TYPES.has(type.id)) return;
  throw new SmewError(
    'InvalidType',
    `"${name}" has the type ${typeToString(type)}, which cannot be part of a key or an index`,
  );
}

/** The table with more constraints, their names checked and spelt as the table has them. No row is looked at. */
export function addConstraints(
  { database, entry: table }: Located<TableEntry>,
  added: readonly ast.Constraint[],
  attempt: Attempt,
): TableEntry {
  const constraints = [...table.constraints, ...added.map((constraint) => normalize(constraint, table))];
  const primaryKeys = constraints.filter((each) => each.kind === 'primaryKey');
  if (primaryKeys.length > 1) throw new SmewError('Catalog', `Table "${table.name}" can have only one primary key`);
  const notNull = new Set(constraints.flatMap((each) => (each.kind === 'notNull' ? [each.column] : [])));
  const implied = primaryKeys
    .flatMap((key) => ('columns' in key ? key.columns : []))
    .filter((column) => !notNull.has(column))
    .map((column) => ({ kind: 'notNull', column }) as const);
  const entry = { ...table, constraints: [...constraints, ...implied] };
  return {
    ...entry,
    constraints: entry.constraints.map((each) =>
      each.kind === 'foreignKey' ? link(each, { database, entry }, attempt) : each,
    ),
  };
}

function normalize(constraint: ast.Constraint, table: TableEntry): ast.Constraint {
  if (constraint.kind === 'check') return { ...constraint, condition: unqualified(constraint.condition, table) };
  const names = constraint.kind === 'notNull' ? [constraint.column] : constraint.columns;
  const columns = columnIndexes(table, names, 'put a constraint on').map((column) => table.columns[column]);
  if (constraint.kind === 'notNull') return { ...constraint, column: columns[0].name };
  for (const { name, type } of columns) checkKeyType(name, type);
  return { ...constraint, columns: columns.map((column) => column.name) };
}

/** Finds the key that a foreign key refers to. */
function link(constraint: ForeignKey, child: Located<TableEntry>, attempt: Attempt): ForeignKey {
  const { columns, offset } = constraint;
  const fail = (reason: string): never => {
    throw new SmewError('Binder', `Cannot make the foreign key: ${reason}`, { offset });
  };
  const parent = findParent(constraint, child, attempt) ?? fail('it must refer to a table of the same schema');
  const keys = parent.constraints.flatMap((each) =>
    each.kind === 'primaryKey' || each.kind === 'unique' ? [each] : [],
  );
  const written =
    constraint.referencedColumns ??
    keys.find((key) => key.kind === 'primaryKey')?.columns ??
    fail(`"${parent.name}" has no primary key`);
  if (written.length !== columns.length)
    fail(`it has ${columns.length} columns, and the key of "${parent.name}" has ${written.length}`);
  const referenced = columnIndexes(parent, written, 'refer to').map((column) => parent.columns[column]);
  const referencedColumns = referenced.map((column) => column.name);
  if (
    !keys.some(
      (key) => key.columns.length === written.length && key.columns.every((name, i) => name === referencedColumns[i]),
    )
  ) {
    fail(`"${parent.name}" has no primary key or unique constraint on (${written.join(', ')})`);
  }
  referenced.forEach(({ name, type }, i) => {
    const own = child.entry.columns[findColumn(child.entry.columns, columns[i])];
    if (!sameType(own.type, type))
      fail(`"${own.name}" is ${typeToString(own.type)}, but "${name}" is ${typeToString(type)}`);
  });
  return { ...constraint, referencedTable: [parent.name], referencedColumns };
}

function findParent(
  { referencedTable: name, offset }: ForeignKey,
  { database, entry }: Located<TableEntry>,
  { resolver }: Attempt,
): TableEntry | undefined {
  const last = name[name.length - 1];
  const place = name.length > 1 ? resolver.schema(name.slice(0, -1)) : { database, schema: entry.schema };
  if (place.database !== database || place.schema !== entry.schema) return undefined;
  if (sameName(last, entry.name)) return entry;
  return resolver.get('table', [database.name, entry.schema, last], offset).entry;
}
