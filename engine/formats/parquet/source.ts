import { notImplemented } from '../../errors/error.js';
import { comparator } from '../../types/compare.js';
import { BIGINT, type Field } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { ColumnRange, ColumnStatistics, Scan, ScanRequest, TableSource } from '../../vector/source.js';
import { Damage } from '../damage.js';
import type { InputFile } from '../io/input.js';
import { indexOfName } from '../multi-file/columns.js';
import { optionError } from '../options.js';
import { bloomFilterExcludes } from './bloom-filter.js';
import type { FileCipher } from './encryption.js';
import { geometryColumns } from './geoparquet.js';
import { LARGEST_COLUMN_CHUNK } from './limits.js';
import { boundsOf, mayOverlap } from './metadata/bounds.js';
import { inFooter, readFooter } from './metadata/footer.js';
import { type LeafShape, leavesOf, readSchema, type Shape } from './metadata/schema.js';
import type { ColumnMetadata, RowGroup } from './metadata/structures.js';
import type { ChunkPlace } from './read/pages.js';
import { parquetScan, type RowGroupPlan } from './read/row-groups.js';
import { storedBytes } from './write/physical.js';

export interface ReadSettings {
  readonly binaryAsString: boolean;
  readonly showsRowNumber: boolean;
  readonly canHaveNan: boolean;
  readonly readsGeoParquet: boolean;
  readonly key: Uint8Array | undefined;
}

const ROW_NUMBER: Field = { name: 'file_row_number', type: BIGINT };

/** Early versions of parquet-mr left the header of the dictionary page out of a chunk's size. */
const UNCOUNTED_BYTES = 100;

/** One Parquet file as a table. */
export class ParquetSource implements TableSource {
  readonly name: string;
  readonly columns: readonly Field[];
  readonly hiddenColumns: number;
  readonly #file: InputFile;
  readonly #cipher: FileCipher | undefined;
  readonly #canHaveNan: boolean;
  readonly #shapes: readonly Shape[];
  readonly #rowGroups: readonly RowGroup[];
  readonly #statistics: (ColumnStatistics | undefined)[] = [];

  constructor(file: InputFile, { binaryAsString, showsRowNumber, canHaveNan, readsGeoParquet, key }: ReadSettings) {
    const { metadata, cipher } = readFooter(file, key);
    const geometries = readsGeoParquet ? inFooter(file, () => geometryColumns(metadata)) : undefined;
    const { columns, leaves } = inFooter(file, () => readSchema(metadata.schema, { binaryAsString, geometries }));
    inFooter(file, () => metadata.rowGroups.forEach((group) => checkRowGroup(group, leaves)));
    const isNameTaken = indexOfName(columns, ROW_NUMBER.name) >= 0;
    if (isNameTaken && showsRowNumber) throw optionError(`"${file.name}" already has a column ${ROW_NUMBER.name}`);
    this.name = file.name;
    this.columns = [...columns.map(({ name, type }) => ({ name, type })), ...(isNameTaken ? [] : [ROW_NUMBER])];
    this.hiddenColumns = isNameTaken || showsRowNumber ? 0 : 1;
    this.#file = file;
    this.#canHaveNan = canHaveNan;
    this.#cipher = cipher;
    this.#shapes = columns;
    this.#rowGroups = metadata.rowGroups;
  }

  /** Of the file's own columns. */
  get fieldIds(): (number | undefined)[] {
    return this.#shapes.map((shape) => shape.element.fieldId);
  }

  estimateRows(): number {
    return this.#rowGroups.reduce((sum, group) => sum + group.rowCount, 0);
  }

  statistics(column: number): ColumnStatistics | undefined {
    const shape = this.#shapes[column];
    return shape?.kind === 'leaf' ? (this.#statistics[column] ??= summarize(shape, this.#rowGroups)) : undefined;
  }

  scan(request: ScanRequest): Scan {
    const columns = request.columns.map((column): Shape | 'rowNumber' => this.#shapes[column] ?? 'rowNumber');
    const leaves = columns.flatMap((column) => (column === 'rowNumber' ? [] : leavesOf(column)));
    const rowGroups: RowGroupPlan[] = [];
    let firstRow = 0;
    for (const [index, group] of this.#rowGroups.entries()) {
      if (group.rowCount > 0 && request.ranges.every((range) => this.#mayMatch(group, firstRow, range))) {
        const chunks = new Map(leaves.map((leaf) => [leaf.index, this.#placeOf(index, leaf)]));
        rowGroups.push({ firstRow, rowCount: group.rowCount, chunks });
      }
      firstRow += group.rowCount;
    }
    return parquetScan({ file: this.#file, columns, rowGroups }, rowGroups.length);
  }

  #mayMatch(group: RowGroup, firstRow: number, range: ColumnRange): boolean {
    const shape: Shape | undefined = this.#shapes[range.column];
    if (!shape) return Number(range.min ?? 0) < firstRow + group.rowCount && Number(range.max ?? Infinity) >= firstRow;
    const chunk = shape.kind === 'leaf' && group.columns[shape.index].metadata;
    return !chunk || (mayOverlap(shape, chunk, range, this.#canHaveNan) && !this.#isFilteredOut(shape, chunk, range));
  }

  /** Over HTTP, the requests for a Bloom filter would cost more than those for the pages. */
  #isFilteredOut(leaf: LeafShape, chunk: ColumnMetadata, { min, max }: ColumnRange): boolean {
    if (min === undefined || min !== max || !chunk.bloomFilterOffset || this.#file.remote || this.#cipher) return false;
    const bytes = storedBytes(leaf, min);
    return bytes !== undefined && bloomFilterExcludes(this.#file, chunk, bytes);
  }

  #placeOf(rowGroup: number, leaf: LeafShape): ChunkPlace {
    const { metadata, filePath, encryption } = this.#rowGroups[rowGroup].columns[leaf.index];
    if (filePath) throw notImplemented('A Parquet file whose columns lie in other files');
    if (encryption && !(encryption.withFooterKey && this.#cipher))
      throw notImplemented('An encrypted Parquet column with a key of its own, or with a footer that is not encrypted');
    const cipher = encryption && this.#cipher && { ...this.#cipher, rowGroup, column: leaf.index };
    return inFooter(this.#file, () => {
      if (!metadata) throw new Damage(`it does not say where column "${leaf.path.join('.')}" is`);
      const { dataPageOffset, dictionaryPageOffset = 0, compressedSize, codec, valueCount } = metadata;
      const start =
        dictionaryPageOffset >= 4 ? Math.min(dictionaryPageOffset, dataPageOffset || Infinity) : dataPageOffset;
      const room = this.#file.size - start;
      if (start < 0 || compressedSize < 0 || compressedSize > Math.min(room, LARGEST_COLUMN_CHUNK)) {
        const claim = `column "${leaf.path.join('.')}" is said to have ${compressedSize} bytes from byte ${start}`;
        throw new Damage(`${claim}, but the file has ${this.#file.size} and a column chunk at most 2 GiB`);
      }
      const length = Math.min(compressedSize + UNCOUNTED_BYTES, room);
      return { start, length, codec, valueCount, startsWithDictionary: start === dictionaryPageOffset, cipher };
    });
  }
}

function checkRowGroup({ columns, rowCount }: RowGroup, leaves: readonly LeafShape[]): void {
  if (columns.length !== leaves.length)
    throw new Damage(`a row group has ${columns.length} columns, and the schema ${leaves.length}`);
  if (rowCount < 0 || columns.some(({ metadata }) => metadata && metadata.valueCount < rowCount))
    throw new Damage(`a row group is said to have ${rowCount} rows, but its columns have not`);
}

function summarize(leaf: LeafShape, rowGroups: readonly RowGroup[]): ColumnStatistics {
  const chunks = rowGroups.flatMap(
    (group): ColumnMetadata[] | ColumnMetadata => group.columns[leaf.index].metadata ?? [],
  );
  const bounds = chunks.map((chunk) => boundsOf(leaf, chunk, false));
  const compare = comparator(leaf.type);
  const sorted = (end: 'min' | 'max'): Value[] =>
    bounds
      .map((each) => each[end])
      .filter((value) => value !== undefined)
      .sort(compare);
  const counts = chunks.map(({ statistics }) => statistics?.distinctCount ?? NaN);
  const distinctCount = counts.reduce((most, count) => Math.max(most, count), 0);
  return {
    min: sorted('min').at(0),
    max: sorted('max').at(-1),
    nullCount: chunks.reduce((sum, { statistics }) => sum + (statistics?.nullCount ?? 0), 0),
    // The most in any row group stands for the file when values repeat so often that each group must see nearly all.
    distinctCount:
      chunks.length === 1 || distinctCount * 8 < chunks[0]?.valueCount ? distinctCount || undefined : undefined,
  };
}
