import { isNumeric } from '../../engine/host/text-table.js';
import { textWidth } from '../../engine/host/text-width.js';
import { quoteName, quoteString } from '../../engine/sql/printer/quote.js';
import type { LogicalType } from '../../engine/types/logical-type.js';
import { eachRow, namesOf, type Rendering } from './rendering.js';

// The modes that write each row by itself.

const NARROWEST_LABEL = 5;
const HTML_ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function list(rendering: Rendering): Iterable<string> {
  return separated(rendering, (text) => text);
}

export function csv(rendering: Rendering): Iterable<string> {
  const { columnSeparator, rowSeparator, nullText } = rendering.settings;
  const needsQuotes = (text: string): boolean =>
    /[^ !#-&(-~]/.test(text) || text === nullText || text.includes(columnSeparator) || text.includes(rowSeparator);
  return separated(rendering, (text) => (needsQuotes(text) ? `"${text.replaceAll('"', '""')}"` : text));
}

export function quote(rendering: Rendering): Iterable<string> {
  return separated(rendering, literal, 'NULL');
}

export function insert(rendering: Rendering): Iterable<string> {
  const { columns, settings } = rendering;
  const names = settings.headers ? `(${namesOf(rendering).map(quoteName).join(',')})` : '';
  const head = `INSERT INTO ${quoteName(settings.insertTable)}${names} VALUES`;
  return eachRow(
    rendering,
    (row) =>
      `${head}(${row.map((cell, index) => (cell === null ? 'NULL' : literal(cell, columns[index].type))).join(',')});\n`,
  );
}

export function line(rendering: Rendering): Iterable<string> {
  const { headers, nullText } = rendering.settings;
  const names = namesOf(rendering);
  const width = names.reduce((widest, name) => Math.max(widest, textWidth(name)), NARROWEST_LABEL);
  const labels = names.map((name) => (headers ? `${' '.repeat(width - textWidth(name))}${name} = ` : ''));
  return eachRow(
    rendering,
    (row, index) => (index > 0 ? '\n' : '') + row.map((cell, at) => `${labels[at]}${cell ?? nullText}\n`).join(''),
  );
}

export function* html(rendering: Rendering): Generator<string> {
  const { headers, nullText } = rendering.settings;
  const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => HTML_ENTITIES[mark]);
  const tableRow = (cells: readonly (string | null)[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escape(cell ?? nullText)}</${tag}>\n`).join('')}</tr>\n`;
  if (headers) yield tableRow(namesOf(rendering), 'th');
  yield* eachRow(rendering, (row) => tableRow(row, 'td'));
}

function* separated(
  rendering: Rendering,
  write: (text: string, type?: LogicalType) => string,
  nullText = rendering.settings.nullText,
): Generator<string> {
  const { columns } = rendering;
  const { headers, columnSeparator, rowSeparator } = rendering.settings;
  if (headers)
    yield (
      namesOf(rendering)
        .map((name) => write(name))
        .join(columnSeparator) + rowSeparator
    );
  yield* eachRow(
    rendering,
    (row) =>
      row.map((cell, index) => (cell === null ? nullText : write(cell, columns[index].type))).join(columnSeparator) +
      rowSeparator,
  );
}

/** `nan` and `inf` are numbers that only a string can spell. */
function literal(text: string, type?: LogicalType): string {
  const isBare = type && (type.id === 'BOOLEAN' || (isNumeric(type) && /\d/.test(text)));
  return isBare ? text : quoteString(text);
}
