import type { Documentation, FunctionRecord, FunctionSession } from '../functions/record.js';
import type { HostReading } from '../host/reading.js';
import type { Field } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type { TableSource } from '../vector/source.js';
import type { Chunk } from '../vector/vector.js';
import type { InputFile } from './io/input.js';
import type { OptionTypes, Options } from './options.js';

/** All that the engine knows of a file format. A new one is a folder with this record, and a line in `index.ts`. */
export interface FileFormat {
  /** As in `COPY ... (FORMAT name)`, in lower case. */
  readonly name: string;
  /** Without the dot. They choose the format in `FROM 'file'` and in COPY; the first names the files that COPY makes. */
  readonly extensions: readonly string[];
  /** `FROM 'file'` and COPY FROM use the first. */
  readonly readers: readonly FileReader[];
  readonly writer?: FileWriter;
  /** Any others, such as those that list a file's metadata. `fileSignatures` gives them their first parameter. */
  readonly functions?: readonly FunctionRecord[];
}

/**
 * A table function over files. It reads one file at a time: globs, lists, `filename`, `union_by_name` and Hive
 * partitions are added around it.
 */
export interface FileReader extends Documentation {
  readonly options: OptionTypes;
  /** Further options that only COPY FROM takes. */
  readonly copyOptions?: OptionTypes;
  /**
   * Checks the options, and gives the way to open each of the call's files, which is called at most once for a file and
   * not at all for a pruned one. A portable scan's data may hold the `InputFile`.
   */
  prepare(call: ReadCall): (file: InputFile) => TableSource;
}

export interface ReadCall {
  /** At least one. */
  readonly files: readonly InputFile[];
  readonly options: Options;
  readonly session: FileSession;
  /** For COPY FROM, the columns to fill. The reader may give any types; its columns are cast to these by position. */
  readonly target?: readonly Field[];
}

export interface FileWriter {
  /** Beside those of COPY itself, such as PARTITION_BY. */
  readonly options: OptionTypes;
  /** The file is text, which COPY packs whole as its COMPRESSION option or the file's name says. */
  readonly isText?: boolean;
  /** Those of its options that, like FILE_SIZE_BYTES, make the path a folder of files. See `RowWriter.isFull`. */
  readonly splittingOptions?: readonly string[];
  /** Checks the options and the types, and gives the way to start each file. */
  prepare(call: WriteCall): (output: ByteSink) => RowWriter;
}

export interface WriteCall {
  /** No two have the same name. */
  readonly columns: readonly Field[];
  readonly options: Options;
  readonly session: FileSession;
}

export interface RowWriter {
  /** In a folder of files: this one takes no more rows. */
  readonly isFull?: boolean;
  /** The next chunk has no more rows than this, so that a file can end where a row group does. */
  readonly rowsWanted?: number;
  /** The chunk has no `rows`, and may be kept. */
  write(chunk: Chunk): void;
  /** Writes whatever ends the file. It is not called when the statement fails. */
  finish(): void;
}

/** A file being written. It takes its name only once the whole statement has succeeded. */
export interface ByteSink {
  /** The bytes written so far. */
  readonly size: number;
  /** Is done with `bytes` when it returns. Small writes are gathered. */
  write(bytes: Uint8Array): void;
}

/** What a format may ask of the statement that uses it. */
export interface FileSession extends FunctionSession {
  readonly host: HostReading;
  /** Element 0 becomes non-zero when the statement should stop. */
  readonly interrupt: Int32Array | undefined;
  /** `action` completes the sentence "Cannot ...". */
  requireExternalAccess(action: string): void;
  checkInterrupt(): void;
  /** Adds rows to a temporary table, which is made if need be, once the statement's own work is done. */
  appendLater(table: string, columns: readonly Field[], rows: () => readonly Value[][]): void;
}
