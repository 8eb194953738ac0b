import { SmewError } from '../../../engine/errors/error.js';
import { COLORS, type Datum, type Drawing } from '../figure.js';
import { groupsOf, legendOf } from '../groups.js';
import type { PieOptions } from '../options.js';
import type { Source } from '../source.js';
import { aggregateOf } from './aggregate.js';

/** A slice runs from `y2` to `y`, as shares of the whole. */
export function pie(source: Source, options: PieOptions): Drawing {
  const { sql, title } = aggregateOf(source, options.y, options.y === undefined ? 'count' : 'sum');
  const groups = groupsOf(source, source.column(options.x), { most: COLORS.length, weight: sql, rest: 'merge' });
  const rows = source.rows<[number, number]>(
    `SELECT ${groups.index}::INTEGER, coalesce(${sql}, 0) FROM source_rows GROUP BY 1 ORDER BY 1`,
  );
  const negative = rows.find(([, value]) => value < 0);
  if (negative) {
    throw new SmewError(
      'InvalidInput',
      `A pie cannot show the negative total of "${groups.labels[negative[0]]}"; draw a bar chart`,
    );
  }
  const total = rows.reduce((sum, [, value]) => sum + value, 0) || 1;
  let reached = 0;
  const data = rows.map(([index, value]): Datum => {
    const series = groups.labels[index];
    const label = options.labels ? `${((100 * value) / total).toFixed(1)}%` : undefined;
    return { x: series, series, value, label, y2: reached, y: (reached += value / total) };
  });
  return {
    x: { title: groups.title, scale: 'category', categories: groups.labels },
    y: { title, scale: 'number' },
    layers: [{ mark: 'slice', data, valueTitle: title }],
    legend: legendOf(groups),
    notes: [],
  };
}
