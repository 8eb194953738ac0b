import { comparator } from '../types/compare.js';
import type { Value } from '../types/value.js';
import { estimateDistinct, mergeSketches } from '../vector/sketch.js';
import type { ColumnStatistics } from '../vector/source.js';
import { PackedSegment } from './segment.js';
import type { TableData } from './table-data.js';

interface Combined {
  readonly segments: readonly PackedSegment[];
  readonly statistics: ColumnStatistics & { readonly distinctCount: number };
}

/** By a column's first segment, so that versions of a table share what they can. */
const known = new WeakMap<PackedSegment, Combined>();

/** Estimates for the optimizer, from the zone maps alone: no column is read from the file. */
export function columnStatistics(data: TableData, column: number): ColumnStatistics | undefined {
  const all = data.groups.map((group) => group.segments[column]);
  const packed = all.filter((segment) => segment instanceof PackedSegment);
  // Beside packed segments, the few loose ones add too little to be worth packing.
  const segments = packed.length > 0 ? packed : all.slice(0, 1).map((segment) => segment.packed());
  if (segments.length === 0) return undefined;
  let combined = known.get(segments[0]);
  if (
    combined?.segments.length !== segments.length ||
    combined.segments.some((segment, i) => segment !== segments[i])
  ) {
    known.set(segments[0], (combined = { segments, statistics: combineZones(segments) }));
  }
  return { ...combined.statistics, distinctCount: Math.min(combined.statistics.distinctCount, data.liveCount) };
}

function combineZones(segments: readonly PackedSegment[]): Combined['statistics'] {
  const compare = comparator(segments[0].type);
  let min: Value | undefined;
  let max: Value | undefined;
  for (const { statistics: zone } of segments) {
    if (zone.min === undefined || zone.max === undefined) continue;
    if (min === undefined || compare(zone.min, min) < 0) min = zone.min;
    if (max === undefined || compare(zone.max, max) > 0) max = zone.max;
  }
  return {
    min,
    max,
    nullCount: segments.reduce((sum, segment) => sum + segment.statistics.nullCount, 0),
    distinctCount: estimateDistinct(mergeSketches(segments.map((segment) => segment.statistics.sketch))),
  };
}
