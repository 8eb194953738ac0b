// Only markup that JupyterLab's sanitizer keeps, and opacity in place of colours, so that any theme works.
import { isNumeric } from '../../engine/host/text-table.js';
import { typeToString } from '../../engine/types/name.js';
import type { Field } from '../../engine/types/logical-type.js';
import { escapeMarkup } from '../../relational-api/chart/markup.js';
import type { Distribution } from './distributions.js';
import { clip, type Preview } from './preview.js';

const FAINT = 'font-weight:normal;font-size:0.85em;opacity:0.65';
const NULL = '<i style="opacity:0.45">NULL</i>';
const LONGEST_NAME = 200;
const LONGEST_TYPE = 40;
/** Longer text wraps. */
const LONGEST_LINE = 60;
const HISTOGRAM_HEIGHT = 20;

export function htmlTable(preview: Preview): string {
  const { rows, distributions } = preview;
  const columns = preview.columns.slice(0, preview.shownColumns);
  const isCut = columns.length < preview.columns.length;
  const line = (cells: string[], histogram: string | undefined, tag: string): string =>
    `<tr>${cells.toSpliced(2, 0, histogram ?? '').join('')}${isCut ? `<${tag}>…</${tag}>` : ''}</tr>`;
  const head = line(
    columns.map(heading),
    distributions && '<th style="text-align:left;vertical-align:top">histogram</th>',
    'th',
  );
  const body = rows.map((row, index) => {
    const cells = columns.map((field, column) => cell(row[column], field));
    return line(cells, distributions && histogram(distributions[index]), 'td');
  });
  // The classes keep MathJax from taking the text between two dollar signs for a formula.
  return [
    '<div class="mathjax_ignore tex2jax_ignore" style="overflow-x:auto">',
    `<table style="margin-left:0;margin-bottom:0.3em;table-layout:auto;width:auto"><thead>${head}</thead><tbody>`,
    ...body,
    `</tbody></table><div style="${FAINT}">${footer(preview)}</div></div>`,
  ].join('\n');
}

function heading({ name, type }: Field): string {
  const typeName = typeToString(type);
  const title = typeName.length > LONGEST_TYPE ? ` title="${escapeMarkup(clip(typeName, 1000))}"` : '';
  const label = `<span style="${FAINT}"${title}>${escapeMarkup(clip(typeName, LONGEST_TYPE))}</span>`;
  const style = `text-align:${isNumeric(type) ? 'right' : 'left'};white-space:pre`;
  return `<th style="${style}">${escapeMarkup(clip(name, LONGEST_NAME))}<br>${label}</th>`;
}

function cell(text: string | null, { type }: Field): string {
  const wrapping = text !== null && text.length > LONGEST_LINE ? 'pre-wrap;min-width:25em' : 'pre';
  const style = isNumeric(type) ? 'text-align:right' : `text-align:left;white-space:${wrapping}`;
  return `<td style="${style}">${text === null ? NULL : escapeMarkup(text)}</td>`;
}

function histogram(bins: Distribution): string {
  const most = Math.max(1, ...bins.map(({ count }) => count));
  const bars = bins.map(({ label, count }) => {
    const size = `width:6px;height:${Math.ceil((count / most) * HISTOGRAM_HEIGHT)}px;margin-right:1px`;
    const title = `${escapeMarkup(clip(label, LONGEST_LINE))}: ${count}`;
    return `<span title="${title}" style="display:inline-block;vertical-align:bottom;${size};background-color:#4c8ec4"></span>`;
  });
  return `<td style="text-align:left;white-space:nowrap">${bars.join('')}</td>`;
}

function footer({ columns, shownColumns, rows, rowCount }: Preview): string {
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
  const part = (shown: number, all: number | undefined, noun: string): string => {
    if (all === undefined) return `first ${counted(shown, noun)}; there are more`;
    return shown < all ? `first ${shown.toLocaleString('en')} of ${counted(all, noun)}` : counted(all, noun);
  };
  const ofColumns = shownColumns < columns.length ? `, ${part(shownColumns, columns.length, 'column')}` : '';
  return part(rows.length, rowCount, 'row') + ofColumns;
}
