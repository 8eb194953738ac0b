import { withoutNullType } from '../../binder/index.js';
import { findColumn, type TableEntry } from '../../catalog/entry.js';
import type { Located } from '../../catalog/resolver.js';
import { interpret } from '../../compile/interpret.js';
import { SmewError, unreachable } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import type { Attempt } from '../attempt.js';
import { alterField } from './alter-field.js';
import { checkColumnType, defineColumns, mentions, renameColumnIn } from './columns.js';
import { addConstraints } from './constraints.js';
import { checkNoDependents, TableAlteration } from './table-alteration.js';

type Action<Kind extends ast.AlterAction['kind']> = ast.AlterAction & { readonly kind: Kind };
type TableAction = Exclude<ast.AlterAction, { readonly kind: 'rename' | 'ownedBy' }>;

export function alterTable(located: Located<TableEntry>, action: TableAction, attempt: Attempt): void {
  const alteration = new TableAlteration(located, attempt);
  const { table, catalog } = alteration;
  if (action.kind !== 'addColumn' && action.kind !== 'setDefault' && action.kind !== 'addConstraint')
    checkNoDependents(table, catalog);
  switch (action.kind) {
    case 'addColumn':
      return action.parent ? alterField(alteration, action) : addColumn(alteration, action);
    case 'dropColumn':
      return action.path.length > 1 ? alterField(alteration, action) : dropColumn(alteration, action);
    case 'renameColumn':
      return action.path.length > 1 ? alterField(alteration, action) : renameColumn(alteration, action);
    case 'setType':
      return setType(alteration, action);
    case 'setDefault':
      return alteration.redefine(
        alteration.withColumn(plainColumn(alteration, action.column), { default: action.value }),
      );
    case 'setNotNull':
      return addConstraint(alteration, { kind: 'notNull', column: action.column });
    case 'dropNotNull':
      return dropNotNull(alteration, action.column);
    case 'addConstraint':
      return addConstraint(alteration, action.constraint);
    default:
      return unreachable(action);
  }
}

function plainColumn(alteration: TableAlteration, name: string): number {
  const { index, generated } = alteration.column(name);
  if (generated) throw new SmewError('Binder', `Generated column "${name}" cannot be altered in this way`);
  return index;
}

function addColumn(alteration: TableAlteration, { column, constraints = [], ifNotExists }: Action<'addColumn'>): void {
  const { table, binder, located, attempt } = alteration;
  if (ifNotExists && findColumn(table.columns, column.name) >= 0) return;
  const columns = defineColumns(table, [column], binder.names);
  const added = columns[columns.length - 1];
  const origin = added.generated
    ? binder.bind(added.generated, 'generated columns', added.type)
    : { reads: [], compute: interpret(binder.default(added), []) };
  const entry = addConstraints({ ...located, entry: { ...table, columns } }, constraints, attempt);
  alteration.reshape(entry, [...alteration.unchanged(), origin]);
}

function dropColumn(alteration: TableAlteration, { path: [written], ifExists, cascade }: Action<'dropColumn'>): void {
  const { table } = alteration;
  if (ifExists && findColumn(table.columns, written) < 0) return;
  const { name } = alteration.column(written);
  const dropped = new Set([name]);
  for (const each of dropped) {
    for (const { name: other, generated } of table.columns) {
      if (!generated || !mentions(generated, table.name, each)) continue;
      if (!cascade)
        throw new SmewError(
          'Catalog',
          `Cannot drop "${name}": generated column "${other}" depends on it. Add CASCADE to drop both`,
        );
      dropped.add(other);
    }
  }
  const kept = [...table.columns.keys()].filter((column) => !dropped.has(table.columns[column].name));
  const columns = kept.map((column) => table.columns[column]);
  if (columns.every((column) => column.generated)) {
    throw new SmewError('Catalog', `Cannot drop "${name}": a table needs a column that is not generated`);
  }
  const constraints = table.constraints.filter((constraint) => {
    const involved = columnsOf(constraint, table);
    if (!involved.some((each) => dropped.has(each))) return true;
    if (constraint.kind === 'notNull' || (constraint.kind === 'check' && involved.length === 1)) return false;
    throw new SmewError(
      'Catalog',
      `Cannot drop "${name}": a ${CONSTRAINT_NAMES[constraint.kind]} constraint depends on it`,
    );
  });
  alteration.reshape({ ...table, columns, constraints }, kept);
}

const CONSTRAINT_NAMES = {
  check: 'CHECK',
  primaryKey: 'PRIMARY KEY',
  unique: 'UNIQUE',
  foreignKey: 'FOREIGN KEY',
} as const;

function columnsOf(constraint: ast.Constraint, table: TableEntry): readonly string[] {
  if (constraint.kind === 'notNull') return [constraint.column];
  if (constraint.kind !== 'check') return constraint.columns;
  return table.columns.map((column) => column.name).filter((name) => mentions(constraint.condition, table.name, name));
}

function renameColumn(alteration: TableAlteration, { path, to }: Action<'renameColumn'>): void {
  const { table } = alteration;
  const { name: from, index } = alteration.column(path[0]);
  const taken = findColumn(table.columns, to);
  if (taken >= 0 && taken !== index) throw new SmewError('Catalog', `Column with name "${to}" already exists`);
  const rename = (name: string): string => (name === from ? to : name);
  const columns = table.columns.map((column) => ({
    ...column,
    name: rename(column.name),
    generated: column.generated && renameColumnIn(column.generated, table.name, from, to),
  }));
  const constraints = table.constraints.map((each): ast.Constraint => {
    if (each.kind === 'notNull') return { ...each, column: rename(each.column) };
    if (each.kind === 'check') return { ...each, condition: renameColumnIn(each.condition, table.name, from, to) };
    if (each.kind !== 'foreignKey') return { ...each, columns: each.columns.map(rename) };
    const isOwn = each.referencedTable[0] === table.name;
    if (each.columns.includes(from) || (isOwn && each.referencedColumns?.includes(from))) {
      throw new SmewError('Catalog', `Cannot rename "${from}", which is part of a foreign key`);
    }
    return each;
  });
  alteration.redefine({ ...table, columns, constraints });
}

function setType(alteration: TableAlteration, action: Action<'setType'>): void {
  const { table, binder } = alteration;
  const index = plainColumn(alteration, action.column);
  const { name } = table.columns[index];
  checkRetypable(table, name);
  const declared = action.type && binder.names.resolveType(action.type);
  const value = action.using ?? { kind: 'column', path: [name] };
  const type = withoutNullType(declared ?? binder.bind(value, 'ALTER TABLE').bound.type);
  checkColumnType({ name, type });
  const origin = binder.bind(value, 'ALTER TABLE', type);
  alteration.reshape(alteration.withColumn(index, { type }), alteration.unchanged().with(index, origin));
}

function checkRetypable(table: TableEntry, name: string): void {
  for (const constraint of table.constraints) {
    if (constraint.kind === 'notNull' || !columnsOf(constraint, table).includes(name)) continue;
    throw new SmewError(
      'Binder',
      `Cannot change the type of "${name}", which has a ${CONSTRAINT_NAMES[constraint.kind]} constraint`,
    );
  }
  const dependent = table.columns.find(({ generated }) => generated && mentions(generated, table.name, name));
  if (dependent)
    throw new SmewError(
      'Binder',
      `Cannot change the type of "${name}": generated column "${dependent.name}" depends on it`,
    );
}

function addConstraint(alteration: TableAlteration, constraint: ast.Constraint): void {
  const { table, located, attempt } = alteration;
  if (constraint.kind === 'notNull') {
    const { name } = alteration.column(constraint.column);
    if (table.constraints.some((each) => each.kind === 'notNull' && each.column === name)) return;
  }
  alteration.constrain(addConstraints(located, [constraint], attempt));
}

function dropNotNull(alteration: TableAlteration, written: string): void {
  const { table } = alteration;
  const { name } = alteration.column(written);
  if (table.constraints.some((each) => each.kind === 'primaryKey' && each.columns.includes(name))) {
    throw new SmewError('Catalog', `"${name}" is part of the primary key, so it must stay NOT NULL`);
  }
  const constraints = table.constraints.filter((each) => each.kind !== 'notNull' || each.column !== name);
  alteration.redefine({ ...table, constraints });
}
