// What comes before the dialect is known.
import type { TextFile } from '../text/window.js';
import { type Dialect, Fault } from './dialect.js';
import { explainFault, rejectionError } from './rejection.js';
import type { CsvSettings } from './settings.js';
import { TRIAL_BYTES } from './sniff-dialect.js';
import { Tokenizer } from './tokenizer.js';

const SHORT_LINE = 80;

function plainLines(longestLine: number): Dialect {
  return { delimiter: '', quote: '', escape: '', comment: '', isStrict: true, longestLine };
}

/** Passes the lines that `skip` names, or the `sep=;` with which Excel states the delimiter. */
export function passPreamble(
  text: TextFile,
  start: number,
  settings: CsvSettings,
): { start: number; settings: CsvSettings } {
  const { skip, detects, dialect } = settings;
  if (skip !== undefined) {
    const { delimiter = ',', quote = '"', escape = quote, longestLine } = dialect;
    const tokens = new Tokenizer(text, { ...plainLines(longestLine), delimiter, quote, escape }, start);
    for (let left = skip; left > 0 && tokens.next(1);) left--;
    return { start: tokens.offset, settings };
  }
  const tokens = new Tokenizer(text, plainLines(SHORT_LINE), start, start + 1);
  const stated = detects && tokens.next(1) ? /^"?sep=(.)"?$/i.exec(tokens.line(0, SHORT_LINE))?.[1] : undefined;
  if (!stated) return { start, settings };
  return {
    start: tokens.offset,
    settings: { ...settings, dialect: { ...dialect, delimiter: dialect.delimiter ?? stated } },
  };
}

/** Such a line is too long in any dialect, and trying each would read it many times. */
export function refuseEndlessLine(text: TextFile, start: number, settings: CsvSettings): void {
  const dialect = plainLines(settings.dialect.longestLine);
  const fault = Fault.LineTooLong;
  for (const tokens = new Tokenizer(text, dialect, start, start + TRIAL_BYTES); tokens.next();) {
    const row = tokens.faults.subarray(0, tokens.count).indexOf(fault);
    if (row < 0) continue;
    const place = { offset: tokens.offsetOf(row), line: tokens.line(row, SHORT_LINE) };
    throw rejectionError(text, { fault, ...place, ...explainFault(fault, 1, 1, dialect) });
  }
}
