import { countRows, exportText } from '../../engine/host/rows-out.js';
import { drawTable, isNumeric, type TablePart, type TextRow, type TextTable } from '../../engine/host/text-table.js';
import type { LogicalType } from '../../engine/types/logical-type.js';
import { sliceChunk } from '../../engine/vector/slice.js';
import type { Chunk } from '../../engine/vector/vector.js';
import type { Rendering } from './rendering.js';
import type { Element } from './theme.js';

/** The gap would take the room of a row, and hide hardly more. */
const SPARE_ROWS = 3;
/** A longer result is drawn as several boxes, so that its text need not all be made before any is shown. */
const BOX_ROWS = 10_000;

const PARTS: Readonly<Record<Exclude<TablePart, 'value' | 'footer'>, Element>> = {
  name: 'column_name',
  type: 'column_type',
  null: 'null_value',
  border: 'layout',
};

/** The first and the last rows, in as many columns as fit. */
export function* fittedBox(rendering: Rendering): Generator<string> {
  const { columns, settings, timeZone, maxRows, maxWidth, paint } = rendering;
  const chunks = [...rendering.chunks].filter((chunk) => chunk !== undefined);
  const rowCount = countRows(chunks);
  const textOf = (start: number, end: number): TextRow[] =>
    exportText({ columns, chunks: rowsBetween(chunks, start, end) }, timeZone);
  const draw = (table: Omit<TextTable, 'columns'>, reword = (footer: string): string => footer): string => {
    const style = (text: string, part: TablePart, type?: LogicalType): string => {
      if (part !== 'footer') return paint(text, part === 'value' ? type && elementOf(type) : PARTS[part]);
      return paint(
        reword(text) + (rendering.offersLast && text.includes('shown') ? '; .last shows all' : ''),
        'footer',
      );
    };
    return `${drawTable({ columns, ...table }, { maxWidth, style, nullText: settings.nullText, header: settings.headers })}\n`;
  };

  if (rowCount > maxRows + SPARE_ROWS) {
    yield draw({
      rows: textOf(0, Math.ceil(maxRows / 2)),
      lastRows: textOf(rowCount - Math.floor(maxRows / 2), rowCount),
      rowCount,
    });
  } else if (rowCount <= BOX_ROWS) {
    yield draw({ rows: textOf(0, rowCount), rowCount });
  } else {
    for (let start = 0; start < rowCount; start += BOX_ROWS) {
      const rows = textOf(start, start + BOX_ROWS);
      yield draw({ rows, rowCount: rows.length }, (footer) =>
        footer.replace(/^\d+ rows?/, `rows ${start + 1}–${start + rows.length} of ${rowCount}`),
      );
    }
  }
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
