import { SmewError } from '../../engine/errors/error.js';
import { decoderOf } from '../../engine/host/arrow/decode.js';
import { arrowSchemaOf, recordBatchOf } from '../../engine/host/arrow/export.js';
import type { ArrowBatch } from '../../engine/host/arrow/layout.js';
import { exportText } from '../../engine/host/rows-out.js';
import type { TextRow, TextTable } from '../../engine/host/text-table.js';
import type { Contents } from '../../relational-api/result/readable.js';
import type { Result } from '../../relational-api/result/result.js';
import type { Settings } from '../cells/settings.js';
import type { Distribution } from './distributions.js';

/** The part of a result that a table shows. */
export interface Preview extends TextTable {
  /** How many of the columns fit in HTML. */
  readonly shownColumns: number;
  /** For a summary, the histogram of the column that each row describes. */
  readonly distributions?: readonly Distribution[];
}

/** Whatever the settings say, a table has no more rows than this, nor much more HTML than so many characters. */
const MOST_ROWS = 10_000;
const MOST_CHARACTERS = 2_000_000;
const MARKUP_PER_VALUE = 40;

export function rowLimit(setting: number): number {
  return Math.min(setting || MOST_ROWS, MOST_ROWS);
}

export function previewOf(result: Result, maxRows: number, { columnlimit, textlimit }: Settings): Preview {
  const columns = result.columns.map(({ name, type }) => ({ name, type: type.logical }));
  const shownColumns = Math.min(columns.length, columnlimit || Infinity);
  const longest = Math.min(textlimit || Infinity, MOST_CHARACTERS / shownColumns);
  const rows: TextRow[] = [];
  let characters = 0;
  for (const whole of textOf(result.firstRows(maxRows))) {
    const row = whole.map((text) => (text === null ? null : clip(text, longest)));
    for (const text of row.slice(0, shownColumns)) characters += MARKUP_PER_VALUE + (text?.length ?? 0);
    if (characters > MOST_CHARACTERS && rows.length > 0) break;
    rows.push(row);
  }
  return { columns, shownColumns, rows, rowCount: result.rowCount };
}

export function clip(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).replace(/\p{Surrogate}$/u, '')}…` : text;
}

/** Rows reach the screen as an Arrow record batch, but for the few values that Arrow has no room for. */
function textOf(rows: Contents): TextRow[] {
  const { timeZone } = rows.options;
  try {
    return batchText(recordBatchOf(arrowSchemaOf(rows.columns, timeZone), rows) as unknown as ArrowBatch, timeZone);
  } catch (error) {
    if (error instanceof SmewError) return exportText(rows, timeZone);
    throw error;
  }
}

/** Each value as `CAST(value AS VARCHAR)` gives it. */
function batchText({ schema, data }: ArrowBatch, timeZone: string | undefined): TextRow[] {
  if (data.length === 0) return [];
  const decoders = schema.fields.map(decoderOf);
  const columns = decoders.map(({ type }) => ({ name: '', type }));
  const vectors = decoders.map((decoder, column) => decoder.read(data.children[column], 0, data.length));
  return exportText({ columns, chunks: [{ count: data.length, vectors }] }, timeZone);
}
