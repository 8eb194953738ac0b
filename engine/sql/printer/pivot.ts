import type { Pivot, PivotColumn, PivotEntry, Unpivot } from '../ast/index.js';
import { restrictedText, selectItemText } from './expression.js';
import { subqueryText, tupleText } from './query.js';
import { quoteAlias, quoteName, quoteNameList } from './quote.js';
import { commaList, lines, type Style, words } from './style.js';
import { tableText } from './table.js';

/** The clause needs aggregates, and the values of every column; the statement can go without. */
export function fitsPivotClause({ on, aggregates }: Pivot): boolean {
  return (
    on.length > 0 && aggregates.length > 0 && on.every((column) => column.entries ?? column.enumName ?? column.query)
  );
}

export function pivotClauseText(pivot: Pivot, style: Style): string {
  const columns = pivot.on.map((column) => columnText(column, style)).join(' ');
  const inside = words(commaList(pivot.aggregates, selectItemText, style), 'FOR', columns, groupByText(pivot));
  return lines(style, tableText(pivot.source, style), `PIVOT (${inside})`);
}

export function pivotStatementText(pivot: Pivot, style: Style): string {
  return lines(
    style,
    `PIVOT ${tableText(pivot.source, style)}`,
    pivot.on.length > 0 && `ON ${commaList(pivot.on, columnText, style)}`,
    pivot.aggregates.length > 0 && `USING ${commaList(pivot.aggregates, selectItemText, style)}`,
    groupByText(pivot),
  );
}

export function unpivotClauseText(
  { source, entries, nameColumn, valueColumns, includeNulls }: Unpivot,
  style: Style,
): string {
  const values = valueColumns.length === 1 ? quoteName(valueColumns[0]) : quoteNameList(valueColumns);
  const inside = `${values} FOR ${quoteName(nameColumn)} IN (${commaList(entries, entryText, style)})`;
  return lines(style, tableText(source, style), words('UNPIVOT', includeNulls && 'INCLUDE NULLS', `(${inside})`));
}

function groupByText({ groupBy }: Pivot): string | undefined {
  return groupBy?.length ? `GROUP BY ${groupBy.map(quoteName).join(', ')}` : undefined;
}

function columnText({ expressions, entries, query, enumName }: PivotColumn, style: Style): string {
  return words(
    expressions.length === 1 ? restrictedText(expressions[0], style) : tupleText(expressions, style),
    entries && `IN (${commaList(entries, entryText, style)})`,
    query && `IN ${subqueryText(query, style)}`,
    enumName && `IN ${quoteName(enumName)}`,
  );
}

function entryText({ values, alias }: PivotEntry, style: Style): string {
  return words(tupleText(values, style), alias !== undefined && `AS ${quoteAlias(alias)}`);
}
