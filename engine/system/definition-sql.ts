import type { ColumnEntry, Entry, TableEntry } from '../catalog/entry.js';
import { MAIN_SCHEMA } from '../catalog/entry.js';
import type { Catalog } from '../catalog/snapshot.js';
import { required } from '../errors/error.js';
import type * as ast from '../sql/ast/index.js';
import { printExpression, printQuery, printStatement, quoteName, quotePath } from '../sql/print.js';
import type { LogicalType } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';

/** JS data in a view has no text, so it is shown by a placeholder. */
const PLACEHOLDERS = { hostTable: () => 'javascript_data', hostValue: () => 'javascript_value' };

export function pathOf({ schema, name }: Entry): string[] {
  return schema === MAIN_SCHEMA || schema === '' ? [name] : [schema, name];
}

/** The CREATE statement of an entry, which DuckDB runs too. */
export function definitionSql(entry: Entry, catalog: Catalog, temporary = false): string {
  const create = temporary ? 'CREATE TEMP' : 'CREATE';
  const name = quotePath(pathOf(entry));
  switch (entry.kind) {
    case 'schema':
      return `CREATE SCHEMA ${name};`;
    case 'table':
      return `${create} TABLE ${name}(${tableElements(entry).join(', ')});`;
    case 'view': {
      const aliases = entry.columnAliases ? ` (${nameList(entry.columnAliases)})` : '';
      return `${create} VIEW ${name}${aliases} AS ${printQuery(entry.query, PLACEHOLDERS)};`;
    }
    case 'index': {
      const table = quotePath(pathOf(required(catalog.byId(entry.table), 'The table of an index')));
      const keys = entry.keys.map(indexKeySql).join(', ');
      return `CREATE ${entry.unique ? 'UNIQUE ' : ''}INDEX ${quoteName(entry.name)} ON ${table}(${keys});`;
    }
    case 'sequence': {
      const { definition, upcoming } = entry.sequence;
      const { increment, minimum, maximum, cycle } = definition;
      const bounds = `MINVALUE ${minimum} MAXVALUE ${maximum}`;
      return `${create} SEQUENCE ${name} INCREMENT BY ${increment} ${bounds} START ${upcoming} ${cycle ? '' : 'NO '}CYCLE;`;
    }
    case 'type':
      return `${create} TYPE ${name} AS ${typeSql(entry.type)};`;
    case 'macro':
    case 'tableMacro':
      return `${printStatement({ kind: 'createMacro', name: pathOf(entry), overloads: entry.overloads, temporary }, PLACEHOLDERS)};`;
  }
}

export function indexKeySql(key: ast.Expression): string {
  return key.kind === 'column' ? printExpression(key) : `(${printExpression(key)})`;
}

export function constraintSql(constraint: ast.Constraint, table: TableEntry): string {
  switch (constraint.kind) {
    case 'notNull':
      return 'NOT NULL';
    case 'check':
      return `CHECK(${printExpression(constraint.condition)})`;
    case 'primaryKey':
      return `PRIMARY KEY(${nameList(constraint.columns)})`;
    case 'unique':
      return `UNIQUE(${nameList(constraint.columns)})`;
    case 'foreignKey': {
      const parent = quotePath(pathOf({ ...table, name: constraint.referencedTable[0] }));
      return `FOREIGN KEY (${nameList(constraint.columns)}) REFERENCES ${parent}(${nameList(constraint.referencedColumns ?? [])})`;
    }
  }
}

function tableElements(table: TableEntry): string[] {
  const onColumn = (constraint: ast.Constraint): string | undefined => {
    if (constraint.kind === 'notNull') return constraint.column;
    const isKey = constraint.kind === 'primaryKey' || constraint.kind === 'unique';
    return isKey && constraint.columns.length === 1 ? constraint.columns[0] : undefined;
  };
  const primaryKey = table.constraints.flatMap((each) => (each.kind === 'primaryKey' ? each.columns : []));
  const columns = table.columns.map((column) => {
    const kinds = table.constraints.filter((each) => onColumn(each) === column.name).map((each) => each.kind);
    const notNull = kinds.includes('notNull') && !primaryKey.includes(column.name) ? ' NOT NULL' : '';
    const key = `${kinds.includes('primaryKey') ? ' PRIMARY KEY' : ''}${kinds.includes('unique') ? ' UNIQUE' : ''}`;
    return columnSql(column) + notNull + key;
  });
  const others = table.constraints.filter((each) => onColumn(each) === undefined);
  return [...columns, ...others.map((each) => constraintSql(each, table))];
}

function columnSql({ name, type, default: fallback, generated }: ColumnEntry): string {
  const head = `${quoteName(name)} ${typeSql(type)}`;
  if (generated) return `${head} GENERATED ALWAYS AS(${printExpression(generated)})`;
  return fallback ? `${head} DEFAULT(${printExpression(fallback)})` : head;
}

/** A type spelt out, so that it means the same where its user types do not exist. */
function typeSql(type: LogicalType): string {
  const collation = type.id === 'VARCHAR' && type.collation ? ` COLLATE ${quotePath(type.collation.split('.'))}` : '';
  return typeToString(type) + collation;
}

function nameList(names: readonly string[]): string {
  return names.map((name) => quoteName(name)).join(', ');
}
