import { representationOf } from '../types/representation.js';
import type { PackedSegment } from './segment.js';
import { columnStatistics } from './statistics.js';
import type { TableData } from './table-data.js';

/** Values in no order are checked with a set, which is worth building only for so many. */
const MOST_UNORDERED = 1 << 18;

/** A column whose sketch counts fewer values than this share of its rows is not looked at. */
const LEAST_DISTINCT_SHARE = 0.88;

const known = new WeakMap<TableData, boolean[]>();
const ascending = new WeakMap<PackedSegment, boolean>();

/** True only if no value occurs twice in the column. It may be false of a unique column that is costly to check. */
export function isUniqueColumn(data: TableData, column: number): boolean {
  let columns = known.get(data);
  if (!columns) known.set(data, (columns = []));
  return (columns[column] ??= checkColumn(data, column));
}

function checkColumn(data: TableData, column: number): boolean {
  const representation = representationOf(data.types[column]);
  if (representation !== 'integer' && representation !== 'string') return false;
  const { distinctCount = 0, nullCount = 0 } = columnStatistics(data, column) ?? {};
  if (nullCount > 0 || distinctCount < LEAST_DISTINCT_SHARE * data.length) return false;
  const segments = data.groups.map((group) => group.segments[column].packed());
  if (representation === 'integer' && zonesAscend(segments) && segments.every(valuesAscend)) return true;
  return data.length <= MOST_UNORDERED && hasNoRepeats(segments);
}

function zonesAscend(segments: readonly PackedSegment[]): boolean {
  return segments.every(({ statistics: { min, nullCount } }, i) => {
    const previous = i === 0 ? -Infinity : segments[i - 1].statistics.max;
    return nullCount === 0 && Number(min) > Number(previous);
  });
}

function valuesAscend(segment: PackedSegment): boolean {
  let result = ascending.get(segment);
  if (result === undefined) {
    const vector = segment.vector();
    let row = 1;
    if (vector.encoding === 'numbers') while (row < vector.length && vector.values[row - 1] < vector.values[row]) row++;
    ascending.set(segment, (result = row >= vector.length));
  }
  return result;
}

function hasNoRepeats(segments: readonly PackedSegment[]): boolean {
  const seen = new Set<unknown>();
  for (const segment of segments) {
    for (let row = 0, before = seen.size; row < segment.count; row++) {
      if (seen.add(segment.valueAt(row)).size <= before + row) return false;
    }
  }
  return true;
}
