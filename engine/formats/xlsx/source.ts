import { SmewError } from '../../errors/error.js';
import { batchSource } from '../../host/batch-source.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import type { TableSource } from '../../vector/source.js';
import type { Vector } from '../../vector/vector.js';
import type { FileSession } from '../format.js';
import type { InputFile } from '../io/input.js';
import { optionError } from '../options.js';
import { readCells } from './cells.js';
import { cellAs } from './convert.js';
import { findTable, firstFrom, type SheetSettings, type TableColumn } from './table.js';
import { readWorkbook, type Sheet } from './workbook.js';
import { Parts } from './xml.js';

/** A sheet as a table. It is read whole, since any cell may decide the type of its column. */
export function openSheet(
  file: InputFile,
  sheetName: string | undefined,
  settings: SheetSettings,
  session: FileSession,
): TableSource {
  const parts = new Parts(file, () => session.checkInterrupt());
  const workbook = readWorkbook(parts);
  const sheet = chooseSheet(file, workbook.sheets, sheetName);
  const cells = readCells(parts, workbook, sheet, settings.range ?? {});
  const place = `sheet "${sheet.name}" of "${file.name}"`;
  if (cells.rows.length === 0 && !settings.range)
    throw new SmewError('InvalidInput', `The ${place} is empty. ${listSheets(workbook.sheets)}`);
  const warn = (message: string): void => session.warn(`In ${place}: ${message}`);
  const { count, first } = cells.faults;
  if (count > 0 && !settings.ignoresErrors)
    warn(`read ${first}${count > 1 ? ` and ${count - 1} more such cells` : ''} as NULL`);
  const { columns, rows } = findTable(cells, settings, warn);
  const reader = (wanted: readonly number[]) => (start: number, length: number) =>
    wanted.map((column) => vectorAt(columns[column], rows.slice(start, start + length)));
  return batchSource(file.name, columns, [{ rowCount: rows.length, columns, reader }]);
}

function listSheets(sheets: readonly Sheet[]): string {
  return `The option sheet can be ${sheets.map(({ name }) => `'${name}'`).join(', ')}`;
}

function chooseSheet(file: InputFile, sheets: readonly Sheet[], name: string | undefined): Sheet {
  const sheet =
    name === undefined
      ? (sheets.find(({ isHidden }) => !isHidden) ?? sheets[0])
      : sheets.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (!sheet)
    throw optionError(
      `"${file.name}" has no sheet${name === undefined ? '' : ` named '${name}'. ${listSheets(sheets)}`}`,
    );
  return sheet;
}

function vectorAt({ type, cells }: TableColumn, rows: readonly number[]): Vector {
  let next = firstFrom(cells, rows[0]);
  const valueIn = (row: number): Value =>
    cells.rows[next] === row ? cellAs(type, cells.types[next], cells.values[next++]) : null;
  return vectorOf(type, rows.map(valueIn));
}
