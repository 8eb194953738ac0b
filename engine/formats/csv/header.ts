import { uniqueNames } from '../../binder/index.js';
import { KEYWORDS } from '../../sql/lexer/keywords.js';
import { textParser } from '../text/reading.js';
import type { ColumnSurvey } from './column-survey.js';
import { declaredReading } from './schema.js';
import type { CsvSettings } from './settings.js';

/** The first rows of a table, with `null` for NULL. */
export type Rows = readonly (readonly (string | null)[])[];

const NUMBER_LIKE = /^\s*[+-]?[\d.]+\s*$/;

export function surveysOf(rows: Rows, width: number, newSurvey: () => ColumnSurvey): ColumnSurvey[] {
  return Array.from({ length: width }, (_, column) => {
    const survey = newSurvey();
    for (const { [column]: text } of rows) if (text !== null && !survey.isText) survey.add(text);
    return survey;
  });
}

/** Whether a row has a word above a column of numbers, dates or the like. */
export function standsOut(row: Rows[number], surveys: readonly ColumnSurvey[]): boolean {
  return surveys.some((survey, column) => {
    const text = row[column];
    return text !== null && !survey.isText && !survey.isEmpty && !survey.accepts(text) && !NUMBER_LIKE.test(text);
  });
}

/** A spreadsheet saves a title with as many delimiters as the table below it. This counts such rows. */
export function countPaddedTitles(rows: Rows, newSurvey: () => ColumnSurvey): number {
  const filled = (row: Rows[number]): number => row.filter((text) => text !== null).length;
  const width = rows[0]?.length ?? 0;
  const count = rows.findIndex((row) => filled(row) > (width > 3 ? 2 : 1));
  if (count <= 0 || filled(rows[count]) < width - 1) return 0;
  const isWords = rows[count].every((text) => text === null || !newSurvey().accepts(text));
  return isWords && standsOut(rows[count], surveysOf(rows.slice(count + 1), width, newSurvey)) ? count : 0;
}

/** `unsure` is a header only for want of a sign that it is data. */
export function judgeHeader(
  [first, ...rest]: Rows,
  settings: CsvSettings,
  newSurvey: () => ColumnSurvey,
  timeZone: string,
): 'header' | 'data' | 'unsure' {
  const { columns, header, detects } = settings;
  if (header !== undefined || !detects) return header ? 'header' : 'data';
  if (!first) return 'data';
  if (first.every((text) => text === null)) return columns || first.length === 1 ? 'data' : 'unsure';
  if (columns?.every(({ name }, i) => name.toLowerCase() === (first[i]?.trim() ?? name).toLowerCase())) return 'header';
  const surveys = surveysOf(rest, first.length, newSurvey);
  const isTyped = (column: number): boolean => {
    const text = first[column];
    return surveys[column].isEmpty ? text !== null && surveys[column].accepts(text) : !surveys[column].isText;
  };
  const declared = columns?.map(({ type }) => type) ?? [];
  const fitsDeclared = declared.every((type, i) => {
    const text = first[i];
    return text === null || textParser(declaredReading(type, settings), timeZone)(text) !== undefined;
  });
  if (declared.some((type) => type.id !== 'VARCHAR')) {
    if (fitsDeclared) return 'data';
    return first.some((text) => text !== null && newSurvey().accepts(text)) ? 'data' : 'header';
  }
  if (standsOut(first, surveys)) return 'header';
  return first.some((_, column) => isTyped(column)) ? 'data' : 'unsure';
}

export function columnNames(header: Rows[number] | undefined, width: number, settings: CsvSettings): string[] {
  if (settings.columns) return settings.columns.map(({ name }) => name);
  const digits = String(width - 1).length;
  const names = Array.from({ length: width }, (_, column) => {
    const name = header?.[column]?.trim();
    if (!name) return `column${String(column).padStart(digits, '0')}`;
    return settings.normalizesNames ? normalizeName(name) : name;
  });
  return uniqueNames(uniqueNames(names).map((name, column) => settings.names[column] ?? name));
}

export function normalizeName(name: string): string {
  const ascii = name
    .normalize('NFKD')
    .replace(/[^\w\s]/g, '')
    .trim();
  const plain = ascii.replace(/\s+/g, '_').toLowerCase();
  const category = KEYWORDS.get(plain)?.category;
  return /^(\d|$)/.test(plain) || (category && category !== 'column_name') ? `_${plain}` : plain;
}
