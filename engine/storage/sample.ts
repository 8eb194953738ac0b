import type { Value } from '../types/value.js';
import type { TableData } from './table-data.js';

const SAMPLE_SIZE = 256;

/** A sample may have to read each of its groups from the file. */
const MOST_GROUPS = 8;

/** Multiples of the golden ratio spread evenly, yet fall in step with no pattern in the data. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const known = new WeakMap<TableData, Value[][]>();

/** A column's values at positions that depend only on the table's shape. Deleted rows may be among them. */
export function sampleColumn(data: TableData, column: number): Value[] {
  let columns = known.get(data);
  if (!columns) known.set(data, (columns = []));
  return (columns[column] ??= draw(data, column));
}

function draw({ groups }: TableData, column: number): Value[] {
  const count = Math.min(groups.length, MOST_GROUPS);
  const chosen = Array.from({ length: count }, (_, i) => groups[Math.floor(((i + 0.5) * groups.length) / count)]);
  const rows = chosen.reduce((sum, group) => sum + group.count, 0);
  return chosen.flatMap((group) => {
    const length = Math.min(group.count, Math.round((SAMPLE_SIZE * group.count) / rows));
    const offsetOf = (i: number): number => Math.floor(((i + ((i * GOLDEN_RATIO) % 1)) * group.count) / length);
    return Array.from({ length }, (_, i) => group.segments[column].valueAt(offsetOf(i)));
  });
}
