import { SmewError } from '../../errors/error.js';
import { ANY } from '../../functions/record.js';
import { comparator } from '../../types/compare.js';
import { BOOLEAN, type Field, sameType, UBIGINT, VARCHAR } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { ColumnRange, ColumnStatistics, Scan, ScanRequest, TableSource } from '../../vector/source.js';
import type { FileReader, ReadCall } from '../format.js';
import type { InputFile } from '../io/input.js';
import { optionError, type OptionTypes } from '../options.js';
import { indexOfName, mayNarrow, unionByName, visibleColumns } from './columns.js';
import { type FileConstant, hiveColumns } from './hive.js';
import { joinScans, type Origin, type Part } from './scan.js';

export const MULTI_FILE_OPTIONS: OptionTypes = {
  filename: ANY,
  union_by_name: BOOLEAN,
  hive_partitioning: BOOLEAN,
  hive_types: ANY,
  hive_types_autocast: BOOLEAN,
};

/** Any number of files of one format as one table. Columns are matched by name; the first file's decide, or all do. */
export class MultiFileSource implements TableSource {
  readonly name: string;
  readonly columns: readonly (Field | FileConstant)[];
  readonly hiddenColumns: number;
  readonly #call: ReadCall;
  readonly #open: (file: InputFile) => TableSource;
  readonly #opened: TableSource[] = [];
  readonly #unites: boolean;

  constructor(reader: FileReader, call: ReadCall) {
    const { files, options } = call;
    this.name = `${reader.name}(${files[0].name}${files.length > 1 ? ` and ${files.length - 1} more` : ''})`;
    this.#call = call;
    this.#open = reader.prepare(call);
    this.#unites = options.flag('union_by_name') ?? false;

    const first = this.#source(0);
    const own = visibleColumns(first);
    const visible = this.#unites ? unionByName(files.map((_, i) => visibleColumns(this.#source(i)))) : [...own];
    const filename: FileConstant = { name: 'filename', type: VARCHAR, values: files.map((file) => file.name) };
    const shownAs = filenameColumn(call);
    if (shownAs !== undefined && indexOfName(visible, shownAs) >= 0) {
      throw optionError(`The file has a column named "${shownAs}"; choose another name with filename = 'name'`);
    }
    if (shownAs !== undefined) visible.push({ ...filename, name: shownAs });
    for (const column of call.target && !options.has('hive_partitioning') ? [] : hiveColumns(call)) {
      const index = indexOfName(visible, column.name);
      if (column.name === shownAs) throw optionError(`A partition is named "${shownAs}", as the filename column is`);
      visible[index < 0 ? visible.length : index] = column;
    }
    const fileIndex: FileConstant = { name: 'file_index', type: UBIGINT, values: files.map((_, i) => i) };
    const hidden = [...first.columns.slice(own.length), filename, fileIndex].filter(
      ({ name }) => indexOfName(visible, name) < 0,
    );
    this.columns = [...visible, ...hidden];
    this.hiddenColumns = hidden.length;
  }

  estimateRows(): number {
    const { files } = this.#call;
    const size = files.reduce((sum, file) => sum + file.size, 0);
    return Math.ceil((this.#source(0).estimateRows() * (size + 1)) / (files[0].size + 1));
  }

  statistics(index: number): ColumnStatistics | undefined {
    const column = this.columns[index];
    if ('values' in column) return { distinctCount: new Set(column.values).size };
    const first = this.#source(0);
    return this.#call.files.length === 1 ? first.statistics?.(indexOfName(first.columns, column.name)) : undefined;
  }

  scan(request: ScanRequest): Scan {
    const parts = this.#call.files.flatMap((_, file) =>
      this.#isWanted(file, request) ? this.#part(file, request) : [],
    );
    return joinScans(parts, this.#call.session.timeZone);
  }

  #source(file: number): TableSource {
    this.#call.session.checkInterrupt();
    return (this.#opened[file] ??= this.#open(this.#call.files[file]));
  }

  #isWanted(file: number, { ranges, mayKeep }: ScanRequest): boolean {
    if (!ranges.every((range) => this.#mayHold(file, range))) return false;
    const constants = this.columns.flatMap((column, i) =>
      'values' in column ? [[i, column.values[file]] as const] : [],
    );
    return mayKeep?.(new Map(constants)) ?? true;
  }

  #mayHold(file: number, { column: index, min, max }: ColumnRange): boolean {
    const column = this.columns[index];
    if (!('values' in column)) return true;
    const value = column.values[file];
    const compare = comparator(column.type);
    if (value === null) return false;
    return (min === undefined || compare(value, min) >= 0) && (max === undefined || compare(value, max) <= 0);
  }

  #part(file: number, request: ScanRequest): Part {
    const source = this.#source(file);
    const wanted: number[] = [];
    const origins = request.columns.map((index): Origin => {
      const column = this.columns[index];
      const { name, type } = column;
      if ('values' in column) return { type, value: column.values[file] };
      const found = this.#find(column, file);
      if (found < 0) return { type, value: null };
      const castTo = sameType(source.columns[found].type, type) ? undefined : type;
      return { vector: wanted.push(found) - 1, castTo, name };
    });
    const ranges = request.ranges.flatMap((range) => {
      const column = this.columns[range.column];
      const found = 'values' in column ? -1 : indexOfName(source.columns, column.name);
      return found >= 0 && sameType(source.columns[found].type, column.type) ? { ...range, column: found } : [];
    });
    return { fileName: this.#call.files[file].name, scan: source.scan({ columns: wanted, ranges }), origins };
  }

  /** The index of a column in a file, or -1 where it is missing and may be. */
  #find({ name, type }: Field, file: number): number {
    const { columns } = this.#source(file);
    const found = indexOfName(columns, name);
    if (this.#unites || (found >= 0 && !mayNarrow(columns[found].type, type))) return found;
    const { files } = this.#call;
    const difference =
      found < 0
        ? `has no column "${name}", which "${files[0].name}" has`
        : `has "${name}" as ${typeToString(columns[found].type)}, but "${files[0].name}" has ${typeToString(type)}`;
    const advice = 'To read files whose columns differ, set union_by_name = true';
    throw new SmewError('InvalidInput', `"${files[file].name}" ${difference}. ${advice}`);
  }
}

function filenameColumn({ options }: ReadCall): string | undefined {
  if (options.value('filename')?.type.id === 'VARCHAR') return options.text('filename');
  return options.flag('filename') ? 'filename' : undefined;
}
