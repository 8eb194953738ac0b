import { SmewError } from '../../errors/error.js';
import { consecutiveRows } from '../../vector/rows.js';
import type { FileSession } from '../format.js';
import { damaged, type InputFile } from '../io/input.js';
import { scratch } from '../text/cells.js';
import type { TextForm } from '../text/encoding.js';
import type { Findings, Reach } from '../text/guess.js';
import { linesAt, type TextFile } from '../text/window.js';
import { type ColumnFindings, type ColumnSurvey, surveyMaker } from './column-survey.js';
import { type Dialect, Fault, MOST_COLUMNS } from './dialect.js';
import { columnNames, countPaddedTitles, judgeHeader, type Rows } from './header.js';
import { odditiesOfHead, odditiesOfLastRow } from './oddities.js';
import { passPreamble, refuseEndlessLine } from './preamble.js';
import { type RecordRules, Records } from './records.js';
import type { CsvSettings } from './settings.js';
import { dialectWarnings, sniffDialect, type Trial } from './sniff-dialect.js';
import { Tokenizer } from './tokenizer.js';

export interface CsvFindings extends Findings {
  readonly dialect: Dialect;
  readonly rules: RecordRules;
  readonly newline: string;
  /** The lines before the header, or before the data if there is none. */
  readonly skipped: number;
  readonly hasHeader: boolean;
  readonly hasRows: boolean;
  readonly names: readonly string[];
  readonly columns: readonly ColumnFindings[];
  readonly warnings: readonly string[];
  readonly isSound: boolean;
  /** An offset after the first row that is not sound. */
  readonly faultOffset?: number;
  readonly usesQuotes: boolean;
  readonly usesEscapes: boolean;
}

/** The header is judged by this many rows, whatever the size of the sample. */
const HEAD_ROWS = 256;
const QUOTED_BYTES = 80;

/** Finds out how to read a file, from the rows that start within reach. */
export function lookAtCsv(
  file: InputFile,
  form: TextForm,
  given: CsvSettings,
  session: FileSession,
  reach: Reach,
): CsvFindings {
  const text = { file, compression: form.compression, encoding: form.encoding };
  const { start, settings } = passPreamble(text, form.start, given);
  if (!settings.ignoresErrors) refuseEndlessLine(text, start, settings);
  const [best, ...others] = sniffDialect(text, start, settings);
  const look = (trial: Trial): CsvFindings => {
    const found = new Look(text, trial, settings, session).run(start, reach);
    const warnings = [...form.warnings, ...dialectWarnings(file, trial, others, settings), ...found.warnings];
    return { ...found, warnings };
  };
  const found = look(best);
  if (found.isSound || settings.ignoresErrors) return found;
  // A dialect that the first rows could not tell from the best may explain the later ones.
  const isPeer = (trial: Trial): boolean =>
    trial.bad === 0 && trial.width === best.width && trial.titles === best.titles;
  for (const trial of others.filter(isPeer)) {
    const other = look(trial);
    if (other.isSound) return other;
  }
  return found;
}

/** One pass over a file in one dialect. */
class Look {
  readonly #warnings: string[] = [];
  readonly #newSurvey: () => ColumnSurvey;
  #rules: RecordRules;
  #newline = '\n';

  constructor(
    readonly text: TextFile,
    readonly trial: Trial,
    readonly settings: CsvSettings,
    readonly session: FileSession,
  ) {
    const { dialect, width } = trial;
    if (width > MOST_COLUMNS) throw damaged(text.file, `it has more than ${MOST_COLUMNS} columns`);
    this.#newSurvey = surveyMaker(settings, dialect.delimiter, session.timeZone);
    const { padsRows, nullTexts, allowsQuotedNulls } = settings;
    const protectingQuote = allowsQuotedNulls ? '' : dialect.quote;
    this.#rules = { width, padsRows, nullTexts, protectingQuote, allowsSurplus: !dialect.isStrict, neverNull: [] };
  }

  run(from: number, reach: Reach): CsvFindings {
    const { text, trial, settings, session } = this;
    const newSurvey = surveyMaker({ ...settings, candidates: undefined }, trial.dialect.delimiter, session.timeZone);
    let start = this.#passTitles(from, trial.titles);
    const mayHaveTitles =
      settings.detects && settings.skip === undefined && settings.header !== false && !settings.padsRows;
    const padded = mayHaveTitles ? countPaddedTitles(this.#head(start).rows, newSurvey) : 0;
    if (padded > 0) start = this.#passTitles(start, padded);
    const { rows, afterFirst } = this.#head(start);
    const verdict = judgeHeader(rows, settings, newSurvey, session.timeZone);
    const hasHeader = verdict !== 'data';
    if (verdict === 'unsure' && (settings.columns || settings.names.length > 0)) {
      this.#warnings.push(
        `The first row of "${text.file.name}" was taken for a header. With header = false, it is data`,
      );
    }
    if (hasHeader && !settings.columns) this.#note(odditiesOfHead(rows, trial.dialect.delimiter, newSurvey));
    const names = columnNames(hasHeader ? rows[0] : undefined, trial.width, settings);
    const neverNull = [...names.keys()].filter((i) =>
      settings.neverNull.some((name) => name === '*' || name.toLowerCase() === names[i].toLowerCase()),
    );
    this.#rules = { ...this.#rules, neverNull };
    const dataStart = hasHeader ? afterFirst : trial.width === 1 && trial.titles === 0 ? from : start;
    return {
      form: { compression: text.compression, encoding: text.encoding },
      dialect: trial.dialect,
      rules: this.#rules,
      newline: this.#newline,
      skipped: linesAt(text, [start])[0] - 1,
      hasHeader,
      names,
      warnings: this.#warnings,
      ...this.#survey(dataStart, reach),
    };
  }

  #note(oddities: readonly string[]): void {
    for (const oddity of oddities) this.#warnings.push(`"${this.text.file.name}" ${oddity}`);
  }

  /** Gives the offset of the row that follows so many titles, and any blank lines and comments among them. */
  #passTitles(start: number, count: number): number {
    const tokens = new Tokenizer(this.text, this.trial.dialect, start);
    for (let left = count; tokens.next(1);) {
      if (tokens.faults[0] === Fault.Comment || tokens.isBlank(0)) continue;
      if (left-- === 0) return tokens.offsetOf(0);
      const [line] = linesAt(this.text, [tokens.offsetOf(0)]);
      const title = `Line ${line} of "${this.text.file.name}" was skipped as a title: ${tokens.line(0, QUOTED_BYTES)}`;
      this.#warnings.push(`${title}. The option skip says where the table starts`);
    }
    return tokens.offset;
  }

  /** The first rows. One that is malformed can be a header only if the user says so. */
  #head(start: number): { rows: Rows; afterFirst: number } {
    const tokens = new Tokenizer(this.text, this.trial.dialect, start);
    const records = new Records(tokens, this.#rules);
    const rows: (string | null)[][] = [];
    let afterFirst = start;
    while (rows.length < HEAD_ROWS && tokens.next(afterFirst === start ? 1 : HEAD_ROWS - rows.length)) {
      const isFirst = afterFirst === start;
      records.select(() => {});
      if (isFirst) this.#newline = tokens.lineEndOf(0) || this.#newline;
      if (isFirst) afterFirst = tokens.offset;
      if (isFirst && records.count === 0) return { rows: this.#malformedHeader(tokens), afterFirst };
      const all = consecutiveRows(0, records.count);
      const columns = Array.from({ length: this.#rules.width }, (_, column) =>
        scratch.gatherer.texts(records.cells(column), all, records.count),
      );
      for (const record of all.subarray(0, records.count)) rows.push(columns.map((texts) => texts[record]));
      if (records.count === 0) break;
    }
    return { rows, afterFirst };
  }

  #malformedHeader(tokens: Tokenizer): Rows {
    const { header, columns, ignoresErrors } = this.settings;
    if (!header) return [];
    if (columns || (ignoresErrors && tokens.faults[0] !== Fault.LineTooLong)) return [tokens.fields(0)];
    const line = tokens.line(0, QUOTED_BYTES);
    const cause = tokens.faults[0] === Fault.Encoding ? 'is not valid UTF-8 (see the option encoding)' : 'is malformed';
    throw new SmewError('InvalidInput', `The header of "${this.text.file.name}" ${cause}: ${line}`);
  }

  /** Unless errors are to be ignored, it ends at the first, which a scan will raise. */
  #survey(start: number, { limit, morselBytes }: Reach): Surveyed {
    const { columns: declared, ignoresErrors, detects } = this.settings;
    const tokens = new Tokenizer(this.text, this.trial.dialect, start, start + limit);
    const records = new Records(tokens, this.#rules);
    const surveys = Array.from({ length: this.#rules.width }, this.#newSurvey);
    const needsSurvey = (column: number): boolean =>
      !declared || (detects && ['DATE', 'TIMESTAMP'].includes(declared[column].type.id));
    const cuts = [start];
    let rowCount = 0;
    let isSound = true;
    while ((isSound || ignoresErrors) && tokens.next(morselBytes < 1024 ? 2 : undefined)) {
      this.session.checkInterrupt();
      if (tokens.offsetOf(0) >= cuts[cuts.length - 1] + morselBytes) cuts.push(tokens.offsetOf(0));
      records.select(() => (isSound = false));
      rowCount += records.count;
      if (tokens.isAtEnd && records.count > 0 && !declared)
        this.#note(odditiesOfLastRow(tokens.fields(records.rows[records.count - 1])));
      for (const [column, survey] of surveys.entries()) {
        if (!survey.isText && needsSurvey(column)) survey.addCells(records.cells(column), records.count);
      }
    }
    return {
      columns: surveys.map((survey) => survey.findings()),
      isWhole: tokens.isAtEnd || limit === Infinity,
      isSound,
      faultOffset: isSound ? undefined : tokens.offset,
      cuts,
      usesQuotes: this.trial.quoted + tokens.quotedFields > 0,
      usesEscapes: tokens.escapedFields > 0,
      hasRows: rowCount > 0,
      rowsPerByte: rowCount / (tokens.offset - start || 1),
    };
  }
}

type Surveyed = Pick<
  CsvFindings,
  'columns' | 'isWhole' | 'isSound' | 'faultOffset' | 'cuts' | 'hasRows' | 'rowsPerByte' | 'usesQuotes' | 'usesEscapes'
>;
