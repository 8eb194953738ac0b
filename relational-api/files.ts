import { SmewError } from '../engine/errors/error.js';
import { describeKind } from '../engine/host/value-kind.js';
import type { Session } from '../engine/session/session.js';
import type * as ast from '../engine/sql/ast/index.js';
import { selectAll } from './query/nodes.js';
import { Step } from './query/step.js';

/** A path, a glob, a folder or a URL; a list of those; or a file's contents. */
export type FileSource = string | readonly string[] | URL | Uint8Array | ArrayBuffer | Blob;

/** SQL types by column name. A `Map` keeps the order of names that look like numbers. */
type ColumnTypes = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

/** Each option is that of the SQL function, in camel case. */
export interface ReadOptions {
  /** Adds a column with each row's file, called `filename` or as given. */
  readonly filename?: boolean | string;
  /** Gives every column that any of the files has. */
  readonly unionByName?: boolean;
  readonly hivePartitioning?: boolean;
  readonly hiveTypes?: ColumnTypes;
  readonly hiveTypesAutocast?: boolean;
}

interface TextOptions {
  readonly compression?: 'none' | 'gzip' | 'zstd';
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
}

interface TextReadOptions extends ReadOptions, TextOptions {
  readonly autoDetect?: boolean;
  /** All of the columns, in order. */
  readonly columns?: ColumnTypes;
  readonly ignoreErrors?: boolean;
  /** With -1, the whole of even a very large file is looked at before the query starts. */
  readonly sampleSize?: number;
}

interface CsvMarks {
  readonly delimiter?: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly newLine?: '\n' | '\r\n' | '\r';
  readonly header?: boolean;
}

export interface CsvReadOptions extends TextReadOptions, CsvMarks {
  readonly encoding?: string;
  readonly comment?: string;
  readonly skip?: number;
  readonly names?: readonly string[];
  /** The types of some columns, by name or from the first on. */
  readonly types?: ColumnTypes | readonly string[];
  readonly allVarchar?: boolean;
  readonly autoTypeCandidates?: readonly string[];
  readonly normalizeNames?: boolean;
  /** The text that stands for NULL. */
  readonly nullstr?: string | readonly string[];
  readonly allowQuotedNulls?: boolean;
  readonly forceNotNull?: readonly string[];
  readonly nullPadding?: boolean;
  readonly decimalSeparator?: '.' | ',';
  readonly thousands?: string;
  readonly strictMode?: boolean;
  readonly maxLineSize?: number;
  readonly storeRejects?: boolean;
  readonly rejectsTable?: string;
  readonly rejectsScan?: string;
  readonly rejectsLimit?: number;
}

export interface JsonReadOptions extends TextReadOptions {
  readonly format?: 'auto' | 'array' | 'newline_delimited' | 'unstructured';
  /** Whether the keys of each value are its columns. */
  readonly records?: boolean;
  readonly maximumDepth?: number;
  readonly maximumObjectSize?: number;
  readonly convertStringsToIntegers?: boolean;
  readonly fieldAppearanceThreshold?: number;
  readonly mapInferenceThreshold?: number;
}

export interface ParquetReadOptions extends ReadOptions {
  readonly binaryAsString?: boolean;
  readonly fileRowNumber?: boolean;
}

export interface XlsxReadOptions extends ReadOptions {
  readonly sheet?: string;
  /** Such as 'B2:F40'. */
  readonly range?: string;
  readonly header?: boolean;
  readonly allVarchar?: boolean;
  readonly ignoreErrors?: boolean;
  readonly stopAtEmpty?: boolean;
}

/** Each option is that of COPY TO, in camel case. */
export interface WriteOptions {
  /** Makes the path a folder, with a `column=value` folder for each value of these. */
  readonly partitionBy?: string | readonly string[];
  readonly writePartitionColumns?: boolean;
  /** Makes the path a folder of files of about this size, in bytes or as in '100MB'. */
  readonly fileSizeBytes?: number | string;
  readonly filenamePattern?: string;
  /** For a folder: removes the files that it had. */
  readonly overwrite?: boolean;
  /** For a folder: replaces only the files of the same names. */
  readonly overwriteOrIgnore?: boolean;
  /** For a folder: adds files with new names. */
  readonly append?: boolean;
}

export interface CsvWriteOptions extends WriteOptions, TextOptions, CsvMarks {
  readonly nullstr?: string;
  /** Column names, or '*'. */
  readonly forceQuote?: string | readonly string[];
  /** Puts an apostrophe before any text that a spreadsheet would take for a formula. */
  readonly escapeFormulas?: boolean;
}

export interface JsonWriteOptions extends WriteOptions, TextOptions {
  /** Writes one array, in place of an object on each line. */
  readonly array?: boolean;
}

export interface ParquetWriteOptions extends WriteOptions {
  readonly compression?: 'uncompressed' | 'snappy' | 'zstd' | 'gzip' | 'brotli' | 'lz4';
  readonly compressionLevel?: number;
  readonly rowGroupSize?: number;
}

export interface XlsxWriteOptions extends WriteOptions {
  readonly sheet?: string;
  readonly header?: boolean;
}

function sqlOptions(options: object): { name: string; value: ast.Expression }[] {
  if (typeof options !== 'object' || options === null) {
    throw new SmewError('InvalidInput', `The options of a file are an object, not ${describeKind(options)}`);
  }
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({
      name: key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      value: { kind: 'hostValue', value },
    }));
}

/** @internal */
export function readerStep(session: Session, reader: string, source: FileSource, options: object): Step {
  const value = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
  const named = sqlOptions(options).map((option) => ({ ...option.value, alias: option.name }));
  const args: ast.Expression[] = [{ kind: 'hostValue', value }, ...named];
  return new Step(session, () => selectAll({ kind: 'tableFunction', name: [reader], args }), {});
}

/** @internal */
export function copyStatement(query: ast.Query, format: string, path: string, options: object): ast.CopyTo {
  if (typeof path !== 'string') throw new SmewError('InvalidInput', `A path is a string, not ${describeKind(path)}`);
  return { kind: 'copyTo', query, path: { kind: 'string', value: path }, options: sqlOptions({ ...options, format }) };
}
