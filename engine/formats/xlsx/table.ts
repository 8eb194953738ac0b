// Finds the table among the cells of a sheet: its edges, its header and the type of each column.
import { distinctNames } from '../../host/names.js';
import { DOUBLE, type Field, INTERVAL, type LogicalType, TIMESTAMP, VARCHAR } from '../../types/logical-type.js';
import { normalizeName } from '../csv/header.js';
import { type CellRange, columnLetters } from './address.js';
import type { CellColumn, Cells } from './cells.js';
import { cellText } from './convert.js';

export interface SheetSettings {
  readonly range: CellRange | undefined;
  readonly header: boolean | undefined;
  readonly allVarchar: boolean;
  readonly emptyAsVarchar: boolean;
  readonly ignoresErrors: boolean;
  readonly stopsAtEmpty: boolean;
  readonly normalizesNames: boolean;
}

export interface TableColumn extends Field {
  readonly cells: CellColumn;
}

export interface SheetTable {
  readonly columns: readonly TableColumn[];
  /** The number of each row of data, in order. */
  readonly rows: readonly number[];
}

const NO_CELLS: CellColumn = { rows: [], types: [], values: [] };
const MOST_TITLE_ROWS = 10;

function sequence(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}

/** The position of the first cell in or below a row. */
export function firstFrom({ rows }: CellColumn, row: number): number {
  let low = 0;
  for (let high = rows.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

function typesInRow({ columns }: Cells, row: number): LogicalType[] {
  return [...columns.values()].flatMap((column) => {
    const at = firstFrom(column, row);
    return column.rows[at] === row ? column.types[at] : [];
  });
}

function isAllText(types: readonly LogicalType[]): boolean {
  return types.length > 0 && types.every((type) => type === VARCHAR);
}

/** A title is a text alone in its row, above a header of several. */
function countTitleRows(cells: Cells): number {
  const top = cells.rows.slice(0, MOST_TITLE_ROWS + 1).map((row) => typesInRow(cells, row));
  const first = top.findIndex((types) => types.length > 1);
  return first > 0 && top.slice(0, first + 1).every(isAllText) ? first : 0;
}

export function findTable(cells: Cells, settings: SheetSettings, warn: (message: string) => void): SheetTable {
  const { range } = settings;
  const titles = range || settings.header === false ? 0 : countTitleRows(cells);
  if (titles > 0)
    warn(
      `skipped ${titles === 1 ? 'row' : 'rows'} ${cells.rows.slice(0, titles).join(', ')} as a title. Give a range to choose the rows`,
    );
  const top = range?.top ?? cells.rows[titles] ?? 1;
  const filled = [...cells.columns]
    .filter(([, column]) => firstFrom(column, top) < column.rows.length)
    .map(([number]) => number);
  const left = range?.left ?? (filled.length > 0 ? Math.min(...filled) : 1);
  const right = range?.right ?? Math.max(left, ...filled);
  const hasHeader = settings.header ?? isAllText(typesInRow(cells, top));
  const first = hasHeader ? top + 1 : top;
  const rows = dataRows(cells, first, settings, range !== undefined || left === right);
  const numbers = sequence(left, right);
  const names = numbers.map((number) => {
    const column = cells.columns.get(number) ?? NO_CELLS;
    const at = firstFrom(column, top);
    const title = hasHeader && column.rows[at] === top ? cellText(column.types[at], column.values[at]).trim() : '';
    const name = title || columnLetters(number) + (range ? '' : top);
    return settings.normalizesNames ? normalizeName(name) : name;
  });
  const columns = distinctNames(names).map((name, i) => {
    const column = cells.columns.get(numbers[i]) ?? NO_CELLS;
    const [from, to] = [first, (rows.at(-1) ?? 0) + 1].map((row) => firstFrom(column, row));
    const mixed = (at: number): void =>
      warn(
        `read "${name}" as VARCHAR, since ${columnLetters(numbers[i])}${column.rows[at]} is of another kind than the cells above it. With ignore_errors = true such cells are NULL`,
      );
    return { name, type: columnType(column, from, to, settings, mixed), cells: column };
  });
  return { columns, rows };
}

/** A blank row is a row of NULLs in a range or in a single column. Elsewhere it is only spacing. */
function dataRows(cells: Cells, first: number, { range, stopsAtEmpty }: SheetSettings, keepsBlanks: boolean): number[] {
  const filled = cells.rows.filter((row) => row >= first);
  if (stopsAtEmpty) return filled.filter((row, i) => row === first + i);
  return keepsBlanks ? sequence(first, range?.bottom ?? filled.at(-1) ?? 0) : filled;
}

function commonKind(a: LogicalType, b: LogicalType): LogicalType | undefined {
  if (a === b) return a;
  const pair = [a.id, b.id].sort().join();
  return pair === 'DATE,TIMESTAMP' ? TIMESTAMP : pair === 'INTERVAL,TIME' ? INTERVAL : undefined;
}

function columnType(
  { types, values }: CellColumn,
  from: number,
  to: number,
  settings: SheetSettings,
  mixed: (at: number) => void,
): LogicalType {
  if (settings.allVarchar) return VARCHAR;
  let type: LogicalType | undefined;
  for (let at = from; at < to; at++) {
    if (values[at] === '') continue;
    const common = commonKind(type ?? types[at], types[at]);
    if (common) type = common;
    else if (!settings.ignoresErrors) {
      mixed(at);
      return VARCHAR;
    }
  }
  return type ?? (settings.emptyAsVarchar || from < to ? VARCHAR : DOUBLE);
}
