import { comparator } from '../types/compare.js';
import type { Value } from '../types/value.js';
import { estimateDistinct, mergeSketches } from '../vector/sketch.js';
import type { ColumnStatistics } from '../vector/source.js';
import { PackedSegment } from './segment.js';
import type { TableData } from './table-data.js';

const known = new WeakMap<TableData, (ColumnStatistics | undefined)[]>();

/** Estimates for the optimizer, from the zone maps alone: no column is read from the file. */
export function columnStatistics(data: TableData, column: number): ColumnStatistics | undefined {
  let columns = known.get(data);
  if (!columns) known.set(data, (columns = []));
  return (columns[column] ??= combineZones(data, column));
}

function combineZones(data: TableData, column: number): ColumnStatistics | undefined {
  const all = data.groups.map((group) => group.segments[column]);
  const packed = all.filter((segment) => segment instanceof PackedSegment);
  // Beside packed segments, the few loose ones add too little to be worth packing.
  const segments = packed.length > 0 ? packed : all.slice(0, 1).map((segment) => segment.packed());
  if (segments.length === 0) return undefined;

  const compare = comparator(data.types[column]);
  let min: Value | undefined;
  let max: Value | undefined;
  for (const { statistics: zone } of segments) {
    if (zone.min === undefined || zone.max === undefined) continue;
    if (min === undefined || compare(zone.min, min) < 0) min = zone.min;
    if (max === undefined || compare(zone.max, max) > 0) max = zone.max;
  }
  const distinct = estimateDistinct(mergeSketches(segments.map((segment) => segment.statistics.sketch)));
  return {
    min,
    max,
    nullCount: segments.reduce((sum, segment) => sum + segment.statistics.nullCount, 0),
    distinctCount: Math.min(distinct, data.liveCount),
  };
}
