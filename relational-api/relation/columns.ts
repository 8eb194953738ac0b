// The verbs that choose, make and change columns.
import { SmewError } from '../../engine/errors/error.js';
import { distinctNames, foldCase } from '../../engine/host/names.js';
import { isNumeric } from '../../engine/host/text-table.js';
import { typedValueOf } from '../../engine/host/value-in.js';
import { isRecord } from '../../engine/host/value-kind.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { parseExpressionList } from '../../engine/sql/parse.js';
import type { LogicalType } from '../../engine/types/logical-type.js';
import { Fragment } from '../expression/builders.js';
import { castNode } from '../expression/expression.js';
import { keyNode } from '../expression/keys.js';
import { checkName } from '../options.js';
import { isEmbeddable, operandNode } from '../query/embed.js';
import { callNode, columnNode, numberNode, STAR } from '../query/nodes.js';
import type { Step } from '../query/step.js';
import type { TypeLike } from '../sql-type.js';
import { derive, findColumn } from './derive.js';

/** The items of a select list, from names, expressions and objects of named ones. */
export function itemsOf(selections: readonly unknown[]): ast.Expression[] {
  return selections.flatMap((selection) => {
    if (selection instanceof Fragment) return selection.parse(parseExpressionList);
    if (isEmbeddable(selection) || !isRecord(selection)) return [keyNode(selection)];
    return Object.entries(selection).map(([alias, key]) => ({ ...keyNode(key), alias }));
  });
}

function numbered(items: readonly ast.Expression[], verb: string): ast.Expression[] {
  if (items.length === 0) throw new SmewError('InvalidInput', `${verb} needs at least one column`);
  const names = items.map(
    (item, i) => item.alias ?? (item.kind === 'column' ? item.path[item.path.length - 1] : `#${i}`),
  );
  return distinctNames(names).map((alias, i) => (alias === names[i] ? items[i] : { ...items[i], alias }));
}

export function select(input: Step, selections: readonly unknown[]): Step {
  const items = numbered(itemsOf(selections), 'select');
  return derive(input, () => ({ items }));
}

export function aggregate(input: Step, keys: readonly ast.Expression[], aggregates: readonly unknown[]): Step {
  const items = numbered([...keys, ...itemsOf(aggregates)], 'aggregate');
  const groupBy = keys.map((key, i) => (key.kind === 'column' && key.alias === undefined ? key : numberNode(i + 1)));
  return derive(input, () => ({ items, groupBy: keys.length > 0 ? groupBy : undefined }));
}

export function withColumns(input: Step, assignments: object): Step {
  const items = itemsOf([assignments]);
  if (items.some((item) => item.alias === undefined)) {
    throw new SmewError('InvalidInput', 'withColumns takes an object that names each column: { total: ... }');
  }
  return derive(input, () => {
    const existing = new Set(input.columns().map((column) => foldCase(column.name)));
    const isReplacement = (item: ast.Expression): boolean => existing.has(foldCase(item.alias ?? ''));
    return { items: [replacing(items.filter(isReplacement)), ...items.filter((item) => !isReplacement(item))] };
  });
}

function replacing(replace: readonly ast.Expression[]): ast.Star {
  return replace.length > 0 ? { ...STAR, replace } : STAR;
}

/** Puts a function of each named column in its place. */
function replaceColumns<Given>(
  input: Step,
  entries: () => readonly (readonly [string, Given])[],
  replace: (column: ast.Expression, given: Given) => ast.Expression,
): Step {
  return derive(input, () => ({
    items: [replacing(entries().map(([alias, given]) => ({ ...replace(columnNode(alias), given), alias })))],
  }));
}

export function drop(input: Step, names: readonly string[]): Step {
  const exclude = [...new Set(names)].map((name) => [checkName("A column's name", name)]);
  return exclude.length === 0 ? input : derive(input, () => ({ items: [{ ...STAR, exclude }] }));
}

export function rename(input: Step, names: Readonly<Record<string, unknown>>): Step {
  const pairs = Object.entries(names).map(([from, to]) => ({ from, to: checkName('A new name', to) }));
  if (pairs.length === 0) return input;
  return derive(input, () => {
    // SQL's RENAME passes over a name that is not there, and lets two columns share one.
    const renamed = new Map(pairs.map(({ from, to }) => [findColumn(input, from, 'rename').name, to]));
    const after = input.columns().map(({ name }) => renamed.get(name) ?? name);
    const repeated = after[distinctNames(after).findIndex((name, i) => name !== after[i])];
    if (repeated !== undefined) throw new SmewError('Binder', `rename: two columns would be named "${repeated}"`);
    return { items: [{ ...STAR, rename: pairs.map(({ from, to }) => ({ from: [from], to })) }] };
  });
}

export function cast(input: Step, types: Readonly<Record<string, TypeLike>>): Step {
  return replaceColumns(input, () => Object.entries(types), castNode);
}

export function unnest(input: Step, name: string): Step {
  return replaceColumns(
    input,
    () => [[checkName("A column's name", name), null]],
    (column) => callNode('unnest', column),
  );
}

/** Takes a value for each named column, or one value for all the columns of its kind. */
export function fillNull(input: Step, fill: unknown): Step {
  const entries = (): (readonly [string, unknown])[] => {
    if (isRecord(fill) && !isEmbeddable(fill)) return Object.entries(fill);
    const kind = isEmbeddable(fill) ? undefined : kindOf(typedValueOf(fill).type);
    const columns = input.columns().filter(({ type }) => !kind || type.id === 'NULL' || kindOf(type) === kind);
    return columns.map(({ name }) => [name, fill]);
  };
  return replaceColumns(input, entries, (column, value) => callNode('coalesce', column, operandNode(value)));
}

function kindOf(type: LogicalType): string {
  return isNumeric(type) ? 'number' : type.id.replace(/^TIMESTAMP.*/, 'TIMESTAMP');
}
