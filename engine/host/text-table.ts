import type { Field, LogicalType } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { isIntegerType } from '../types/representation.js';
import { clipText, escapeControls, textWidth } from './text-width.js';

export type TextRow = readonly (string | null)[];

export interface TextTable {
  readonly columns: readonly Field[];
  /** The first rows. */
  readonly rows: readonly TextRow[];
  /** The last rows, drawn after a gap. */
  readonly lastRows?: readonly TextRow[];
  /** How many rows there are in all; `undefined` when there are more than these, but no one has counted them. */
  readonly rowCount: number | undefined;
}

export interface TextTableOptions {
  /** The terminal cells to fit in, by narrowing columns and then leaving out the middle ones. */
  readonly maxWidth?: number;
  /** Colours a part of the table once it has been measured. */
  readonly style?: (text: string, part: TablePart, type?: LogicalType) => string;
  readonly nullText?: string;
  /** Whether to draw the names and types. */
  readonly header?: boolean;
}

export type TablePart = 'name' | 'type' | 'value' | 'null' | 'footer' | 'border';

interface DrawnColumn {
  readonly name: string;
  readonly type: string;
  readonly logicalType?: LogicalType;
  readonly cells: readonly (string | null)[];
  readonly alignRight: boolean;
  width: number;
}

const DEFAULT_WIDTH = 120;
/** Columns are not narrowed below this to make room for others. */
const NARROWEST_CLIPPED = 20;
/** A column's padding and border. */
const MARGIN = 3;
/** More UTF-16 units than this for each cell of width cannot show, and so need not be measured. */
const UNITS_PER_CELL = 16;

/** Draws rows in a box, with each column's type under its name. */
export function drawTable(table: TextTable, options: TextTableOptions = {}): string {
  const { maxWidth = DEFAULT_WIDTH, style = (text) => text, nullText = 'NULL', header = true } = options;
  const rows = [...table.rows, ...(table.lastRows ?? [])];
  const all = table.columns.map((field, index) => measure(field, index, rows, maxWidth, nullText));
  const { columns, shown } = fit(all, maxWidth);
  const footer = style(footerOf({ ...table, rows }, shown), 'footer');
  if (columns.length === 0) return footer;

  const rule = (left: string, middle: string, right: string): string =>
    style(left + columns.map((column) => '─'.repeat(column.width + 2)).join(middle) + right, 'border');
  const bar = style('│', 'border');
  const line = (cell: (column: DrawnColumn) => string): string => `${bar} ${columns.map(cell).join(` ${bar} `)} ${bar}`;
  const body = rows.map((_, row) =>
    line((column) =>
      style(
        pad(column.cells[row] ?? nullText, column),
        column.cells[row] === null ? 'null' : 'value',
        column.logicalType,
      ),
    ),
  );
  if (table.lastRows)
    body.splice(
      table.rows.length,
      0,
      line((column) => style(pad('⋮', column), 'border')),
    );
  const heading = [
    line((column) => style(pad(column.name, column), 'name')),
    line((column) => style(pad(column.type, column), 'type')),
  ];
  return [
    rule('┌', '┬', '┐'),
    ...(header ? heading : []),
    ...(header && body.length > 0 ? [rule('├', '┼', '┤')] : []),
    ...body,
    rule('└', '┴', '┘'),
    footer,
  ].join('\n');
}

export function isNumeric(type: LogicalType): boolean {
  return isIntegerType(type) || ['DECIMAL', 'FLOAT', 'DOUBLE', 'BIGNUM'].includes(type.id);
}

function measure(
  field: Field,
  index: number,
  rows: readonly TextRow[],
  maxWidth: number,
  nullText: string,
): DrawnColumn {
  const printable = (text: string): string => escapeControls(text.slice(0, maxWidth * UNITS_PER_CELL));
  const name = printable(field.name);
  const type = clipText(printable(typeToString(field.type)), 2 * NARROWEST_CLIPPED);
  const cells = rows.map((row) => row[index]).map((cell) => (cell === null ? null : printable(cell)));
  const width = [name, type, ...cells].reduce((widest, text) => Math.max(widest, textWidth(text ?? nullText)), 1);
  return { name, type, logicalType: field.type, cells, alignRight: isNumeric(field.type), width };
}

function fit(all: DrawnColumn[], maxWidth: number): { columns: DrawnColumn[]; shown: number } {
  const widthAt = (columns: readonly DrawnColumn[], cap: number): number =>
    columns.reduce((sum, column) => sum + Math.min(column.width, cap) + MARGIN, 1);
  const gap: DrawnColumn = { name: '…', type: '', cells: all[0]?.cells.map(() => '…'), alignRight: false, width: 1 };
  let columns = all;
  let shown = all.length;
  while (shown > 1 && widthAt(columns, NARROWEST_CLIPPED) > maxWidth) {
    shown = Math.min(shown - 1, maxWidth);
    columns = [...all.slice(0, Math.ceil(shown / 2)), gap, ...all.slice(all.length - Math.floor(shown / 2))];
  }
  let cap = Math.min(maxWidth, Math.max(1, ...columns.map((column) => column.width)));
  while (cap > 1 && widthAt(columns, cap) > maxWidth) cap--;
  for (const column of columns) column.width = Math.min(column.width, cap);
  return { columns, shown };
}

function pad(text: string, { width, alignRight }: DrawnColumn): string {
  const clipped = clipText(text, width);
  const padding = ' '.repeat(Math.max(0, width - textWidth(clipped)));
  return alignRight ? padding + clipped : clipped + padding;
}

function footerOf({ columns, rows, rowCount }: TextTable, shownColumns: number): string {
  const counted = (count: number, noun: string, shown: number): string =>
    `${count} ${noun}${count === 1 ? '' : 's'}${shown < count ? ` (${shown} shown)` : ''}`;
  const rowsText =
    rowCount === undefined
      ? `first ${counted(rows.length, 'row', rows.length)}`
      : counted(rowCount, 'row', rows.length);
  return shownColumns < columns.length ? `${rowsText}, ${counted(columns.length, 'column', shownColumns)}` : rowsText;
}
