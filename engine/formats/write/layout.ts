import { notImplemented } from '../../errors/error.js';
import type { Field } from '../../types/logical-type.js';
import type { FileFormat } from '../format.js';
import { chosenCompression, type Compression, compressionOfName } from '../io/compression.js';
import { indexOfName } from '../multi-file/columns.js';
import { anyOptions, optionError, type Options } from '../options.js';

export const COPY_TO_OPTIONS = anyOptions(
  `format partition_by write_partition_columns hive_file_pattern per_thread_output file_size_bytes filename_pattern
   file_extension overwrite overwrite_or_ignore append write_empty_file return_files return_stats use_tmp_file
   preserve_order`,
);

/** Which files COPY TO makes, and which columns go in them. */
export interface Layout {
  readonly path: string;
  readonly compression: Compression;
  /** The path is a folder, in which files are named by `pattern` and `extension`. */
  readonly isFolder: boolean;
  readonly pattern: string;
  readonly extension: string;
  /** What to do when the folder has files already. */
  readonly existing: 'refuse' | 'overwrite' | 'overwrite_or_ignore' | 'append';
  readonly partitionBy: readonly number[];
  readonly hasPartitionFolders: boolean;
  readonly written: readonly number[];
  /** A file that has this many bytes takes no more rows. */
  readonly fileSize: number;
  readonly writesEmptyFile: boolean;
}

export function layoutOf(
  path: string,
  format: FileFormat,
  columns: readonly Field[],
  options: Options,
  parseSize: (text: string) => number,
): Layout {
  if (options.flag('return_stats')) throw notImplemented('The option RETURN_STATS');
  const partitionBy = options.has('partition_by') ? columnList(options, 'partition_by', columns) : [];
  const keepsAll = options.flag('write_partition_columns');
  const written = [...columns.keys()].filter((column) => keepsAll || !partitionBy.includes(column));
  if (written.length === 0) {
    throw optionError('Every column is in PARTITION_BY, so none is left to write; set WRITE_PARTITION_COLUMNS');
  }
  const size = options.value('file_size_bytes');
  const fileSize = typeof size?.value === 'string' ? parseSize(size.value) : options.integer('file_size_bytes');
  const isSplit = options.has('file_size_bytes', ...(format.writer?.splittingOptions ?? []));
  const isFolder = partitionBy.length > 0 || isSplit || options.flag('per_thread_output') === true;
  if (isFolder && options.has('use_tmp_file')) throw optionError('USE_TMP_FILE applies only to a single file');
  if (partitionBy.length > 0 && options.flag('per_thread_output')) {
    throw optionError('PER_THREAD_OUTPUT cannot go with PARTITION_BY');
  }
  const modes = (['overwrite', 'overwrite_or_ignore', 'append'] as const).filter((name) => options.flag(name));
  if (modes.length > 1) throw optionError('Give only one of OVERWRITE, OVERWRITE_OR_IGNORE and APPEND');
  const [existing = 'refuse'] = modes;
  if (existing === 'append' && !isFolder) {
    throw optionError('APPEND adds files to a folder, so it needs PARTITION_BY, PER_THREAD_OUTPUT or FILE_SIZE_BYTES');
  }
  const compression = format.writer?.isText ? (chosenCompression(options) ?? compressionOfName(path)) : 'none';
  const packedSuffix = { none: '', gzip: '.gz', zstd: '.zst' }[compression];
  return {
    path: isFolder ? path.replace(/(?<=.)[/\\]+$/, '') : path,
    compression,
    isFolder,
    pattern: namePattern(options, existing === 'append'),
    extension: options.text('file_extension') ?? format.extensions[0] + packedSuffix,
    existing,
    partitionBy,
    hasPartitionFolders: options.flag('hive_file_pattern') ?? true,
    written,
    fileSize: fileSize ?? Infinity,
    writesEmptyFile: options.flag('write_empty_file') ?? true,
  };
}

function namePattern(options: Options, appends: boolean): string {
  const pattern = options.text('filename_pattern') ?? (appends ? '{uuid}' : 'data_{i}');
  const isUnique = /\{uuid(v[47])?\}/.test(pattern);
  if (appends && !isUnique) throw optionError('With APPEND, FILENAME_PATTERN needs {uuid}');
  return isUnique || pattern.includes('{i}') ? pattern : `${pattern}{i}`;
}

/** The indexes of the columns that an option names; `*` is all of them. */
export function columnList(options: Options, option: string, columns: readonly Field[]): number[] {
  const names = options.texts(option) ?? [];
  if (names.length === 1 && names[0] === '*') return [...columns.keys()];
  const indexes = names.map((name) => indexOfName(columns, name));
  const missing = names[indexes.indexOf(-1)];
  if (missing !== undefined) throw optionError(`${option.toUpperCase()} names "${missing}", which is not a column`);
  if (new Set(indexes).size < indexes.length) throw optionError(`${option.toUpperCase()} names a column twice`);
  return indexes;
}
