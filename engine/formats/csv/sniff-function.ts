import { notImplemented, SmewError } from '../../errors/error.js';
import type { TableFunction } from '../../functions/record.js';
import { quoteString } from '../../sql/print.js';
import { BOOLEAN, listType, structType, UINTEGER, VARCHAR } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { chunkOf } from '../../vector/build.js';
import { chunkSource, type TableSource } from '../../vector/source.js';
import type { ReadCall } from '../format.js';
import { fileSignatures } from '../io/locate.js';
import { Options } from '../options.js';
import { describeColumns, describeFormat, describeNewline, describeOptions } from './describe.js';
import { type CsvFile, sniffFiles } from './reader.js';
import { csvSettings, READ_OPTIONS } from './settings.js';

const COLUMNS = Object.entries({
  Delimiter: VARCHAR,
  Quote: VARCHAR,
  Escape: VARCHAR,
  NewLineDelimiter: VARCHAR,
  Comment: VARCHAR,
  SkipRows: UINTEGER,
  HasHeader: BOOLEAN,
  Columns: listType(structType(['name', 'type'].map((name) => ({ name, type: VARCHAR })))),
  DateFormat: VARCHAR,
  TimestampFormat: VARCHAR,
  UserArguments: VARCHAR,
  Prompt: VARCHAR,
}).map(([name, type]) => ({ name, type }));

/** Options whose effect is in the `columns` of the prompt. */
const SHAPING_OPTIONS = ['auto_detect', 'columns', 'names', 'column_names', 'types', 'dtypes', 'column_types'];

/** The quote and escape that the file is seen to use. */
function usedMarks({ guess: { found } }: CsvFile, options: Options): { quote: string; escape: string } {
  return {
    quote: found.usesQuotes || options.has('quote') ? found.dialect.quote : '',
    escape: found.usesEscapes || options.has('escape') ? found.dialect.escape : '',
  };
}

/** A call that reads the file with nothing left to detect. */
function promptOf(file: CsvFile, options: Options): string {
  const { guess, columns } = file;
  const { dialect, newline, skipped, hasHeader, form } = guess.found;
  const text = (value: string | null | undefined): string | undefined =>
    typeof value === 'string' ? quoteString(value) : undefined;
  const marks = usedMarks(file, options);
  const readings = columns.map(({ reading }) => reading);
  const detected = {
    delim: options.has('sep', 'delimiter') ? undefined : text(dialect.delimiter),
    quote: text(marks.quote),
    escape: text(marks.escape),
    new_line: text(describeNewline(newline)),
    skip: skipped,
    comment: text(dialect.comment),
    header: hasHeader,
    columns: describeColumns(columns),
    dateformat: text(describeFormat(columns, 'DATE')),
    timestampformat: text(describeFormat(columns, 'TIMESTAMP')),
    decimal_separator: text(readings.find(({ decimal }) => decimal)?.decimal),
    thousands: text(readings.find(({ thousands }) => thousands)?.thousands),
    encoding: text(form.encoding === 'utf-8' ? undefined : form.encoding),
  };
  const kept = new Options(new Map([...options.given].filter(([name]) => !SHAPING_OPTIONS.includes(name))));
  const parts = Object.entries(detected).flatMap(([name, value]) =>
    value === undefined || kept.has(name) ? [] : `${name}=${value}`,
  );
  const all = [quoteString(guess.file.name), 'auto_detect=false', ...parts, describeOptions(kept) ?? []].flat();
  return `FROM read_csv(${all.join(', ')});`;
}

function sniff(call: ReadCall): TableSource {
  const { files, options } = call;
  if (files.length > 1) throw notImplemented('sniff_csv of more than one file');
  const settings = csvSettings(call);
  if (!settings.detects) throw new SmewError('InvalidInput', 'sniff_csv cannot be used with auto_detect = false');
  const [file] = sniffFiles(call, settings, true);
  const { dialect, newline, skipped, hasHeader } = file.guess.found;
  const { quote, escape } = usedMarks(file, options);
  const shown = (mark: string): string => mark || '(empty)';
  const row = [
    ...[dialect.delimiter, shown(quote), shown(escape), describeNewline(newline), shown(dialect.comment)],
    ...[skipped, hasHeader, file.columns.map(({ name, reading }) => [name, typeToString(reading.type)])],
    ...[describeFormat(file.columns, 'DATE'), describeFormat(file.columns, 'TIMESTAMP')],
    ...[describeOptions(options), promptOf(file, options)],
  ];
  return chunkSource('sniff_csv', COLUMNS, [
    chunkOf(
      COLUMNS.map(({ type }) => type),
      [row],
    ),
  ]);
}

export const sniffCsv: TableFunction = {
  kind: 'table',
  name: 'sniff_csv',
  description: 'What a look at the whole of a CSV file detects, and a call of read_csv that spells it all out.',
  example: "sniff_csv('pets.csv')",
  signatures: fileSignatures(READ_OPTIONS, sniff),
};
