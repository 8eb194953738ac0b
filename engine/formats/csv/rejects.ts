import {
  BOOLEAN,
  enumType,
  type Field,
  type LogicalType,
  UBIGINT,
  UINTEGER,
  VARCHAR,
} from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { ReadCall } from '../format.js';
import { linesAt } from '../text/window.js';
import { Fault } from './dialect.js';
import { describeColumns, describeFormat, describeNewline, describeOptions } from './describe.js';
import type { CsvFile } from './reader.js';
import type { Rejection } from './rejection.js';
import type { CsvSettings } from './settings.js';

const ERROR_TYPES: readonly (readonly [string, ...Fault[]])[] = [
  ['CAST', Fault.None],
  ['MISSING COLUMNS', Fault.TooFewFields],
  ['TOO MANY COLUMNS', Fault.TooManyFields],
  ['UNQUOTED VALUE', Fault.StrayQuote, Fault.OpenQuote],
  ['LINE SIZE OVER MAXIMUM', Fault.LineTooLong],
  ['INVALID ENCODING', Fault.Encoding],
  ['INVALID STATE', Fault.WrongLineEnd],
];

function fields(type: LogicalType, ...names: string[]): Field[] {
  return names.map((name) => ({ name, type }));
}

const ERROR_COLUMNS = [
  ...fields(UBIGINT, 'scan_id', 'file_id', 'line', 'line_byte_position', 'byte_position', 'column_idx'),
  ...fields(VARCHAR, 'column_name'),
  ...fields(enumType(ERROR_TYPES.map(([label]) => label)), 'error_type'),
  ...fields(VARCHAR, 'csv_line', 'error_message'),
];

const SCAN_COLUMNS = [
  ...fields(UBIGINT, 'scan_id', 'file_id'),
  ...fields(VARCHAR, 'file_path', 'delimiter', 'quote', 'escape', 'newline_delimiter'),
  ...fields(UINTEGER, 'skip_rows'),
  ...fields(BOOLEAN, 'has_header'),
  ...fields(VARCHAR, 'columns', 'date_format', 'timestamp_format', 'user_arguments'),
];

let lastScanId = 0;

/** The rows that one call rejects, which end up in two temporary tables. */
export class RejectLog {
  readonly #id = ++lastScanId;
  readonly #files = new Map<number, CsvFile & { readonly rejections: Rejection[] }>();
  readonly #limit: number;

  constructor(
    readonly call: ReadCall,
    { errors, scans, limit }: NonNullable<CsvSettings['rejects']>,
  ) {
    this.#limit = limit;
    call.session.appendLater(errors, ERROR_COLUMNS, () => this.#errorRows());
    call.session.appendLater(scans, SCAN_COLUMNS, () => this.#scanRows());
  }

  /** Starts a file's list afresh. */
  open(fileId: number, file: CsvFile): (rejection: Rejection) => void {
    const rejections: Rejection[] = [];
    this.#files.set(fileId, { ...file, rejections });
    return (rejection) => void (rejections.length < this.#limit && rejections.push(rejection));
  }

  #errorRows(): Value[][] {
    const rows = [...this.#files].flatMap(([fileId, { guess, columns, rejections }]) => {
      rejections.sort((a, b) => a.offset - b.offset);
      const lines = linesAt(
        guess.text,
        rejections.map(({ offset }) => offset),
      );
      return rejections.map(({ fault, offset, line, column, cause }, i) => [
        ...[this.#id, fileId, lines[i], offset + 1, null],
        column === undefined ? null : column + 1,
        columns[column ?? -1]?.name ?? null,
        ERROR_TYPES.findIndex((type) => type.includes(fault)),
        line,
        cause[0].toUpperCase() + cause.slice(1),
      ]);
    });
    return rows.slice(0, this.#limit);
  }

  #scanRows(): Value[][] {
    return [...this.#files].map(([fileId, { guess, columns }]) => {
      const { dialect, newline, skipped, hasHeader } = guess.found;
      return [
        ...[this.#id, fileId, guess.file.name, dialect.delimiter, dialect.quote, dialect.escape],
        ...[describeNewline(newline), skipped, hasHeader, describeColumns(columns)],
        ...[describeFormat(columns, 'DATE'), describeFormat(columns, 'TIMESTAMP'), describeOptions(this.call.options)],
      ];
    });
  }
}
