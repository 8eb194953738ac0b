import type { BindContext } from '../../binder/context.js';
import { withoutNullType } from '../../binder/index.js';
import { type ColumnEntry, findColumn, sameName } from '../../catalog/entry.js';
import { SmewError } from '../../errors/error.js';
import { checkCollation } from '../../functions/text/collation.js';
import type * as ast from '../../sql/ast/index.js';
import { mapChildren, someExpression } from '../../sql/walk.js';
import { lambdaParameters } from '../../sql/ast/index.js';
import { type Field, type LogicalType, NULL } from '../../types/logical-type.js';
import { circularColumn, RowBinder } from '../changes/row-expression.js';

interface Columns {
  readonly name: string;
  readonly columns: readonly ColumnEntry[];
}

/** The table's columns and then the newly defined ones, with the types of generated columns worked out. */
export function defineColumns(
  table: Columns,
  definitions: readonly ast.ColumnDefinition[],
  names: BindContext,
): ColumnEntry[] {
  const columns = [...table.columns];
  const untyped = new Set<string>();
  for (const { name, type, default: fallback, generated, offset } of definitions) {
    if (findColumn(columns, name) >= 0)
      throw new SmewError('Catalog', `Column with name "${name}" already exists`, { offset });
    if (
      generated &&
      someExpression(
        generated,
        (each) => each.kind === 'column' && each.path.length > 1 && sameName(each.path[0], table.name),
      )
    ) {
      throw new SmewError('Parser', `Generated column "${name}" cannot name its table: use plain column names`, {
        offset,
      });
    }
    if (!type) untyped.add(name);
    columns.push({ name, type: type ? names.resolveType(type) : NULL, default: fallback, generated });
  }
  while (untyped.size > 0) {
    const ready = columns.findIndex(
      ({ name, generated }) =>
        generated && untyped.has(name) && ![...untyped].some((other) => mentions(generated, table.name, other)),
    );
    const column = columns[ready];
    if (!column?.generated) throw circularColumn([...untyped][0]);
    const { bound } = new RowBinder({ name: table.name, columns }, names).bind(column.generated, 'generated columns');
    columns[ready] = { ...column, type: withoutNullType(bound.type) };
    untyped.delete(column.name);
  }
  for (const column of columns) checkColumnType(column);
  return columns;
}

export function checkColumnType({ name, type }: Field): void {
  if (type.id === 'VARCHAR' && type.collation) checkCollation(type.collation);
  if (!hasUnnamedStruct(type)) return;
  throw new SmewError(
    'InvalidInput',
    `Column "${name}" holds a struct whose fields have no names. Name them: {'a': 1}`,
  );
}

function hasUnnamedStruct(type: LogicalType): boolean {
  if (type.id === 'STRUCT') return type.fields.some((field) => field.name === '' || hasUnnamedStruct(field.type));
  if (type.id === 'MAP') return hasUnnamedStruct(type.key) || hasUnnamedStruct(type.value);
  return 'element' in type && hasUnnamedStruct(type.element);
}

/** An expression over a table's row, with each reference to one column given another name. */
export function renameColumnIn(expression: ast.Expression, table: string, from: string, to: string): ast.Expression {
  const rename = (each: ast.Expression): ast.Expression => {
    if (each.kind === 'lambda' && lambdaParameters(each)?.some((name) => sameName(name, from)) && each.keyword)
      return each;
    if (each.kind !== 'column') return mapChildren(each, { expression: rename });
    const at = each.path.length > 1 && sameName(each.path[0], table) && sameName(each.path[1], from) ? 1 : 0;
    return sameName(each.path[at], from) ? { ...each, path: each.path.with(at, to) } : each;
  };
  return rename(expression);
}

/** An expression over a table's row without the table's name before its columns, so that it outlives a rename. */
export function unqualified(expression: ast.Expression, table: Columns): ast.Expression {
  if (expression.kind !== 'column') return mapChildren(expression, { expression: (each) => unqualified(each, table) });
  const { path } = expression;
  const at = path.findIndex(
    (part, i) => i < path.length - 1 && sameName(part, table.name) && findColumn(table.columns, path[i + 1]) >= 0,
  );
  return at < 0 ? expression : { ...expression, path: path.slice(at + 1) };
}

export function mentions(expression: ast.Expression, table: string, column: string): boolean {
  const marker = '\0';
  const marked = renameColumnIn(expression, table, column, marker);
  return someExpression(marked, (each) => each.kind === 'column' && each.path.includes(marker));
}
