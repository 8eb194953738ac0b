import { comparator } from '../types/compare.js';
import { representationOf } from '../types/representation.js';
import type { Value } from '../types/value.js';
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
  let ascending = true;
  for (const { statistics: zone } of segments) {
    if (zone.min === undefined || zone.max === undefined) continue;
    if (max !== undefined && compare(zone.min, max) < 0) ascending = false;
    if (min === undefined || compare(zone.min, min) < 0) min = zone.min;
    if (max === undefined || compare(zone.max, max) > 0) max = zone.max;
  }
  const isInteger = representationOf(data.types[column]) === 'integer';
  const span = isInteger && min !== undefined ? Number(max) - Number(min) + 1 : Infinity;
  return {
    min,
    max,
    nullCount: segments.reduce((sum, segment) => sum + (segment.statistics.nullCount ?? 0), 0),
    distinctCount: Math.max(
      1,
      Math.min(estimateDistinct(segments, ascending && min !== undefined), span, data.liveCount),
    ),
  };
}

/** Segments that follow one another in order share no values. Any others are taken as samples of one population. */
function estimateDistinct(segments: readonly PackedSegment[], disjoint: boolean): number {
  const distinctIn = (segment: PackedSegment): number => segment.statistics.distinctCount ?? segment.count;
  const sum = segments.reduce((total, segment) => total + distinctIn(segment), 0);
  if (disjoint) return sum;
  const richest = segments.reduce((best, segment) => (distinctIn(segment) > distinctIn(best) ? segment : best));
  return Math.min(sum, populationSize(richest.count, distinctIn(richest)));
}

/** The number of equally likely values from which `draws` would be expected to give `distinct` different ones. */
function populationSize(draws: number, distinct: number): number {
  let low = distinct;
  let high = distinct * draws;
  while (high > low * 1.01) {
    const middle = Math.sqrt(low * high);
    if (-middle * Math.expm1(-draws / middle) < distinct) low = middle;
    else high = middle;
  }
  return Math.round(low);
}
