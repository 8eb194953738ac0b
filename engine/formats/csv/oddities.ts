// Habits of spreadsheets that are read as they stand, since they could be data, but that a user should hear of.
import type { ColumnSurvey } from './column-survey.js';
import { type Rows, standsOut, surveysOf } from './header.js';

/** Each completes a sentence that starts with the file's name. */
export function odditiesOfHead(
  [header, second, ...rest]: Rows,
  delimiter: string,
  newSurvey: () => ColumnSurvey,
): string[] {
  const oddities: string[] = [];
  if (!second || header.length < 2) return oddities;
  if (header.slice(1).every((name) => name?.startsWith(' '))) {
    oddities.push(
      `has a space after each delimiter, which text values keep. With delim = '${delimiter} ', they do not`,
    );
  }
  if ([header, second, ...rest].every((row) => row.at(-1) === null)) {
    oddities.push('ends its lines with a delimiter, which makes an empty last column');
  }
  const isWords = second.every((text) => text === null || !newSurvey().accepts(text));
  if (isWords && rest.length > 1 && standsOut(second, surveysOf(rest, header.length, newSurvey))) {
    oddities.push(
      'seems to have units or more names below its header, which were read as data. See the options skip and names',
    );
  }
  return oddities;
}

export function odditiesOfLastRow(fields: readonly string[]): string[] {
  if (fields.length < 2) return [];
  if (fields.every((field) => field === '')) return ['ends with a row of only delimiters, which was read as NULLs'];
  return /^(grand )?totals?:?$/i.test(fields[0].trim()) ? ['ends with a row of totals, which was read as data'] : [];
}
