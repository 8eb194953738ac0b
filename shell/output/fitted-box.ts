import { countRows, exportText } from '../../engine/host/rows-out.js';
import { drawTable, isNumeric, type TablePart, type TextRow } from '../../engine/host/text-table.js';
import type { LogicalType } from '../../engine/types/logical-type.js';
import type { Chunk } from '../../engine/vector/vector.js';
import { type Rendering, sliceChunk } from './rendering.js';
import type { Element } from './theme.js';

/** The gap would take the room of a row, and hide hardly more. */
const SPARE_ROWS = 3;

const PARTS: Readonly<Record<Exclude<TablePart, 'value'>, Element>> = {
  name: 'column_name',
  type: 'column_type',
  null: 'null_value',
  footer: 'footer',
  border: 'layout',
};

/** The first and the last rows, in as many columns as fit. */
export function* fittedBox(rendering: Rendering): Generator<string> {
  const { columns, settings, timeZone, maxRows, maxWidth, paint } = rendering;
  const chunks = [...rendering.chunks].filter((chunk) => chunk !== undefined);
  const rowCount = countRows(chunks);
  const textOf = (start: number, end: number): TextRow[] =>
    exportText({ columns, chunks: rowsBetween(chunks, start, end) }, timeZone);
  const isCut = rowCount > maxRows + SPARE_ROWS;
  const rows = textOf(0, isCut ? Math.ceil(maxRows / 2) : rowCount);
  const lastRows = isCut ? textOf(rowCount - Math.floor(maxRows / 2), rowCount) : undefined;
  const style = (text: string, part: TablePart, type?: LogicalType): string => {
    if (part === 'value') return paint(text, type && elementOf(type));
    const hint = part === 'footer' && rendering.offersLast && text.includes('shown') ? '; .last shows all' : '';
    return paint(text + hint, PARTS[part]);
  };
  yield `${drawTable({ columns, rows, lastRows, rowCount }, { maxWidth, style, nullText: settings.nullText, header: settings.headers })}\n`;
}

function rowsBetween(chunks: readonly Chunk[], start: number, end: number): Chunk[] {
  let at = 0;
  return chunks.flatMap((chunk) => {
    const [from, to] = [Math.max(start - at, 0), Math.min(end - at, chunk.count)];
    at += chunk.count;
    return from < to ? sliceChunk(chunk, from, to) : [];
  });
}

function elementOf(type: LogicalType): Element {
  if (isNumeric(type)) return 'numeric_value';
  return /^(?:DATE|TIME|INTERVAL)/.test(type.id) ? 'temporal_value' : 'string_value';
}
