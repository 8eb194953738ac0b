import { comparator } from '../types/compare.js';
import { BIGINT, type Field } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { vectorOf } from '../vector/build.js';
import type { ColumnRange, ColumnStatistics, Scan, ScanRequest, TableSource } from '../vector/source.js';
import type { Chunk } from '../vector/vector.js';
import type { Lease } from './file/segment-cache.js';
import { type PlacedGroup, scanGroups } from './group-scan.js';
import type { IndexKey } from './key-index.js';
import { sampleColumn } from './sample.js';
import { columnStatistics } from './statistics.js';
import type { TableData } from './table-data.js';
import { isUniqueColumn } from './uniqueness.js';

/** With more matches than this, a scan is faster than fetching them one by one. */
const MOST_INDEX_MATCHES = 2048;

/** Reads one version of a table. Its last column, after the table's own, is the row's position. */
export class StoredTable implements TableSource {
  readonly columns: readonly Field[];
  readonly hiddenColumns = 1;

  constructor(
    readonly name: string,
    fields: readonly Field[],
    readonly data: TableData,
    /** The keys, each of plain columns, that an equality may be looked up by. */
    readonly keys: readonly IndexKey[],
    readonly lease: Lease,
  ) {
    this.columns = [...fields, { name: 'rowid', type: BIGINT }];
  }

  estimateRows(): number {
    return this.data.liveCount;
  }

  statistics(column: number): ColumnStatistics | undefined {
    const { data } = this;
    if (column === data.types.length) return { min: 0, max: data.length, distinctCount: data.liveCount, nullCount: 0 };
    return columnStatistics(data, column);
  }

  sample(column: number): readonly Value[] | undefined {
    return column < this.data.types.length ? sampleColumn(this.data, column) : undefined;
  }

  isUnique(column: number): boolean {
    return column === this.data.types.length || isUniqueColumn(this.data, column);
  }

  hasNoNulls(column: number): boolean {
    return this.data.groups.every((group) => !group.segments.at(column)?.packed().statistics.nullCount);
  }

  get identity(): object {
    return this.data;
  }

  scan(request: ScanRequest): Scan {
    const positions = this.#lookUp(request.ranges);
    if (positions) return { kind: 'stored', chunks: positions.length > 0 ? [this.#fetch(positions, request)] : [] };
    const { groups, starts } = this.data;
    const wanted = groups
      .map((group, at) => ({ group, start: starts[at] }))
      .filter(
        (each) => each.group.deletedCount < each.group.count && request.ranges.every((range) => mayHold(each, range)),
      );
    return scanGroups(wanted, request.columns, this.lease);
  }

  /** The positions of the rows that the ranges allow, when they fix all of a key. */
  #lookUp(ranges: readonly ColumnRange[]): number[] | undefined {
    if (this.keys.length === 0) return undefined;
    const points = ranges.filter(
      ({ column, min, max }) =>
        min !== undefined && max !== undefined && comparator(this.columns[column].type)(min, max) === 0,
    );
    for (const key of this.keys) {
      const parts = key.columns.map((column) => points.find((point) => point.column === column)?.min ?? null);
      if (!parts.includes(null)) return this.data.findAll(key, parts, MOST_INDEX_MATCHES);
    }
    return undefined;
  }

  #fetch(positions: readonly number[], { columns }: ScanRequest): Chunk {
    const vectors = columns.map((column) => {
      const isPosition = column === this.data.types.length;
      const values = isPosition ? positions : positions.map((position) => this.data.read(position, [column])[0]);
      return vectorOf(this.columns[column].type, values);
    });
    return { count: positions.length, vectors };
  }
}

/** False when the zone map proves that no row of the group lies in the range. */
function mayHold({ group, start }: PlacedGroup, range: ColumnRange): boolean {
  const segment = group.segments.at(range.column)?.packed();
  const zone: ColumnStatistics = segment?.statistics ?? { min: start, max: start + group.count - 1 };
  if (zone.nullCount === group.count) return false;
  const compare = comparator(segment?.type ?? BIGINT);
  if (range.min !== undefined && zone.max !== undefined && compare(zone.max, range.min) < 0) return false;
  return range.max === undefined || zone.min === undefined || compare(zone.min, range.max) <= 0;
}
