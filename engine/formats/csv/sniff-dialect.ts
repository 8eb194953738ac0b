import type { InputFile } from '../io/input.js';
import { type TextFile, TextWindow } from '../text/window.js';
import { type Dialect, Fault } from './dialect.js';
import type { CsvSettings } from './settings.js';
import { Tokenizer } from './tokenizer.js';

const DELIMITERS = [',', '|', ';', '\t'];
/** Dialects are compared on the rows that start within this many bytes. */
export const TRIAL_BYTES = 64 << 10;
const INSPECTED_ROWS = 32;
const MOST_TITLES = 100;

/** A dialect, and how well it explains the start of a file. */
export interface Trial {
  readonly dialect: Dialect;
  readonly width: number;
  /** How many rows before the table are titles. */
  readonly titles: number;
  readonly good: number;
  readonly bad: number;
  /** The rows that only padding makes whole. */
  readonly padded: number;
  readonly quoteFaults: number;
  readonly isCutInQuotes: boolean;
  readonly quoted: number;
  readonly numbers: number;
  readonly hasDecimalCommas: boolean;
}

interface Row {
  readonly width: number;
  /** Without the empty fields at its end. */
  readonly filled: number;
  readonly fault: Fault;
  /** Only of the first rows. */
  readonly fields: readonly string[];
}

/** The dialects that may be the file's, best first. */
export function sniffDialect(text: TextFile, start: number, settings: CsvSettings): Trial[] {
  const { bytes, end } = new TextWindow(text, start, start + TRIAL_BYTES);
  const head = new TextDecoder().decode(bytes.subarray(0, end));
  const trials = candidates(head, settings).map((dialect) => tryDialect(text, start, dialect, settings));
  const allowed = trials.filter((trial) => !hidesDamage(trial, trials, settings));
  return allowed.sort((a, b) => compare(a, b, settings));
}

function candidates(head: string, { dialect: given, detects, nullTexts }: CsvSettings): Dialect[] {
  const pick = (known: string | undefined, usual: string, others: readonly string[]): string[] =>
    known !== undefined ? [known] : detects ? [usual, ...others] : [usual];
  const present = DELIMITERS.filter((each) => head.includes(each));
  const [absent] = DELIMITERS.filter((each) => !head.includes(each));
  const delimiters =
    given.delimiter ?? (detects ? DELIMITERS.filter((each) => present.includes(each) || each === absent) : ',');
  const dialects: Dialect[] = [];
  for (const delimiter of [delimiters].flat()) {
    for (const quote of pick(given.quote, '"', head.includes("'") ? ["'", ''] : [''])) {
      for (const escape of quote === '' ? [given.escape ?? ''] : pick(given.escape, quote, ['\\'])) {
        for (const comment of pick(given.comment, '', /^#/m.test(head) ? ['#'] : [])) {
          const dialect = { ...given, delimiter, quote, escape, comment };
          if (comment && given.comment === undefined) dialects.push({ ...dialect, commentsFillLines: true });
          dialects.push(dialect);
        }
      }
    }
  }
  const isSound = ({ delimiter, quote, comment }: Dialect): boolean =>
    ![quote, comment].some((mark) => mark && delimiter.includes(mark)) &&
    !nullTexts.some((each) => delimiter && each.includes(delimiter));
  return dialects.some(isSound) ? dialects.filter(isSound) : dialects;
}

function readRows(tokens: Tokenizer): Row[] {
  const rows: Row[] = [];
  while (tokens.next()) {
    for (let row = 0; row < tokens.count; row++) {
      const fault = tokens.faults[row];
      if (fault === Fault.Comment || tokens.isBlank(row)) continue;
      const width = tokens.widthOf(row);
      let filled = width;
      for (let at = tokens.firsts[row + 1]; filled > 0 && tokens.bounds[at - 2] === tokens.bounds[at - 1]; at -= 2)
        filled--;
      const isReadable = rows.length < INSPECTED_ROWS && fault === Fault.None;
      rows.push({ width, filled, fault, fields: isReadable ? tokens.fields(row) : [] });
      if (fault === Fault.LineTooLong) return rows;
    }
  }
  return rows;
}

function isQuoteFault({ fault }: Row): boolean {
  return fault === Fault.StrayQuote || fault === Fault.OpenQuote;
}

function tryDialect(text: TextFile, start: number, dialect: Dialect, settings: CsvSettings): Trial {
  const tokens = new Tokenizer(text, dialect, start, start + TRIAL_BYTES);
  const rows = readRows(tokens);
  const fields = rows.flatMap((row) => row.fields);
  const shapes = widthsToTry(rows, settings).map((width) => shapeOf(rows, width, settings));
  const cost = (shape: Shape): number => 2 * shape.bad + shape.titles;
  return {
    dialect,
    ...shapes.reduce((best, shape) => (cost(shape) < cost(best) ? shape : best)),
    padded: settings.padsRows ? rows.filter(({ width }) => width < shapes[0].width).length : 0,
    quoteFaults: rows.filter(isQuoteFault).length,
    isCutInQuotes: rows.at(-1)?.fault === Fault.OpenQuote,
    quoted: tokens.quotedFields,
    numbers: fields.filter((field) => /^\s*-?\d+(\.\d+)?\s*$/.test(field)).length,
    hasDecimalCommas: dialect.delimiter !== ',' && fields.some((field) => /^-?\d+,\d+$/.test(field)),
  };
}

/** Those of the first rows, of most rows, and of the last. */
function widthsToTry(all: readonly Row[], { columns, padsRows, names }: CsvSettings): number[] {
  const rows = all.filter((row) => !isQuoteFault(row));
  if (columns || rows.length === 0) return [columns?.length ?? 1];
  const counts = new Map<number, number>();
  for (const { width } of rows) counts.set(width, (counts.get(width) ?? 0) + 1);
  if (padsRows) return [Math.max(names.length, ...counts.keys())];
  const [commonest] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  return [
    ...new Set([
      rows[0].width,
      commonest,
      ...rows.slice(0, INSPECTED_ROWS).map(({ width }) => width),
      rows[rows.length - 1].width,
    ]),
  ];
}

type Shape = Pick<Trial, 'width' | 'titles' | 'good' | 'bad'>;

function shapeOf(rows: readonly Row[], width: number, settings: CsvSettings): Shape {
  const { padsRows, skip, detects, dialect, columns } = settings;
  const fits = (row: Row): boolean =>
    !isQuoteFault(row) && (row.width < width ? padsRows : row.filled <= width || !dialect.isStrict);
  let titles = rows.findIndex((row) => row.width === width && !isQuoteFault(row));
  if (skip !== undefined || !detects || padsRows || !areTitles(rows, titles, width, columns !== undefined)) titles = 0;
  const body = rows.slice(titles);
  const good = body.filter(fits).length;
  // Padding and lenience make any delimiter fit, so it must at least appear.
  const isAbsent = width > 1 && !body.some((row) => row.width > 1);
  return isAbsent ? { width, titles, good: 0, bad: body.length } : { width, titles, good, bad: body.length - good };
}

/** Titles are narrower than the table, and either are few beside its rows or lack the numbers that it has. */
function areTitles(rows: readonly Row[], count: number, width: number, isWidthKnown: boolean): boolean {
  if (count <= 0 || count > MOST_TITLES) return false;
  const isProse = (row: Row): boolean => row.width < width || row.fields.some((field) => /\p{L}.* /u.test(field));
  if (width === 1 || !rows.slice(0, count).every(isProse)) return false;
  const body = rows.length - count;
  const hasNumbers = rows.slice(count).some((row) => row.fields.some((field) => /^\s*-?[\d.]+$/.test(field)));
  return body >= 2 && (body > count || hasNumbers || isWidthKnown);
}

/** Reading without the quotes would take a file that is cut, or wrongly quoted in places, for a sound one. */
function hidesDamage({ dialect, quoted }: Trial, trials: readonly Trial[], settings: CsvSettings): boolean {
  if (settings.dialect.quote !== undefined || dialect.quote === '"') return false;
  if (dialect.quote === "'") return quoted === 0;
  const usual = trials.filter((each) => each.dialect.quote === '"');
  return usual.some((each) => each.quoted > each.quoteFaults || (each.isCutInQuotes && each.quoteFaults === 1));
}

/** Whether the rows look like a table, be it with some bad ones, rather than lines of text that have the delimiter. */
function isTable({ width, titles, good, bad }: Trial, { ignoresErrors }: CsvSettings): boolean {
  return width > 1 && good > 0 && (ignoresErrors || good >= (titles > 0 ? 4 * bad : bad));
}

function compare(a: Trial, b: Trial, settings: CsvSettings): number {
  const rank = (trial: Trial): number[] => [
    isTable(trial, settings) ? 0 : 1,
    (trial.bad + trial.titles / 2) / (trial.good + trial.bad + trial.titles || 1),
    trial.padded,
    trial.hasDecimalCommas ? 0 : 1,
    trial.quoted > 0 ? 0 : 1,
    -trial.width,
    -trial.numbers,
  ];
  const [first, second] = [rank(a), rank(b)];
  const differing = first.findIndex((value, i) => value !== second[i]);
  return differing < 0 ? 0 : first[differing] - second[differing];
}

/** What a user should know of the choice. */
export function dialectWarnings(
  { name }: InputFile,
  chosen: Trial,
  trials: readonly Trial[],
  settings: CsvSettings,
): string[] {
  const { dialect, width } = chosen;
  const warnings: string[] = [];
  if (dialect.comment && settings.dialect.comment === undefined) {
    warnings.push(`In "${name}", # was taken to start a comment. With comment = '', it is data`);
  }
  if (dialect.quote === '' && settings.dialect.quote === undefined) {
    warnings.push(
      `The quotes in "${name}" do not pair up, so they were kept as text. See the options quote and strict_mode`,
    );
  }
  const rival = width === 1 && !settings.columns && trials.find((trial) => trial.width > 1);
  if (rival) {
    const advice = `To split them, set delim = '${rival.dialect.delimiter}' and null_padding = true`;
    warnings.push(`"${name}" was read as one column, since its lines differ in their number of fields. ${advice}`);
  }
  return warnings;
}
